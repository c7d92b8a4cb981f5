/* A set of lines cut into blocks, with the box of each and its distance along its line. */
#ifndef GX_PREPARED_LINES_H
#define GX_PREPARED_LINES_H

#include "crossings/space/box_tree.h"
#include "crossings/store/lines.h"
#include <stdatomic.h>

typedef struct gx_prepared_lines gx_prepared_lines;

/* One edge of one line. */
typedef struct {
  const gx_prepared_lines *set;
  const gx_polyline *line;
  uint32_t edge;
} gx_edge_id;

struct gx_prepared_lines {
  const geox_lines *lines;
  const gx_space *space;
  const gx_kernels *kernels;
  size_t block_count;
  uint32_t *line_of_block;
  double *distance_after; /* metres from the start of its line to the end of each block */
  gx_box_tree boxes;      /* of the blocks, in their own order */
  gx_vec *positions;      /* of each vertex, where lines are too short to fill the lanes that convert them; or NULL */
  atomic_uchar *measured; /* each line's state, if lines are measured only when first asked about; or NULL */
};

static inline bool gx_is_geodesic(gx_edge_id id) { return id.set->lines->chart == GX_NO_CHART; }
static inline bool gx_on_seam(gx_edge_id id) { return gx_is_seam(id.set->lines, id.line, id.edge); }

static inline gx_edge_id gx_block_start(const gx_prepared_lines *prepared, size_t block) {
  const gx_polyline *line = &prepared->lines->lines.at[prepared->line_of_block[block]];
  return (gx_edge_id){prepared, line, line->first + ((uint32_t)block - line->first_block) * GX_BLOCK_EDGES};
}

static inline const geox_point *gx_edge_ends(gx_edge_id id) { return id.set->lines->points.at + id.edge; }

static inline unsigned gx_block_edges(gx_edge_id start) {
  uint32_t left = gx_last_edge(start.line) + 1 - start.edge;
  return left < GX_BLOCK_EDGES ? left : GX_BLOCK_EDGES;
}

/* For a pass through the blocks in order: starts fetching the vertices that are due a few blocks on. */
static inline void gx_prefetch_after(gx_edge_id start) {
  enum { AHEAD = 8 * GX_LANES, POINTS_PER_CACHE_LINE = 4 };
  if ((size_t)start.edge + AHEAD + GX_LANES > start.set->lines->points.count) return;
  for (int i = 0; i < GX_LANES; i += POINTS_PER_CACHE_LINE) __builtin_prefetch(gx_edge_ends(start) + AHEAD + i);
}

/* Metres from the start of a line to the start of one of its blocks. */
static inline double gx_distance_before(const gx_prepared_lines *prepared, const gx_polyline *line, size_t block) {
  return block == line->first_block ? 0 : prepared->distance_after[block - 1];
}

#endif
