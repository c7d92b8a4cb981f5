/* The tables that SQL reads, as opposed to columns and texts of the same name. */
#ifndef GX_SQL_TABLES_H
#define GX_SQL_TABLES_H

#include <stdbool.h>

/* Two strings for each table: what stands before its dot, which is a schema, another data set or "", and then its name.
 * Takes a query, a filter or NULL. Free with CSLDestroy. */
char **gx_sql_tables(const char *sql);
/* True if a table of this name, in any letter case, is among them. */
bool gx_sql_reads(const char *sql, const char *name);

#endif
