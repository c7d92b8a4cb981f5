/* The oriented box of a geodesic, made from its two ends alone. */
#ifndef GX_GEODESIC_BOUND_H
#define GX_GEODESIC_BOUND_H

#include "crossings/space/oriented_box.h"

/* In radians at the greatest curvature, a chord of 1.92 is a turn of 2.6: 16,400 km on the Earth. */
static const double GX_MAX_BOUNDED_CHORD = 1.92;

/* With curvature at most k, length L is at most (2/k) asin(k chord / 2), and the sag at most k L^2 / 8.
 *
 * The plane holds the chord and the mean normal. The distance g from it obeys g'' + k^2 g = -k w, where w sums the
 * torsion t. Steady torsion gives at most k t L^3 / 125; its change along the edge adds under 1/236, and the unequal
 * weight of the two normals under 1/128: 1/50 in all, taken as 1/40. The k^2 g term magnifies that by at most
 * 1 / (1 - (k L / pi)^2). On the Earth this is 2 nm at 1 km, 2 mm at 100 km and 2 m at 1,000 km. */
static inline void gx_geodesic_obb(const gx_space *space, gx_vec start, gx_vec end, gx_oriented_box *restrict obb) {
  const double chord = gx_chord(end, start), bent = chord * space->curvature, x2 = bent * bent / 4;
  if (bent > GX_MAX_BOUNDED_CHORD) {
    *obb = (gx_oriented_box){.arc = {start, end, {0, 0, 0}, INFINITY}, .chord = chord};
    return;
  }
  const double length = chord * (1 + x2 * (1.0 / 6 + x2 / 4)); /* asin(x) / x is less, for x up to 0.96 */
  const double turn = length * space->curvature;
  obb->arc.start = start;
  obb->arc.end = end;
  obb->chord = chord;
  gx_obb_orient(space, obb);
  obb->sag = turn * length / 8;
  obb->arc.bulge = gx_scale(obb->up, obb->sag);
  obb->arc.deviation = turn * space->torsion * length * length / (40 - turn * turn * (40 / (GX_PI * GX_PI)));
}

/* No shortest geodesic turns by more than 4.5, so each quarter of one is bounded. */
enum { GX_GEODESIC_SUBARCS = 4 };
/* Other edges stray far more from their chords. In this many parts, a whole parallel is bounded to 31 km. */
enum { GX_MAX_SUBARCS = 32 };

/* Bounded oriented boxes that together hold the edge between two points. Returns how many. */
int gx_geodesic_subarcs(const gx_space *space, const geox_point ends[2], gx_oriented_box subarcs[GX_MAX_SUBARCS]);

#endif
