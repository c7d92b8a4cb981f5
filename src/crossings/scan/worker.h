/* What a search shares among its threads, and what each keeps to itself. */
#ifndef GX_WORKER_H
#define GX_WORKER_H

#include "crossings/index/index.h"
#include "crossings/meet/snap.h"
#include "crossings/space/region.h"

enum {
  GX_PASSING_KINDS = GEOX_KIND_BIT(GEOX_CROSS) | GEOX_KIND_BIT(GEOX_TOUCH),
  GX_ENDING_KINDS = GEOX_KIND_BIT(GEOX_JUNCTION) | GEOX_KIND_BIT(GEOX_END),
  GX_OVERLAP_KINDS = GEOX_KIND_BIT(GEOX_OVERLAP_START) | GEOX_KIND_BIT(GEOX_OVERLAP_END)
};

typedef struct {
  gx_space space;
  geox_search_options options;
  unsigned sought;   /* the kinds that are looked for, of which options.kinds are kept */
  double near_chord; /* options.near, as a chord */
  gx_wedge wedge;    /* of the region, if there is one */
  gx_prepared_lines sets[2];
  geox_lines twin;
  const gx_prepared_lines *a, *b; /* the same, with one set */
  gx_index index;                 /* of b */
} gx_search;

typedef GX_ARRAY(geox_row) gx_rows;

/* Sorts rows without moving them. */
typedef struct {
  double distance;
  const geox_row *row;
} gx_row_key;

/* Enough for the blocks round the one in hand, and small enough for the processor's second cache. */
enum { GX_RECENT_BLOCKS = 256 };

/* Part of the line in hand that is near an edge of B. */
typedef struct {
  gx_close_part part;
  uint32_t line_b, edge_a, edge_b;
  bool is_cut[2]; /* at its start, at its end: a line has only just left itself there */
} gx_near_part;

/* For one edge: the part of it that is still near every vertex so far, going along its line. */
typedef struct {
  const geox_point *key;
  GX_ARRAY(gx_range) ranges;
} gx_departure;

/* What is gathered along one line of A, for near misses. */
typedef struct {
  GX_ARRAY(gx_near_part) parts, meetings; /* a meeting is a part of no length */
  gx_departure departures[2][GX_LANES];   /* forward and backward, for each lane of a block */
} gx_near_state;

typedef struct {
  const gx_search *search;
  gx_cache *cache;
  gx_snap_memo snaps;
  gx_rows rows; /* of the block in hand, in any order */
  GX_ARRAY(gx_row_key) keys;
  gx_slab_items slab_items;
  GX_ARRAY(gx_edge_id) candidates;
  struct {
    const geox_point *key;
    gx_edge_block block;
  } recent[GX_RECENT_BLOCKS];
  gx_near_state near;
  bool out_of_memory;
} gx_worker;

/* NULL if out of memory. */
gx_worker *gx_worker_create(const gx_search *search);
void gx_worker_destroy(gx_worker *worker);

static inline bool gx_is_one_set(const gx_search *search) { return search->a == search->b; }

static inline bool gx_wants(const gx_worker *worker, unsigned kinds) { return worker->search->sought & kinds; }

static inline bool gx_wants_lines(const gx_worker *worker, gx_edge_id a, gx_edge_id b) {
  const geox_self self = worker->search->options.self;
  return self == GEOX_SELF_INCLUDE || (a.line->feature == b.line->feature) == (self == GEOX_SELF_ONLY);
}

#endif
