/* GeoPackage, and the plain SQLite that it is built on. */
#ifndef GX_GEOPACKAGE_H
#define GX_GEOPACKAGE_H

#include "ogr/formats/format.h"

/* SQLite cannot undo a killed writer's work through a read-only connection. This has it done, where permitted. */
void gx_recover_database(gx_context *context, const char *path);

extern const gx_bulk_writer gx_geopackage_writer;

extern const gx_batch_reader gx_geopackage_reader;

#endif
