/* A connection of geox's own to an SQLite file. It waits for other programs' locks, and stops when the job is stopped.
 * Its first failure is kept in `status` and makes later calls do nothing, so callers check once. */
#ifndef GX_DATABASE_H
#define GX_DATABASE_H

#include "ogr/context/context.h"

#include <sqlite3.h>

/* Set the first three members, and zero the rest. It must not move while it is open. */
typedef struct {
  gx_context *context;
  const char *label; /* for messages */
  geox_phase phase;  /* in which progress is reported */
  sqlite3 *handle;
  geox_status status;
  double waiting_since; /* seconds */
} gx_database;

/* For reading and writing, so that SQLite can undo what a killed writer left. The path is absolute. */
void gx_database_open(gx_database *database, const char *path, bool may_create);
/* Under the name `other`. The mode is "ro" or "rw". */
void gx_database_attach(gx_database *database, const char *path, const char *mode);
/* Rolls back whatever is not committed, and returns the status. */
geox_status gx_database_close(gx_database *database);

/* Keeps the failure, if this result code of SQLite's is one. True if all is well so far. */
bool gx_database_check(gx_database *database, int code);
#define GX_DATABASE_REFUSE(database, format, ...)                                                                      \
  ((database)->status = GX_REFUSE((database)->context, GEOX_ERROR_IO, "%s: " format, (database)->label, __VA_ARGS__))

/* Each takes one statement, in the formats of sqlite3_mprintf. */
void gx_database_run(gx_database *database, const char *format, ...);
/* The first value, or 0. */
int64_t gx_database_number(gx_database *database, const char *format, ...);
/* Every value that is not null, row by row; NULL if there is none. Free with CSLDestroy. */
char **gx_database_list(gx_database *database, const char *format, ...);
/* Runs the statements that this query gives. */
void gx_database_run_each(gx_database *database, const char *format, ...);

/* True if the statement can be compiled. A fault in it is no failure of the connection. */
bool gx_database_accepts(gx_database *database, const char *format, ...);

bool gx_database_has_table(gx_database *database, const char *schema, const char *table);

#endif
