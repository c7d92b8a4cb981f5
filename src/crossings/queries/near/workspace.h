/* What one thread keeps while it looks for near misses. */
#ifndef GX_NEAR_WORKSPACE_H
#define GX_NEAR_WORKSPACE_H

#include "crossings/meet/snap.h"
#include "crossings/queries/near/piece_tree.h"
#include "crossings/scan/worker.h"

/* A line of more edges is long: its tree is built once for all threads, and they share the work along it. The tree of
 * any other is built by each thread that needs it, in a few microseconds. */
enum { GX_MAX_SHORT_EDGES = 256 };
/* Enough for the lines round the one in hand. */
enum { GX_RECENT_TREES = 1024 };

static inline bool gx_is_long(const gx_polyline *line) { return line->edges > GX_MAX_SHORT_EDGES; }

/* The long lines of one set. */
typedef struct {
  GX_ARRAY(uint32_t) numbers; /* rising */
  gx_piece_tree *trees;
} gx_long_lines;

typedef GX_ARRAY(gx_range) gx_ranges;

typedef struct {
  const gx_query *query;
  const gx_long_lines *long_b;
  gx_cache *cache;
  double limit, tolerance; /* metres; the limit is the distance as a chord */
  bool out_of_memory;
  gx_snap_memo snaps;
  gx_piece_tree recent[GX_RECENT_TREES];
  /* Room that each search reuses. */
  GX_ARRAY(gx_node) nodes;
  gx_ranges parts, runs;
  gx_slab_items slab_items;
  uint32_t *neighbour_of_line;
} gx_near_workspace;

/* The cache stays the caller's. NULL if out of memory. */
gx_near_workspace *gx_near_workspace_create(const gx_query *query, const gx_long_lines *long_b, gx_cache *cache);
void gx_near_workspace_destroy(gx_near_workspace *work);

/* True once its answers are void. */
static inline bool gx_must_stop(gx_near_workspace *work) {
  return work->out_of_memory || gx_cache_is_interrupted(work->cache);
}

static inline gx_edge_id gx_first_edge(const gx_prepared_lines *set, uint32_t line) {
  return (gx_edge_id){set, &set->lines->lines.at[line], set->lines->lines.at[line].first};
}

static inline uint32_t gx_line_number(gx_edge_id id) { return (uint32_t)(id.line - id.set->lines->lines.at); }

/* Reaches the horizon. */
static inline gx_box gx_widened(const gx_space *space, gx_box box) {
  const double margin = space->horizon * space->units_per_metre + 1;
  for (int k = 0; k < 3; k++) {
    box.low[k] = (int32_t)gx_max(box.low[k] - margin, -GX_BOX_LIMIT);
    box.high[k] = (int32_t)gx_min(box.high[k] + margin, GX_BOX_LIMIT);
  }
  return box;
}

/* Valid until the next call. NULL if the work must stop. */
const gx_piece_tree *gx_tree_of_b(gx_near_workspace *work, uint32_t line);

#endif
