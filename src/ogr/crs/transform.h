/* Moving points between a layer's CRS and the degrees that the search works in. */
#ifndef GX_TRANSFORM_H
#define GX_TRANSFORM_H

#include "base/vector.h"
#include "ogr/crs/crs.h"
#include "ogr/crs/datum_shift.h"
#include "ogr/crs/projection.h"
#include "ogr/formats/shape.h"

/* How far rounding may put an angle from its limit: 2 cm, since coordinates are often kept to centimetres or to seven
 * decimals, and then projected or unprojected. */
#define GX_ROUNDED_DEGREES 2e-7

/* Starts zeroed. For one thread at a time. Points in the layer's CRS have x as lon and y as lat. */
typedef struct {
  gx_projection projection;
  gx_datum_shift shift;
  bool is_swapped; /* the layer's x and y, against traditional order */
  bool is_latitude_first;
  double degrees_per_unit; /* 0 if projected, or in a plane */
} gx_transform;

/* name is the layer's, for messages. is_input says which way a change of datum is taken for exact. */
geox_status gx_transform_create(gx_context *context, const char *name, OGRSpatialReferenceH crs,
                                OGRSpatialReferenceH degrees, bool is_input, gx_transform *transform);
void gx_transform_free(gx_transform *transform);

/* False if the layer is in the search's degrees. */
static inline bool gx_transform_moves(const gx_transform *transform) {
  return transform->projection.pair.exact || transform->shift.pair.exact;
}

static inline bool gx_transform_is_on_a_body(const gx_transform *transform) {
  return transform->degrees_per_unit > 0 || gx_transform_moves(transform);
}

/* Roughly: at the equator, or at the projection's true scale. */
static inline double gx_metres_per_unit(const gx_transform *transform, double radius) {
  return radius * (transform->projection.pair.exact ? transform->projection.pair.unit : GX_DEGREE);
}

/* A vertex that passes its limit only by rounding is put on it. GEOX_ERROR_DATA names one that is out of range or
 * cannot be transformed. */
geox_status gx_shape_to_degrees(gx_transform *transform, gx_shape *shape, geox_error *error);
/* Only the checks that need no transformation. */
geox_status gx_shape_check(const gx_transform *transform, gx_shape *shape, geox_error *error);
/* These return false if a point cannot be transformed. */
bool gx_point_from_degrees(gx_transform *transform, geox_point *point);
bool gx_points_to_degrees(gx_transform *transform, geox_point *points, size_t count);

#endif
