/* A block is looked up by its box. If that finds too much, each of its edges is looked up by its oriented box. */
#include "crossings/scan/scan.h"

/* Past these, looking up 15 edges one by one is the cheaper way. */
enum { MAX_BLOCKS_PER_BOX = 48, MAX_SLAB_NODES_PER_BOX = 1024, MAX_SLAB_ITEMS_PER_BOX = 128 };
enum { ITEMS_AT_ONCE = 32 };

typedef struct {
  gx_worker *worker;
  const gx_handler *handler;
  const gx_space *space;
  const gx_kernels *kernels;
  bool one_set, keeps_near_chords;
  size_t index;
  gx_edge_id start;
  gx_edge_block block;
} scan;

/* Valid until the next call. */
static const gx_edge_block *recall_block(gx_worker *worker, size_t index, gx_edge_id start) {
  const size_t slot = index % GX_RECENT_BLOCKS;
  if (worker->recent[slot].key != gx_edge_ends(start)) {
    gx_load_block(start, &worker->recent[slot].block);
    worker->recent[slot].key = gx_edge_ends(start);
  }
  return &worker->recent[slot].block;
}

static void take_edge(const gx_edge_id *start, const gx_edge_block *block, unsigned lane, gx_edge *edge) {
  gx_edge_between((gx_edge_id){start->set, start->line, start->edge + lane}, gx_block_vertex(block, lane),
                  gx_block_vertex(block, lane + 1), edge);
}

static gx_vec chord_of(const gx_edge *edge) { return gx_sub(edge->obb.arc.end, edge->obb.arc.start); }

static void hand_over(const scan *at, const gx_edge *a, const gx_edge *b) {
  const bool consecutive = a->id.line == b->id.line && a->id.edge + 1 == b->id.edge;
  if (consecutive && !gx_chords_may_fold(a->id.set, chord_of(a), chord_of(b))) return;
  if (!gx_cache_is_interrupted(at->worker->cache)) at->handler->edges(at->worker, a, b);
}

static void try_pair(const scan *at, const gx_edge *a, const gx_edge *b) {
  if (!gx_obb_clears_arc(at->space, &b->obb, &a->obb.arc)) hand_over(at, a, b);
}

/* Most pairs in a network lie apart, or share a vertex and part at once. True for those, which need no more. */
static bool try_chords(const scan *at, unsigned lane, const gx_edge_id *start, const gx_edge_block *block,
                       unsigned lane_b) {
  const gx_vec a[] = {gx_block_vertex(&at->block, lane), gx_block_vertex(&at->block, lane + 1)},
               b[] = {gx_block_vertex(block, lane_b), gx_block_vertex(block, lane_b + 1)};
  unsigned shared = 0;
  for (unsigned i = 0; i < 4; i++) shared |= (unsigned)gx_is_same_vector(a[i / 2], b[i % 2]) << i;
  if (!shared) return gx_chord_is_beside(at->space, a, b) || gx_chord_is_beside(at->space, b, a);
  const unsigned ends = gx_take_lane(&shared), end_a = ends / 2, end_b = ends % 2;
  if (!at->handler->shared_vertex ||
      !gx_chords_part(at->space, gx_sub(a[end_a], a[!end_a]), gx_sub(b[!end_b], b[end_b])))
    return false;
  const gx_meeting vertex = {{{at->start.set, at->start.line, at->start.edge + lane}, end_a ? GX_AT_END : 0},
                             {{start->set, start->line, start->edge + lane_b}, end_b ? GX_AT_END : 0}};
  if (vertex.a.id.line != vertex.b.id.line || vertex.a.id.edge + 1 != vertex.b.id.edge)
    at->handler->shared_vertex(at->worker, &vertex);
  return true;
}

static void try_lanes(const scan *at, unsigned lane, const gx_edge_id *start, const gx_edge_block *block,
                      unsigned lanes) {
  gx_edge a, b;
  for (bool has_obb = false; lanes;) {
    const unsigned lane_b = gx_take_lane(&lanes);
    if (at->keeps_near_chords && try_chords(at, lane, start, block, lane_b)) continue;
    if (!has_obb) take_edge(&at->start, &at->block, lane, &a);
    has_obb = true;
    take_edge(start, block, lane_b, &b);
    if (!gx_obb_clears_arc(at->space, &a.obb, &b.obb.arc)) try_pair(at, &a, &b);
  }
}

/* With one set, the lanes of a block that come after an edge. */
static unsigned lanes_after(const scan *at, uint32_t edge, gx_edge_id start) {
  if (!at->one_set || edge < start.edge) return ~0U;
  return edge - start.edge < GX_BLOCK_EDGES ? ~1U << (edge - start.edge) : 0;
}

