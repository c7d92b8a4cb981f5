#include "crossings/meet/seam.h"

#include "crossings/edge/outline.h"

int gx_seam_ahead(gx_linear_location location) {
  if (!location.id.line->has_seams || !gx_at_vertex(location)) return 0;
  const int direction = location.along == 0 ? -1 : 1;
  return gx_edge_step(&location.id, direction) ? 0 : direction;
}

/* A feature's rings are added one after another. */
gx_linear_location gx_across_seam(gx_linear_location location) {
  if (!gx_seam_ahead(location)) return location;
  const geox_lines *lines = location.id.set->lines;
  const gx_polyline *ring = location.id.line, *const end = lines->lines.at + lines->lines.count;
  while (ring > lines->lines.at && ring[-1].feature == location.id.line->feature) ring--;
  const gx_vec here = gx_location_position(location);
  for (; ring < end && ring->feature == location.id.line->feature; ring++)
    for (size_t i = GX_FIRST_FROM(lines->seams, ring->first);
         i < lines->seams.count && lines->seams.at[i] <= gx_last_edge(ring); i++)
      for (int direction = -1; direction <= 1; direction += 2) {
        gx_linear_location other = {{location.id.set, ring, lines->seams.at[i]}, direction > 0 ? 0 : GX_AT_END};
        if (gx_edge_step(&other.id, direction) && gx_location_order(other, location) != 0 &&
            gx_chord(gx_location_position(other), here) <= GX_SEAM_WIDTH + location.id.set->space->tolerance)
          return other;
      }
  return location;
}
