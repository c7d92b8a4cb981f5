/* The layers of a dataset that holds several: what a new one will be called, and making way for it. */
#ifndef GX_CONTAINER_H
#define GX_CONTAINER_H

#include "ogr/write/out_dataset.h"

/* Fills in the table that a layer of this name and options will be. handle is NULL if the dataset is not there yet. */
void gx_container_locate(const gx_out_dataset *dataset, GDALDatasetH handle, const char *layer,
                         const char *const *options, gx_db_table *table);
geox_status gx_refuse_existing(gx_context *context, const gx_out_dataset *dataset, const gx_db_table *table);
/* With the dataset open: removes the old layer, unless a server does that at the end. */
geox_status gx_container_make_way(gx_context *context, gx_out_dataset *dataset, gx_db_table *table);

#endif
