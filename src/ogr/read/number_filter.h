/* --where on a table of text or a sheet, whose text columns GDAL would not compare with numbers. GDAL still evaluates
 * the filter, on a copy of each row in which the columns that it uses as numbers are numbers. */
#ifndef GX_NUMBER_FILTER_H
#define GX_NUMBER_FILTER_H

#include "ogr/formats/in_layer.h"

/* Sets the layer's number_filter, if the filter needs one and one makes it valid. A layer whose audit goes by place
 * gets one that changes no type, since GDAL's own would hide places. Call while the layer is unfiltered. */
geox_status gx_number_filter_create(gx_context *context, gx_in_layer *layer, const char *where);
void gx_number_filter_free(gx_number_filter *filter);

bool gx_number_filter_passes(gx_number_filter *filter, OGRFeatureH row);

/* After a pass: warns of cells that were no numbers, and refuses numbers that may have been misread. */
geox_status gx_number_filter_finish(gx_context *context, const gx_in_layer *layer);

#endif
