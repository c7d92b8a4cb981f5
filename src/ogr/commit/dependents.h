/* What users have built on a layer of an SQLite file: views, indexes, triggers, and tables that point at its rows. */
#ifndef GX_DEPENDENTS_H
#define GX_DEPENDENTS_H

#include "ogr/commit/catalog.h"

/* The views that read a table, directly or through others. Free with CSLDestroy. */
char **gx_views_of(gx_database *database, const char *table);

/* Starts zeroed. */
typedef struct {
  char **additions; /* the type, name and SQL of each index and trigger that is not the format's own */
  char **views;     /* that worked before */
} gx_dependents;

/* Before the layer is dropped. Warns of tables that point at its rows. */
void gx_dependents_note(gx_database *database, const gx_catalog *catalog, const char *layer, gx_dependents *dependents);
/* Once the new layer is there: puts back what fits it, warns of the rest, and frees the lists. */
void gx_dependents_restore(gx_database *database, const char *layer, gx_dependents *dependents);

#endif
