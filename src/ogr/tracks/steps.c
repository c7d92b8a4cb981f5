#include "ogr/tracks/steps.h"

#include <math.h>

bool gx_step_exceeds(gx_input *input, geox_point from, geox_point to, double metres) {
  if (!input->ellipsoid) return hypot(to.lat - from.lat, to.lon - from.lon) > metres;
  geox_point at[] = {from, to};
  for (int i = 0; i < 2 && input->transform.is_swapped; i++) at[i] = (geox_point){at[i].lon, at[i].lat};
  gx_points_to_degrees(&input->transform, at, 2);
  /* No radius of curvature is twice the equator's. */
  if ((fabs(at[1].lat - at[0].lat) + fabs(at[1].lon - at[0].lon)) * 2 * GX_DEGREE * input->radius <= metres)
    return false;
  double length = INFINITY;
  geox_segment_solve(input->ellipsoid, &(geox_segment){at[0], at[1]}, NULL, &length, NULL);
  return length > metres;
}
