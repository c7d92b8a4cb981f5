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

#endif
