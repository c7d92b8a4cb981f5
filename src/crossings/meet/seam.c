#include "crossings/meet/seam.h"

int gx_seam_ahead(gx_spot spot) {
  if (!spot.id.line->has_seams || !gx_at_vertex(spot)) return 0;
  const int direction = spot.along == 0 ? -1 : 1;
  return gx_edge_step(&spot.id, direction) ? 0 : direction;
}

/* A feature's rings are added one after another. */
gx_spot gx_across_seam(gx_spot spot) {
  if (!gx_seam_ahead(spot)) return spot;
  const geox_lines *lines = spot.id.set->lines;
  const gx_polyline *ring = spot.id.line, *const end = lines->lines.at + lines->lines.count;
  while (ring > lines->lines.at && ring[-1].feature == spot.id.line->feature) ring--;
  const gx_vec here = gx_spot_position(spot);
  for (; ring < end && ring->feature == spot.id.line->feature; ring++)
    for (size_t i = GX_FIRST_FROM(lines->seams, ring->first);
         i < lines->seams.count && lines->seams.at[i] <= gx_last_edge(ring); i++)
      for (int direction = -1; direction <= 1; direction += 2) {
        gx_spot other = {{spot.id.set, ring, lines->seams.at[i]}, direction > 0 ? 0 : GX_AT_END};
        if (gx_edge_step(&other.id, direction) && gx_spot_order(other, spot) != 0 &&
            gx_chord(gx_spot_position(other), here) <= GX_SEAM_WIDTH + spot.id.set->space->tolerance)
          return other;
      }
  return spot;
}
