/* Moving points between a layer's CRS and the degrees that the search works in. */
#ifndef GX_TRANSFORM_H
#define GX_TRANSFORM_H

#include "ogr/common/shape.h"
#include "ogr/crs/crs.h"

/* Starts zeroed. For one thread at a time. */
typedef struct {
  OGRCoordinateTransformationH to_degrees, from_degrees; /* both NULL if the layer is in those degrees */
  OGRCoordinateTransformationH no_ballpark;              /* to degrees; NULL on one datum, or if there is none */
  bool is_ballpark;                                      /* anywhere that it has been used */
  bool is_swapped;                                       /* the layer's x and y, against traditional order */
  bool is_latitude_first;
  double degrees_per_unit; /* 0 if projected */
  double slack;            /* what a round trip may miss by, in the layer's units */
  geox_point low, high;    /* the box of the points that have been checked */
} gx_transform;

/* name is the layer's, for messages. */
geox_status gx_transform_create(gx_context *context, const char *name, OGRSpatialReferenceH crs,
                                OGRSpatialReferenceH degrees, gx_transform *transform);
void gx_warn_if_ballpark(gx_context *context, const char *name, const gx_transform *transform);
void gx_transform_free(gx_transform *transform);

/* GEOX_ERROR_DATA names a vertex that is out of range or cannot be transformed. */
geox_status gx_shape_to_degrees(gx_transform *transform, gx_shape *shape, geox_error *error);
/* Gives x as lon and y as lat. False if the point has no place in the CRS. */
bool gx_point_from_degrees(const gx_transform *transform, geox_point *point);
bool gx_point_to_degrees(const gx_transform *transform, geox_point *point);

#endif
