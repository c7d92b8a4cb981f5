/* The innermost loops, built for several instruction sets. All give the same bits. */
#ifndef GX_KERNELS_H
#define GX_KERNELS_H

#include "crossings/box.h"

/* A run is up to 15 consecutive edges of one line, so that its vertices fill the lanes. */
enum { GX_RUN_EDGES = GX_LANES - 1 };

typedef struct {
  double x[GX_LANES + 1], y[GX_LANES + 1], z[GX_LANES + 1]; /* the last vertex repeats to the end */
  gx_boxes boxes;                                           /* of the edges, widened by the reach */
  gx_box box;                                               /* of them all */
  unsigned edges;
} gx_run;

typedef struct {
  void (*load)(const gx_space *space, const geox_point *points, unsigned edges, gx_run *run);
  /* Fills in the length of each short edge, and returns the mask of the others. */
  unsigned (*measure)(const gx_space *space, const gx_run *run, double lengths[GX_LANES]);
  /* The mask of edges i for which gx_may_fold holds between i and i + 1. */
  unsigned (*folds)(const gx_space *space, const gx_run *run);
  /* The mask of lanes that overlap box. */
  unsigned (*overlaps)(const gx_boxes *boxes, const gx_box *box);
} gx_kernels;

typedef enum { GX_PORTABLE, GX_AVX2, GX_AVX512, GX_BEST_INSTRUCTIONS } gx_instructions;

/* The best that this processor has, up to limit. */
const gx_kernels *gx_kernels_for(gx_instructions limit);

GX_ALWAYS_INLINE gx_vec gx_run_vertex(const gx_run *run, unsigned lane) {
  return (gx_vec){run->x[lane], run->y[lane], run->z[lane]};
}

GX_ALWAYS_INLINE gx_vec gx_run_chord(const gx_run *run, unsigned lane) {
  return gx_sub(gx_run_vertex(run, lane + 1), gx_run_vertex(run, lane));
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
