/* Copying a layer from one SQLite file to another, with all that belongs to it. */
#ifndef GX_LAYER_COPY_H
#define GX_LAYER_COPY_H

#include "ogr/commit/catalog.h"

/* Inside a transaction: from the attached database to the main one, in place of any layer of that name. */
void gx_copy_layer(gx_database *database, const gx_catalog *catalog, const char *layer);

#endif
