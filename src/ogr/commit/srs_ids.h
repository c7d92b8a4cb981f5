/* Each SQLite file numbers its reference systems itself, so a layer that moves to another may need another number. */
#ifndef GX_SRS_IDS_H
#define GX_SRS_IDS_H

#include "ogr/commit/catalog.h"

/* For a layer that has been copied from the attached database with its catalog rows, and has no triggers yet. Finds or
 * adds its system in the main one, and puts that id in the catalog and in each geometry. */
void gx_settle_srs_id(gx_database *database, const gx_catalog *catalog, const char *layer);

#endif
