/* A block is looked up by its box. If that finds too much, each of its edges is looked up by its oriented box. */
#include "crossings/scan/scan.h"

#include "crossings/scan/chord_pair.h"

/* Past these, looking up 15 edges one by one is the cheaper way. */
enum { MAX_BLOCKS_PER_BOX = 48, MAX_SLAB_NODES_PER_BOX = 1024, MAX_SLAB_ITEMS_PER_BOX = 48 };
enum { ITEMS_AT_ONCE = 32 };

typedef struct {
  gx_worker *worker;
  const gx_handler *handler;
  const gx_space *space;
  const gx_kernels *kernels;
  bool one_set;
  gx_chord_rule rule;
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

static void try_lanes(const scan *at, unsigned lane, const gx_edge_id *start, const gx_edge_block *block,
                      unsigned lanes) {
  gx_edge a, b;
  for (bool has_obb = false; lanes;) {
    const unsigned lane_b = gx_take_lane(&lanes);
    if (gx_settle_lanes(at->worker, at->rule, &at->start, &at->block, lane, start, block, lane_b)) continue;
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

static gx_edge_id edge_of(const scan *at, const gx_slab_item *item) {
  const gx_prepared_lines *set = at->worker->search->b;
  return (gx_edge_id){set, &set->lines->lines.at[item->line], item->edge};
}

/* For a subarc, the oriented box is the subarc's. */
static void take_item(const scan *at, const gx_slab_item *item, gx_edge *edge) {
  gx_edge_of_arc(edge_of(at, item), &item->arc, edge);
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
  const gx_box box = gx_arc_box(at->space, &item->arc);
  for (unsigned lanes = at->kernels->overlaps(&at->block.boxes, &box); lanes;) {
    const unsigned lane = gx_take_lane(&lanes);
    if (at->one_set && at->start.edge + lane >= b.id.edge) return;
    gx_edge a;
    take_edge(&at->start, &at->block, lane, &a);
    if (!gx_obb_clears_arc(at->space, &a.obb, &b.obb.arc)) try_pair(at, &a, &b);
  }
}

/* True only if the block in hand is out of reach of a subarc's whole edge. */
static bool clears_whole_edge(const scan *at, const gx_slab_item *subarc) {
  const gx_edge edge = gx_edge_load(edge_of(at, subarc));
  return gx_edge_clears_box(at->worker->cache, &edge, &at->block.box);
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
  const gx_slab_query slab_query = {.box = at->block.box,
                                    .first_edge = at->one_set ? at->start.edge : 0,
                                    .max_nodes = MAX_SLAB_NODES_PER_BOX,
                                    .max_items = MAX_SLAB_ITEMS_PER_BOX};
  const gx_slab_items *items = &at->worker->slab_items;
  if (find_slab_items(at, &slab_query) != GX_QUERY_DONE) return false;
  for (size_t i = 0; i < items->count; i++)
    if (items->at[i]->is_subarc && !clears_whole_edge(at, items->at[i])) return false;
  for (size_t i = 0; i < count; i++)
    if (neighbours[i].lanes) scan_block_pair(at, neighbours[i].block, neighbours[i].lanes);
  for (size_t i = 0; i < items->count; i++)
    if (!items->at[i]->is_subarc) scan_slab_item(at, items->at[i]);
  return true;
}

/* Subarcs can find one pair of edges several times, so those pairs are listed, to be handed over once each. */
static void defer(const scan *at, gx_edge_id b) { at->worker->out_of_memory |= !GX_PUSH(at->worker->candidates, b); }

/* Several at a time, so that their square roots and their waits for memory overlap. */
static void scan_items(const scan *at, const gx_edge *a, const gx_oriented_box *obb, bool in_subarcs,
                       const gx_slab_item *const *items, size_t count) {
  gx_edge edges[ITEMS_AT_ONCE];
  size_t kept[ITEMS_AT_ONCE] = {0}, kept_count = 0;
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

/* Hands over the items that share a vertex with the edge, if their chords settle them, and takes them off the list. */
static void settle_items(const scan *at, const gx_edge *a, gx_slab_items *items) {
  size_t kept = 0;
  for (size_t i = 0; i < items->count && !gx_cache_is_interrupted(at->worker->cache); i++) {
    const gx_slab_item *item = items->at[kept] = items->at[i];
    kept += item->is_subarc || !gx_settle_arcs(at->worker, at->rule, a->id, &a->obb.arc, edge_of(at, item), &item->arc);
  }
  items->count = kept;
}

static bool thins_hubs(const scan *at) {
  const geox_search *search = at->worker->search;
  return search->index.slabs.spoke_count && at->handler->thins_hubs &&
         search->a->lines->chart == search->b->lines->chart;
}

static void scan_slabs(const scan *at, const gx_edge *a, const gx_oriented_box *obb, bool in_subarcs, gx_box box) {
  gx_slab_query query = {.box = box,
                         .obb = obb,
                         .first_edge = at->one_set ? a->id.edge + 1 : 0,
                         .max_nodes = SIZE_MAX,
                         .max_items = SIZE_MAX};
  gx_spoke spokes[2];
  for (int end = 0; end < 2 && thins_hubs(at); end++)
    if (gx_spoke_of(a->id, &a->obb.arc, end, &spokes[end])) query.spokes[end] = &spokes[end];
  find_slab_items(at, &query);
  gx_slab_items *items = &at->worker->slab_items;
  if (!in_subarcs) settle_items(at, a, items);
  for (size_t i = 0; i < items->count; i += ITEMS_AT_ONCE)
    scan_items(at, a, obb, in_subarcs, items->at + i,
               items->count - i < ITEMS_AT_ONCE ? items->count - i : ITEMS_AT_ONCE);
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
  scan_slabs(at, a, obb, in_subarcs, box);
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
    if (gx_may_fold_into_block(before, in, &at->block)) at->handler->fold(at->worker, at->start);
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
  at.rule = gx_chord_rule_of(search);
  at.index = block;
  at.start = gx_block_start(search->a, block);
  gx_prefetch_after(at.start);
  gx_load_block(at.start, &at.block);
  if (at.one_set && at.handler->fold) scan_folds(&at);
  if (search->finder) {
    scan_by_finder(&at, search->finder);
    return;
  }
  const bool is_crowded = at.one_set && search->index.is_crowded[block];
  if (!is_crowded && !gx_block_has_long_edges(search->a, block) && scan_by_box(&at)) return;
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
