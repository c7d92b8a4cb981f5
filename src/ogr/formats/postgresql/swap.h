/* Replacing a PostgreSQL table by its draft, which takes over all that belonged to it. These are gx_server's hooks. */
#ifndef GX_POSTGRESQL_SWAP_H
#define GX_POSTGRESQL_SWAP_H

#include "ogr/formats/format.h"

void gx_pg_find_dependent(GDALDatasetH dataset, const gx_db_table *table, char *name, size_t size);
geox_status gx_pg_prepare(gx_context *context, const gx_drafts *drafts);
geox_status gx_pg_swap(gx_context *context, const gx_drafts *drafts);

#endif
