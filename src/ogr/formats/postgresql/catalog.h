/* What belongs to a PostgreSQL table, as queries of the catalogs that give the SQL to pass it on to a new one.
 *
 * Each query follows GX_PG_RELATIONS. A row has two texts: a thing, and the statement that passes it on. Where there is
 * no such statement, the second is NULL and the first is what to tell the user of the layer. */
#ifndef GX_POSTGRESQL_CATALOG_H
#define GX_POSTGRESQL_CATALOG_H

/* A WITH clause that pairs the old table and its parts with the draft's. @s, @n and @d stand for the table's schema,
 * its name and the draft's name. */
extern const char GX_PG_RELATIONS[];

/* Statements that read or move the rows. They are run on the draft, before any reader is kept out. Ends with NULL. */
extern const char *const GX_PG_SLOW_BELONGINGS[];

/* Statements that change only the catalogs. They are run once the draft has the old table's name. Ends with NULL. */
extern const char *const GX_PG_QUICK_BELONGINGS[];

/* Gives one text: something that cannot outlive the old table, and is too important to lose. */
extern const char GX_PG_DEPENDENT[];

#endif
