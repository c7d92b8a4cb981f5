#include "crossings/edge/geodesic/bound.h"

int gx_geodesic_subarcs(const gx_space *space, const geox_point ends[2], gx_oriented_box subarcs[GX_MAX_SUBARCS]) {
  gx_vec from = gx_to_xyz(space, ends[0]);
  gx_geodesic_obb(space, from, gx_to_xyz(space, ends[1]), &subarcs[0]);
  if (gx_obb_is_bounded(&subarcs[0])) return 1;
  gx_geodesic_line line;
  double length = gx_geodesic_line_through(&line, space->ellipsoid, (geox_segment){ends[0], ends[1]});
  for (int i = 0; i < GX_GEODESIC_SUBARCS; i++) {
    gx_vec to =
        gx_to_xyz(space, gx_point_of(gx_geodesic_line_position(&line, length * (i + 1) / GX_GEODESIC_SUBARCS, NULL)));
    gx_geodesic_obb(space, from, to, &subarcs[i]);
    from = to;
  }
  return GX_GEODESIC_SUBARCS;
}
