/* What each of a query's threads keeps to itself. */
#ifndef GX_WORKER_H
#define GX_WORKER_H

#include "crossings/rows/row.h"
#include "crossings/scan/query.h"

/* Enough for the blocks round the one in hand, and small enough for the processor's second cache. */
enum { GX_RECENT_BLOCKS = 256 };

struct gx_worker {
  const gx_query *query;
  const geox_search *search;
  gx_cache *cache;
  void *state;          /* the handler's */
  gx_row_buffer output; /* the rows of the unit in hand */
  bool out_of_memory;
  /* The scan's own. */
  gx_slab_items slab_items;
  GX_ARRAY(gx_edge_id) candidates;
  gx_ids found_blocks;
  struct {
    const geox_point *key;
    gx_edge_block block;
  } recent[GX_RECENT_BLOCKS];
};

/* NULL if out of memory. */
gx_worker *gx_worker_create(const gx_query *query);
void gx_worker_destroy(gx_worker *worker);

/* A cache of the right size for one of the query's threads. NULL if out of memory. */
gx_cache *gx_query_cache(const gx_query *query);

static inline bool gx_wants_lines(const gx_worker *worker, gx_edge_id a, gx_edge_id b) {
  return gx_self_allows(worker->query, a, b);
}

/* The lines may meet, and neither edge is a seam, which meets nothing. */
static inline bool gx_wants_edges(const gx_worker *worker, gx_edge_id a, gx_edge_id b) {
  return gx_wants_lines(worker, a, b) && !gx_on_seam(a) && !gx_on_seam(b);
}

#endif
