#include "ogr/text/sql_words.h"

#include <cpl_port.h>
#include <ctype.h>

static bool is_in_word(char byte) { return isalnum((unsigned char)byte) || byte == '_' || (byte & 0x80); }

static const char *past_blanks(const char *at) {
  for (;;) {
    at += strspn(at, " \t\r\n");
    const char *end = STARTS_WITH(at, "/*") ? strstr(at + 2, "*/") : NULL;
    if (!end && !STARTS_WITH(at, "--")) return at;
    at = end ? end + 2 : at + strcspn(at, "\n");
  }
}

gx_sql_token gx_sql_next_into(const char **sql, char *token, size_t size) {
  const char *start = past_blanks(*sql), *end = start;
  gx_sql_token type = !*start ? GX_SQL_END : is_in_word(*start) ? GX_SQL_WORD : GX_SQL_SIGN;
  if (*start && strchr("'\"`", *start)) {
    type = *start == '\'' ? GX_SQL_TEXT : GX_SQL_QUOTED_NAME;
    end = start + 1 + strcspn(start + 1, (char[]){*start, 0});
    *sql = end + (*end != 0);
    start++;
  } else {
    end += type == GX_SQL_SIGN;
    while (type == GX_SQL_WORD && is_in_word(*end)) end++;
    *sql = end;
  }
  snprintf(token, size, "%.*s", (int)(end - start), start);
  return type;
}

bool gx_sql_names(const char *sql, const char *name) {
  char token[256];
  for (gx_sql_token type; (type = gx_sql_next(&sql, &token));)
    if (type != GX_SQL_SIGN && EQUAL(token, name)) return true;
  return false;
}

bool gx_sql_is_query(const char *sql) {
  char token[256];
  gx_sql_next(&sql, &token);
  if (!gx_is_among(token, "SELECT WITH VALUES TABLE (")) return false;
  bool has_ended = false;
  for (gx_sql_token type; (type = gx_sql_next(&sql, &token)); has_ended = type == GX_SQL_SIGN && *token == ';')
    if (has_ended) return false;
  return true;
}
