#include "crossings/edge/geodesic_bound.h"

int gx_geodesic_pieces(const gx_space *space, const geox_point ends[2], gx_hull pieces[GX_MAX_PIECES]) {
  gx_vec from = gx_to_xyz(space, ends[0]);
  gx_geodesic_hull(space, from, gx_to_xyz(space, ends[1]), &pieces[0]);
  if (gx_hull_is_bounded(&pieces[0])) return 1;
  gx_line line;
  double length = gx_line_through(&line, space->ellipsoid, (geox_segment){ends[0], ends[1]});
  for (int i = 0; i < GX_MAX_PIECES; i++) {
    gx_vec to = gx_to_xyz(space, gx_point_of(gx_line_position(&line, length * (i + 1) / GX_MAX_PIECES, NULL)));
    gx_geodesic_hull(space, from, to, &pieces[i]);
    from = to;
  }
  return GX_MAX_PIECES;
}
