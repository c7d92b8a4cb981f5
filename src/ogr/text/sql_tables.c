#include "ogr/text/sql_tables.h"

#include "ogr/text/sql_words.h"

#include <cpl_string.h>
#include <limits.h>

/* The words after which a comma no longer starts another table. */
static const char OTHER_CLAUSES[] = "SELECT VALUES WITH WHERE GROUP HAVING WINDOW ORDER LIMIT";

static bool take_sign(const char **sql, char sign) {
  const char *rest = *sql;
  char token[256];
  if (gx_sql_next(&rest, &token) != GX_SQL_SIGN || *token != sign) return false;
  *sql = rest;
  return true;
}

/* SQLite also quotes with brackets. A name may be a file's path. */
static void take_name(const char **sql, char (*name)[PATH_MAX]) {
  if (!take_sign(sql, '[')) {
    gx_sql_next_into(sql, *name, sizeof *name);
    return;
  }
  const size_t length = strcspn(*sql, "]");
  snprintf(*name, sizeof *name, "%.*s", (int)length, *sql);
  *sql += length + ((*sql)[length] != 0);
}

static char **take_table(const char **sql, char **tables) {
  char owner[PATH_MAX] = "", name[PATH_MAX];
  for (take_name(sql, &name); take_sign(sql, '.'); take_name(sql, &name)) CPLStrlcpy(owner, name, sizeof owner);
  return CSLAddString(CSLAddString(tables, owner), name);
}

char **gx_sql_tables(const char *sql) {
  char **tables = NULL, token[256];
  uint64_t in_from = 0; /* a bit for each open bracket, with the innermost lowest: it is in a list of tables */
  bool expects_table = false, follows_distinct = false;
  gx_sql_token type = GX_SQL_END;
  for (const char *start = sql; sql && (type = gx_sql_next(&sql, &token)); start = sql) {
    const char *word = type == GX_SQL_WORD ? token : "", *sign = type == GX_SQL_SIGN ? token : "";
    if (*sign == '(') {
      in_from = in_from << 1 | expects_table;
    } else if (*sign == ')') {
      in_from >>= 1;
    } else if (*sign == ',') {
      expects_table = in_from & 1;
    } else if (EQUAL(word, "JOIN") || (EQUAL(word, "FROM") && !follows_distinct)) {
      in_from |= 1;
      expects_table = true;
    } else if (*word && gx_is_among(word, OTHER_CLAUSES)) {
      in_from &= ~(uint64_t)1;
      expects_table = false;
    } else if (EQUAL(word, "IN") || EQUAL(word, "TABLE")) {
      /* SQLite has "x IN table", and PostgreSQL "x IN (TABLE table)". */
      expects_table = !take_sign(&(const char *){sql}, '(');
    } else if (expects_table && !EQUAL(word, "ONLY")) {
      sql = start;
      tables = take_table(&sql, tables);
      expects_table = false;
    }
    follows_distinct = EQUAL(word, "DISTINCT");
  }
  return tables;
}

bool gx_sql_reads(const char *sql, const char *name) {
  char **tables = gx_sql_tables(sql);
  bool reads = false;
  for (char **table = tables; table && *table; table += 2) reads |= EQUAL(table[1], name);
  CSLDestroy(tables);
  return reads;
}
