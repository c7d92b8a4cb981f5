/* Running SQL about one PostgreSQL table. In it, @s, @n and @d stand for the table's schema, name and draft, as texts.
 * Failures are reported as GDAL reports its own. */
#ifndef GX_POSTGRESQL_SQL_H
#define GX_POSTGRESQL_SQL_H

#include "ogr/formats/format.h"

/* The table that has the name now, or NULL. */
#define GX_PG_OLD "to_regclass(format('%I.%I', @s, @n))"

/* Gives the first value of the first row, or "". `answer` may be NULL. */
void gx_pg_ask(GDALDatasetH dataset, const gx_db_table *table, const char *pattern, char *answer, size_t size);

/* Adds to a list each value of each row of a query that follows GX_PG_RELATIONS, with "" for NULL. */
void gx_pg_list(GDALDatasetH dataset, const gx_db_table *table, const char *query, char ***values);

typedef enum { GX_PG_DONE, GX_PG_LOCKED_OUT, GX_PG_FAILED } gx_pg_outcome;

/* Runs a statement as it stands. If it fails it is undone, the transaction goes on, and `cause` says why. */
gx_pg_outcome gx_pg_try(GDALDatasetH dataset, const char *statement, char *cause, size_t size);

#endif