/* `own` has the lanes of the block in hand that overlap the other's box. */
static void scan_block_pair(const scan *at, size_t index, unsigned own) {
  const gx_edge_id start = gx_block_start(at->worker->search->b, index);
  const bool itself = at->one_set && index == at->index;
  const bool follows = at->one_set && index == at->index + 1 && start.line == at->start.line;
  if (itself && at->block.edges == 1) return;
  const gx_edge_block *block = itself ? &at->block : recall_block(at->worker, index, start);
  /* Consecutive edges always have overlapping boxes, so they are passed over here unless they may fold. */
  const unsigned folds = itself ? gx_block_folds(start, block) : 0;
  while (own) {
    const unsigned lane = gx_take_lane(&own);
    const gx_box box = gx_boxes_get(&at->block.boxes, lane);
    unsigned lanes = at->kernels->overlaps(&block->boxes, &box);
    if (itself) lanes &= (folds >> lane & 1 ? ~1U : ~3U) << lane;
    if (follows && lane + 1 == GX_BLOCK_EDGES &&
        !gx_chords_may_fold(start.set, gx_block_chord(&at->block, lane), gx_block_chord(block, 0)))
      lanes &= ~1U;
    if (lanes) try_lanes(at, lane, &start, block, lanes);
  }
}

/* For a subarc, the oriented box is the subarc's. */
static void take_item(const scan *at, const gx_slab_item *item, gx_edge *edge) {
  const gx_prepared_lines *set = at->worker->search->b;
  gx_edge_of_arc((gx_edge_id){set, &set->lines->lines.at[item->line], item->edge}, &item->arc, edge);
}

static gx_query_result find_slab_items(const scan *at, const gx_slab_query *query) {
  gx_worker *worker = at->worker;
  worker->slab_items.count = 0;
  gx_query_result result = gx_slab_tree_find(&worker->search->index.slabs, at->space, query, &worker->slab_items);
  worker->out_of_memory |= result == GX_QUERY_NO_MEMORY;
  return result;
}

static gx_box_query blocks_near(const scan *at, gx_box box, const gx_oriented_box *obb) {
  gx_box_query query = {.tree = &at->worker->search->index.boxes,
                        .kernels = at->kernels,
                        .space = at->space,
                        .obb = obb,
                        .box = box,
                        .to = SIZE_MAX};
  gx_box_query_start(&query);
  return query;
}

static bool next_block(const scan *at, gx_box_query *query, size_t *block, gx_box *box) {
  for (size_t found = 0; gx_box_query_next(query, &found);) {
    *block = at->worker->search->index.blocks[found];
    if (at->one_set && *block < at->index) continue;
    *box = gx_box_tree_get(query->tree, found);
    return true;
  }
  return false;
}

static void scan_slab_item(const scan *at, const gx_slab_item *item) {
  gx_edge b;
  take_item(at, item, &b);
  if (gx_edge_clears_box(at->worker->cache, &b, &at->block.box)) return;
  for (unsigned lane = 0; lane < at->block.edges && (!at->one_set || at->start.edge + lane < b.id.edge); lane++) {
    gx_edge a;
    take_edge(&at->start, &at->block, lane, &a);
    if (!gx_obb_clears_arc(at->space, &a.obb, &b.obb.arc)) try_pair(at, &a, &b);
  }
}

/* A block of B, and the lanes of the block in hand that overlap its box. */
typedef struct {
  uint32_t block;
  unsigned lanes;
} neighbour;

/* Each step waits for memory, so it is taken for all the blocks at once. */
static void prefetch_blocks(const gx_prepared_lines *set, const neighbour *neighbours, size_t count) {
  for (size_t i = 0; i < count; i++)
    __builtin_prefetch(&set->lines->lines.at[set->line_of_block[neighbours[i].block]].first);
  for (size_t i = 0; i < count; i++) {
    const gx_edge_id start = gx_block_start(set, neighbours[i].block);
    __builtin_prefetch(set->positions ? (const void *)&set->positions[start.edge] : gx_edge_ends(start));
  }
}

