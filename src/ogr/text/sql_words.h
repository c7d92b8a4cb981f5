/* The words of SQL, as far as they can be told without its grammar. */
#ifndef GX_SQL_WORDS_H
#define GX_SQL_WORDS_H

#include "ogr/text/text.h"

typedef enum { GX_SQL_END, GX_SQL_WORD, GX_SQL_QUOTED_NAME, GX_SQL_TEXT, GX_SQL_SIGN } gx_sql_token;

/* Moves past the next token, and copies it without any quotes. Comments are passed over. */
gx_sql_token gx_sql_next_into(const char **sql, char *token, size_t size);

static inline gx_sql_token gx_sql_next(const char **sql, char (*token)[256]) {
  return gx_sql_next_into(sql, *token, sizeof *token);
}

/* True if it has this name, in any letter case. */
bool gx_sql_names(const char *sql, const char *name);

/* True if it is one statement, and starts as only a query can. */
bool gx_sql_is_query(const char *sql);

#endif
