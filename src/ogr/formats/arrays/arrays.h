/* A caller's arrays, which GDAL's driver for memory stands in for. */
#ifndef GX_ARRAYS_H
#define GX_ARRAYS_H

#include "ogr/formats/format.h"

extern const gx_format gx_arrays;
extern const gx_bulk_writer gx_array_writer;

/* Call with the dataset's table and options set. */
geox_status gx_open_table(gx_context *context, gx_in_dataset *dataset);

#endif