/* Returns how many there are, which is MAX_RUNS_PER_BOX if they are too many. */
static size_t find_neighbours(const scan *at, neighbour neighbours[MAX_BLOCKS_PER_BOX]) {
  const gx_index *index = &at->worker->search->index;
  gx_frontier found;
  if (!gx_box_tree_find(&index->boxes, at->kernels, &at->block.box, &found)) return MAX_BLOCKS_PER_BOX;
  const size_t first_wanted = at->one_set ? at->index : 0;
  size_t count = 0;
  for (size_t i = 0; i < found.count; i++) {
    found.at[count] = found.at[i];
    count += index->blocks[found.at[i]] >= first_wanted;
  }
  if (count >= MAX_BLOCKS_PER_BOX) return MAX_BLOCKS_PER_BOX;
  for (size_t i = 0; i < count; i++) {
    neighbours[i] = (neighbour){index->blocks[found.at[i]], 1};
    __builtin_prefetch(&at->worker->search->b->line_of_block[neighbours[i].block]);
    if (at->block.edges == 1) continue;
    const gx_box box = gx_box_tree_get(&index->boxes, found.at[i]);
    neighbours[i].lanes = at->kernels->overlaps(&at->block.boxes, &box);
  }
  prefetch_blocks(at->worker->search->b, neighbours, count);
  return count;
}

/* False, with nothing handed over, if the box finds too much. */
static bool scan_by_box(const scan *at) {
  neighbour neighbours[MAX_BLOCKS_PER_BOX];
  const size_t count = find_neighbours(at, neighbours);
  if (count == MAX_BLOCKS_PER_BOX) return false;
  const gx_slab_query slab_query = {at->block.box, NULL, at->one_set ? at->start.edge : 0, MAX_SLAB_NODES_PER_BOX};
  const gx_slab_items *items = &at->worker->slab_items;
  if (find_slab_items(at, &slab_query) != GX_QUERY_DONE || items->count > MAX_SLAB_ITEMS_PER_BOX) return false;
  for (size_t i = 0; i < items->count; i++)
    if (items->at[i]->is_subarc) return false;
  for (size_t i = 0; i < count; i++)
    if (neighbours[i].lanes) scan_block_pair(at, neighbours[i].block, neighbours[i].lanes);
  for (size_t i = 0; i < items->count; i++) scan_slab_item(at, items->at[i]);
  return true;
}

/* Subarcs can find one pair of edges several times, so those pairs are listed, to be handed over once each. */
static void defer(const scan *at, gx_edge_id b) { at->worker->out_of_memory |= !GX_PUSH(at->worker->candidates, b); }

/* Several at a time, so that their square roots and their waits for memory overlap. */
static void scan_items(const scan *at, const gx_edge *a, const gx_oriented_box *obb, bool in_subarcs,
                       const gx_slab_item *const *items, size_t count) {
  gx_edge edges[ITEMS_AT_ONCE];
  size_t kept[ITEMS_AT_ONCE], kept_count = 0;
  for (size_t i = 0; i < count; i++) take_item(at, items[i], &edges[i]);
  for (size_t i = 0; i < count; i++) {
    kept[kept_count] = i;
    kept_count += !gx_obb_clears_sideways(&edges[i].obb, &obb->arc, at->space->reach);
  }
  for (size_t k = 0; k < kept_count; k++) {
    const gx_slab_item *item = items[kept[k]], *next = items[kept[k + (k + 1 < kept_count)]];
    const gx_edge *b = &edges[kept[k]];
    __builtin_prefetch(&at->worker->search->b->lines->lines.at[next->line].first);
    gx_prefetch_curve(at->worker->cache, next->edge, next->line);
    if (gx_obb_clears_in_plane(&b->obb, &obb->arc, at->space->reach)) continue;
    if (in_subarcs || item->is_subarc)
      defer(at, b->id);
    else
      hand_over(at, a, b);
  }
}

static void scan_obb(const scan *at, const gx_edge *a, const gx_oriented_box *obb, bool in_subarcs) {
  const gx_box box = gx_arc_box(at->space, &obb->arc);
  gx_box_query query = blocks_near(at, box, obb);
  size_t index = 0;
  for (gx_box block_box; next_block(at, &query, &index, &block_box);) {
    if (gx_edge_clears_box(at->worker->cache, a, &block_box)) continue;
    const gx_edge_id start = gx_block_start(at->worker->search->b, index);
    const gx_edge_block *block = recall_block(at->worker, index, start);
    for (unsigned lanes = at->kernels->overlaps(&block->boxes, &box) & lanes_after(at, a->id.edge, start); lanes;) {
      gx_edge b;
      take_edge(&start, block, gx_take_lane(&lanes), &b);
      if (gx_obb_clears_arc(at->space, obb, &b.obb.arc)) continue;
      if (in_subarcs)
        defer(at, b.id);
      else
        try_pair(at, a, &b);
    }
  }
  find_slab_items(at, &(gx_slab_query){box, obb, at->one_set ? a->id.edge + 1 : 0, SIZE_MAX});
  const gx_slab_items *items = &at->worker->slab_items;
  for (size_t i = 0; i < items->count; i += ITEMS_AT_ONCE)
    scan_items(at, a, obb, in_subarcs, items->at + i,
               items->count - i < ITEMS_AT_ONCE ? items->count - i : ITEMS_AT_ONCE);
}

