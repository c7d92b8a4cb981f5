/* What a search shares among its threads, and what each keeps to itself. */
#ifndef GX_WORKER_H
#define GX_WORKER_H

#include "crossings/index/index.h"
#include "crossings/meet/snap.h"
#include "crossings/space/region.h"

typedef struct {
  gx_space space;
  geox_search_options options;
  gx_wedge wedge;         /* of the region, if there is one */
  const gx_layout *a, *b; /* the same, with one set */
  gx_index index;         /* of b */
} gx_search;

typedef GX_ARRAY(geox_row) gx_rows;

/* Sorts rows without moving them. */
typedef struct {
  double distance;
  const geox_row *row;
} gx_row_key;

/* Enough for the runs round the one in hand, and small enough for the processor's second cache. */
enum { GX_RECENT_RUNS = 256 };

typedef struct {
  const gx_search *search;
  gx_cache *cache;
  gx_snap_memo snaps;
  gx_rows rows; /* of the run in hand, in any order */
  GX_ARRAY(gx_row_key) keys;
  gx_slab_items slab_items;
  GX_ARRAY(gx_edge_id) candidates;
  struct {
    const geox_point *key;
    gx_run run;
  } recent[GX_RECENT_RUNS];
  bool out_of_memory;
} gx_worker;

/* NULL if out of memory. */
gx_worker *gx_worker_create(const gx_search *search);
void gx_worker_destroy(gx_worker *worker);

static inline bool gx_is_one_set(const gx_search *search) { return search->a == search->b; }

static inline bool gx_wants(const gx_worker *worker, unsigned kinds) { return worker->search->options.kinds & kinds; }

#endif
