/* Distances on the ground between nearby points, as chords through the ellipsoid. */
#ifndef GX_GROUND_H
#define GX_GROUND_H

#include "base/vector.h"

#include <geox/geodesic.h>

/* Earth-centred x, y, z in metres. With a radius of 0 the point is in a plane, and stays as it is. */
static inline gx_vec gx_on_ground(double radius, double flattening, geox_point point) {
  if (radius == 0) return (gx_vec){point.lon, point.lat, 0};
  const double e2 = flattening * (2 - flattening), lat = point.lat * GX_DEGREE, lon = point.lon * GX_DEGREE;
  const double sine = sin(lat), normal = radius / sqrt(1 - e2 * sine * sine), from_axis = normal * cos(lat);
  return (gx_vec){from_axis * cos(lon), from_axis * sin(lon), normal * (1 - e2) * sine};
}

#endif