static int compare_edges(const void *left, const void *right) {
  return GX_ORDER(((const gx_edge_id *)left)->edge, ((const gx_edge_id *)right)->edge);
}

static void scan_edge(const scan *at, unsigned lane) {
  gx_edge a;
  take_edge(&at->start, &at->block, lane, &a);
  gx_worker *worker = at->worker;
  worker->candidates.count = 0;
  if (gx_obb_is_bounded(&a.obb)) {
    scan_obb(at, &a, &a.obb, false);
  } else {
    gx_oriented_box subarcs[GX_MAX_SUBARCS];
    const int count = gx_edge_subarcs(a.id, subarcs);
    for (int i = 0; i < count; i++) scan_obb(at, &a, &subarcs[i], true);
  }
  GX_SORT(worker->candidates, compare_edges);
  for (size_t i = 0; i < worker->candidates.count; i++) {
    if (i > 0 && worker->candidates.at[i].edge == worker->candidates.at[i - 1].edge) continue;
    const gx_edge b = gx_edge_load(worker->candidates.at[i]);
    try_pair(at, &a, &b);
  }
}

static void scan_folds(const scan *at) {
  gx_edge_id before = at->start;
  if (gx_edge_step(&before, -1)) {
    gx_vec in = gx_sub(gx_block_vertex(&at->block, 0), gx_bound_vertex(before.set, before.edge));
    if (gx_chords_may_fold(before.set, in, gx_block_chord(&at->block, 0))) at->handler->fold(at->worker, at->start);
  }
  for (unsigned folds = at->block.edges > 1 ? gx_block_folds(at->start, &at->block) : 0; folds;)
    at->handler->fold(at->worker,
                      (gx_edge_id){at->start.set, at->start.line, at->start.edge + gx_take_lane(&folds) + 1});
}

static void scan_by_finder(const scan *at, const gx_block_finder *finder) {
  gx_worker *worker = at->worker;
  gx_ids *found = &worker->found_blocks;
  worker->out_of_memory |= !finder->find(finder->context, at->index, at->one_set ? (uint32_t)at->index : 0, found);
  for (size_t i = 0; i < found->count && !gx_cache_is_interrupted(worker->cache); i++) {
    const gx_box box = gx_box_tree_get(&worker->search->b->boxes, found->at[i]);
    scan_block_pair(at, found->at[i], at->kernels->overlaps(&at->block.boxes, &box));
  }
}

static void scan_block(gx_worker *worker, size_t block) {
  const geox_search *search = worker->search;
  scan at; /* not zeroed, since the block is large */
  at.worker = worker;
  at.handler = worker->query->handler;
  at.space = &search->space;
  at.kernels = search->a->kernels;
  at.one_set = gx_is_one_set(search);
  at.keeps_near_chords = gx_keeps_near_chords(search->a) && gx_keeps_near_chords(search->b);
  at.index = block;
  at.start = gx_block_start(search->a, block);
  gx_prefetch_after(at.start);
  gx_load_block(at.start, &at.block);
  if (at.one_set && at.handler->fold) scan_folds(&at);
  if (search->finder) {
    scan_by_finder(&at, search->finder);
    return;
  }
  if (!gx_block_has_long_edges(search->a, block) && scan_by_box(&at)) return;
  for (unsigned lane = 0; lane < at.block.edges && !gx_cache_is_interrupted(worker->cache); lane++)
    scan_edge(&at, lane);
}

static bool is_outside_region(const gx_query *query, size_t block) {
  const geox_search *search = query->search;
  if (!query->options.region || search->space.is_flat) return false;
  const gx_box box = gx_box_tree_get(&search->a->boxes, block);
  return gx_wedge_clears_box(&search->space, &query->wedge, &box);
}

void gx_scan_unit(gx_worker *worker, size_t block) {
  const gx_handler *handler = worker->query->handler;
  const gx_edge_id first = gx_block_start(worker->search->a, block);
  if (is_outside_region(worker->query, block) || gx_cache_is_interrupted(worker->cache)) return;
  if (!handler->skips || !handler->skips(worker, first)) scan_block(worker, block);
  if (handler->end_unit) handler->end_unit(worker, first);
}
