/* The innermost loops, built for several instruction sets. All give the same bits. */
#ifndef GX_KERNELS_H
#define GX_KERNELS_H

#include "crossings/space/edge_block.h"

typedef enum { GX_PORTABLE, GX_AVX2, GX_AVX512, GX_BEST_INSTRUCTIONS } gx_instructions;

/* The best that this processor has, up to limit. */
const gx_kernels *gx_kernels_for(gx_instructions limit);

/* An edge is within k L^2 / 8 of its chord c, and L^2 <= c^2 (1 + 1.2 (k c)^2) for any shortest geodesic. */
GX_ALWAYS_INLINE double gx_sag_of(const gx_space *space, gx_vec chord) {
  const double bend = space->curvature * gx_dot(chord, chord);
  return bend / 8 * (1 + 1.2 * space->curvature * bend);
}

/* False if two consecutive edges, given as chords, meet nowhere but at their vertex. To do more they must turn back,
 * and bring the shorter's far end within reach of the longer, which is within curvature * chord^2 of its chord. */
GX_ALWAYS_INLINE bool gx_may_fold(const gx_space *space, gx_vec in, gx_vec out) {
  gx_vec area = gx_cross(in, out);
  double longer2 = gx_max(gx_dot(in, in), gx_dot(out, out)), width = space->reach + space->curvature * longer2;
  const bool turns_back = gx_dot(in, out) < 0, is_narrow = gx_dot(area, area) <= width * width * longer2;
  return turns_back & is_narrow;
}

/* The same for edges that are not bent. Each keeps within 1/16 radian of its chord, and is 64 times as long as the
 * reach, so they must turn by over 150 degrees to meet again. */
GX_ALWAYS_INLINE bool gx_unbent_may_fold(gx_vec in, gx_vec out) {
  static const double FOLDING_COSINE = -0.86;
  const double ahead = gx_dot(in, out);
  return (ahead < 0) & (ahead * ahead > FOLDING_COSINE * FOLDING_COSINE * gx_dot(in, in) * gx_dot(out, out));
}

/* Metres: a bound on how far an edge in degrees, or a rhumb line, strays from its chord. It needs no sine or logarithm.
 * The edge's direction is within 4 stray / chord of its chord's.
 *
 * In degrees it is an eighth of the bend in path.c, with the sine taken as 1. A rhumb line's length L is at most its
 * steps north and east, added up. It turns by under k L downward and by under its step of longitude sideways, and a
 * curve that turns by T in all keeps within L T / 4 of its chord. */
GX_ALWAYS_INLINE double gx_stray_of(const gx_space *space, bool is_rhumb, geox_point from, geox_point to) {
  const double span = to.lon - from.lon, north = fabs(to.lat - from.lat) * GX_DEGREE;
  const double east = fabs(is_rhumb ? span - 360 * gx_round(span * (1.0 / 360)) : span) * GX_DEGREE;
  const double from_axis = gx_min(1, (90 - fabs(from.lat)) * GX_DEGREE + north);
  if (!is_rhumb) return space->degree_bend * (north * (north + 2 * east) + from_axis * east * east) / 8;
  const double length = space->degree_bend * (north + from_axis * east);
  return length * (space->curvature * length + east) / 4;
}

/* `margin` is the edge's stray plus the reach. */
GX_ALWAYS_INLINE bool gx_is_bent(double margin, gx_vec chord) {
  return gx_square(margin / GX_BENT) > gx_dot(chord, chord);
}

#endif
