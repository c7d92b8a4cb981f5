/* Whether a GeoPackage's spatial index can be trusted. A program that drops its triggers leaves it out of date. */
#ifndef GX_INDEX_CHECK_H
#define GX_INDEX_CHECK_H

#include "ogr/formats/in_layer.h"

/* Whether the index lacks a feature, or has a box that does not hold its feature. Unless it `is_thorough`, only a
 * sample of a large layer's boxes is compared. */
geox_status gx_check_index(gx_context *context, const gx_in_layer *layer, bool is_thorough, bool *is_stale);

#endif
