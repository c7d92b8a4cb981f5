/* A set of lines cut into runs, with the box of each and its distance along its line. */
#ifndef GX_RUNS_H
#define GX_RUNS_H

#include "crossings/space/box_tree.h"
#include "crossings/store/lines.h"
#include <stdatomic.h>

typedef struct gx_layout gx_layout;

/* One edge of one line. */
typedef struct {
  const gx_layout *set;
  const gx_polyline *line;
  uint32_t edge;
} gx_edge_id;

struct gx_layout {
  const geox_lines *lines;
  const gx_space *space;
  const gx_kernels *kernels;
  bool is_searched; /* and not only measured */
  size_t run_count;
  uint32_t *line_of_run;
  double *distance_after; /* metres from the start of its line to the end of each run */
  gx_box_tree boxes;      /* of the runs, in their own order */
  gx_vec *positions;      /* of each vertex, where lines are too short to fill the lanes that convert them; or NULL */
  atomic_uchar *measured; /* for edges that are no geodesics, whose lines are measured when first asked about */
};

static inline bool gx_is_geodesic(gx_edge_id id) { return id.set->lines->chart == GX_NO_CHART; }
static inline bool gx_on_seam(gx_edge_id id) { return gx_is_seam(id.set->lines, id.line, id.edge); }

static inline gx_edge_id gx_run_start(const gx_layout *layout, size_t run) {
  const gx_polyline *line = &layout->lines->lines.at[layout->line_of_run[run]];
  return (gx_edge_id){layout, line, line->first + ((uint32_t)run - line->first_run) * GX_RUN_EDGES};
}

static inline const geox_point *gx_edge_ends(gx_edge_id id) { return id.set->lines->points.at + id.edge; }

static inline unsigned gx_run_edges(gx_edge_id start) {
  uint32_t left = gx_last_edge(start.line) + 1 - start.edge;
  return left < GX_RUN_EDGES ? left : GX_RUN_EDGES;
}

/* For a pass through the runs in order: starts fetching the vertices that are due a few runs on. */
static inline void gx_prefetch_after(gx_edge_id start) {
  enum { AHEAD = 8 * GX_LANES, POINTS_PER_CACHE_LINE = 4 };
  if ((size_t)start.edge + AHEAD + GX_LANES > start.set->lines->points.count) return;
  for (int i = 0; i < GX_LANES; i += POINTS_PER_CACHE_LINE) __builtin_prefetch(gx_edge_ends(start) + AHEAD + i);
}

/* Metres from the start of a line to the start of one of its runs. */
static inline double gx_distance_before(const gx_layout *layout, const gx_polyline *line, size_t run) {
  return run == line->first_run ? 0 : layout->distance_after[run - 1];
}

#endif
