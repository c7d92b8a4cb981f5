/* Coordinate reference systems. The search works in degrees east and north on the first input's datum. */
#ifndef GX_CRS_H
#define GX_CRS_H

#include "ogr/formats/in_layer.h"
#include <proj.h>

/* Every CRS here is a new one, in GDAL's traditional axis order, for the caller to release. */

/* option names the text in a message. */
geox_status gx_crs_parse(gx_context *context, const char *text, const char *option, OGRSpatialReferenceH *crs);
/* False for NULL, and for one that is neither geographic nor projected. */
bool gx_crs_is_on_a_body(OGRSpatialReferenceH crs);
/* The layer's own, unless text is given; NULL if it has none. is_swapped tells whether its x and y are the other way
 * round. */
geox_status gx_crs_of_layer(gx_context *context, const gx_in_layer *layer, const char *text, OGRSpatialReferenceH *crs,
                            bool *is_swapped);
/* Without any vertical axis. */
OGRSpatialReferenceH gx_crs_horizontal(OGRSpatialReferenceH crs);
/* Plain degrees on the same datum; NULL if it has none. */
OGRSpatialReferenceH gx_crs_in_degrees(OGRSpatialReferenceH crs);

/* Of a horizontal CRS with angular axes: whether x is the latitude. */
bool gx_crs_is_latitude_first(OGRSpatialReferenceH crs);
/* True if x and y are degrees east and north about the body's own pole. */
bool gx_crs_is_plain(OGRSpatialReferenceH crs);
bool gx_crs_same(OGRSpatialReferenceH a, OGRSpatialReferenceH b);

static inline void gx_crs_release(OGRSpatialReferenceH crs) {
  if (crs) OSRRelease(crs);
}

/* For proj_destroy; NULL on failure. */
PJ *gx_crs_for_proj(PJ_CONTEXT *proj, OGRSpatialReferenceH crs);

/* True if two CRSs are the same, apart from any vertical axis. */
bool gx_crs_same_map(OGRSpatialReferenceH a, OGRSpatialReferenceH b);

#endif
