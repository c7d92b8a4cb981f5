/* How a set of points is stored: 28 bytes a point, and 8 more for each of Z and M that any of them has. */
#ifndef GX_POINTS_H
#define GX_POINTS_H

#include "crossings/store/lines.h"

#include <geox/points.h>

/* It ends at the last point that has a value. */
typedef GX_ARRAY(double) gx_point_values;

struct geox_points {
  bool is_plane;
  geox_ellipsoid ellipsoid;
  GX_ARRAY(geox_point) points; /* |lon| <= 180, unless in a plane */
  GX_ARRAY(int64_t) features;
  GX_ARRAY(int32_t) parts;
  gx_point_values z, m;
};

static inline double gx_point_value(const gx_point_values *values, size_t index) {
  return index < values->count ? values->at[index] : NAN;
}

/* Refuses sets that are not on one ellipsoid, or both in a plane. */
geox_status gx_check_same_ground(const geox_points *points, const geox_lines *lines, geox_error *error);

#endif
