/* The index's boxes are not widened for near misses; the boxes that are looked up are. Dense blocks would then each
 * find much the same, so they are looked up together. */
#include "crossings/queries/near/neighbours.h"

/* A block is dense if its edges are on average no longer than this many times the distance. */
static const double DENSE_EDGE = 4;
/* Dense blocks are looked up together if their joint box is at most this many times as large as their own. */
static const double MAX_JOINT_AREA = 2;
/* Past these, the box of a block that is not dense says too little, and its edges are looked up one by one. */
enum { MAX_BLOCKS_PER_BOX = 48, MAX_SLAB_NODES_PER_BOX = 1024, MAX_SLAB_ITEMS_PER_BOX = 128 };

typedef struct {
  gx_near_workspace *work;
  const geox_search *search;
  gx_space space; /* with its reach out to the horizon */
  gx_edge_id first;
  uint32_t first_edge_b; /* no earlier edge of B is wanted */
  gx_neighbours *found;
} neighbour_finder;

/* Edges of A. */
typedef struct {
  uint32_t first, end;
} edge_range;

static void note(const neighbour_finder *finder, uint32_t line, edge_range edges) {
  gx_neighbours *found = finder->found;
  uint32_t *slot = &finder->work->neighbour_of_line[line]; /* stale, unless the list agrees */
  if (*slot < found->count && found->at[*slot].line == line) {
    gx_neighbour *known = &found->at[*slot];
    known->first_edge = edges.first < known->first_edge ? edges.first : known->first_edge;
    known->end_edge = edges.end > known->end_edge ? edges.end : known->end_edge;
  } else if (gx_self_allows(finder->work->query, finder->first, gx_first_edge(finder->search->b, line))) {
    *slot = (uint32_t)found->count;
    finder->work->out_of_memory |= !GX_PUSH(*found, (gx_neighbour){line, edges.first, edges.end});
  }
}

static void note_block(const neighbour_finder *finder, size_t place, edge_range edges) {
  const uint32_t block = finder->search->index.blocks[place];
  const gx_polyline *own = finder->first.line;
  if (!gx_is_one_set(finder->search) || block >= own->first_block + gx_block_count(own))
    note(finder, finder->search->b->line_of_block[block], edges);
}

static gx_query_result find_slab_items(const neighbour_finder *finder, gx_box box, const gx_oriented_box *obb,
                                       size_t max_nodes) {
  gx_near_workspace *work = finder->work;
  work->slab_items.count = 0;
  const gx_slab_query query = {
      .box = box, .obb = obb, .first_edge = finder->first_edge_b, .max_nodes = max_nodes, .max_items = SIZE_MAX};
  const gx_query_result result =
      gx_slab_tree_find(&finder->search->index.slabs, &finder->space, &query, &work->slab_items);
  work->out_of_memory |= result == GX_QUERY_NO_MEMORY;
  return result;
}

static void note_slab_items(const neighbour_finder *finder, const gx_oriented_box *obb, edge_range edges) {
  const gx_slab_items *items = &finder->work->slab_items;
  for (size_t i = 0; i < items->count; i++)
    if (!obb || !gx_obb_clears_arc(&finder->space, obb, &items->at[i]->arc)) note(finder, items->at[i]->line, edges);
}

/* obb may be NULL. */
static void look_up(const neighbour_finder *finder, gx_box box, const gx_oriented_box *obb, edge_range edges) {
  gx_box_query query = {.tree = &finder->search->index.boxes,
                        .kernels = finder->search->b->kernels,
                        .space = &finder->space,
                        .obb = obb,
                        .box = box,
                        .to = SIZE_MAX};
  gx_box_query_start(&query);
  for (size_t place = 0; gx_box_query_next(&query, &place);) note_block(finder, place, edges);
  find_slab_items(finder, box, obb, SIZE_MAX);
  note_slab_items(finder, obb, edges);
}

/* The quicker way. False, with nothing noted, if the box finds too much. */
static bool look_up_few(const neighbour_finder *finder, gx_box box, edge_range edges) {
  gx_frontier blocks;
  if (!gx_box_tree_find(&finder->search->index.boxes, finder->search->b->kernels, &box, &blocks) ||
      blocks.count > MAX_BLOCKS_PER_BOX ||
      find_slab_items(finder, box, NULL, MAX_SLAB_NODES_PER_BOX) != GX_QUERY_DONE ||
      finder->work->slab_items.count > MAX_SLAB_ITEMS_PER_BOX)
    return false;
  for (size_t i = 0; i < blocks.count; i++) note_block(finder, blocks.at[i], edges);
  note_slab_items(finder, NULL, edges);
  return true;
}

static void look_up_edges(const neighbour_finder *finder, edge_range edges) {
  for (uint32_t edge = edges.first; edge < edges.end && !gx_must_stop(finder->work); edge++) {
    gx_oriented_box subarcs[GX_MAX_SUBARCS];
    const int count = gx_edge_subarcs((gx_edge_id){finder->first.set, finder->first.line, edge}, subarcs);
    for (int i = 0; i < count; i++)
      look_up(finder, gx_arc_box(&finder->space, &subarcs[i].arc), &subarcs[i], (edge_range){edge, edge + 1});
  }
}

static edge_range edges_of(const neighbour_finder *finder, gx_node blocks) {
  const gx_polyline *line = finder->first.line;
  return (edge_range){line->first + blocks.from * GX_BLOCK_EDGES,
                      line->first + (blocks.to == gx_block_count(line) ? line->edges : blocks.to * GX_BLOCK_EDGES)};
}

static double area_of(const gx_box *box) { return gx_dot(gx_box_size(box), gx_box_size(box)); }

/* Some blocks of the line, numbered from its first. */
typedef struct {
  gx_box box;  /* widened */
  double area; /* of each block's own widened box, summed */
  bool is_dense;
} block_group;

static block_group group_of(const neighbour_finder *finder, gx_node blocks) {
  block_group group = {GX_EMPTY_BOX, 0, true};
  const double margin = finder->space.reach * finder->space.units_per_metre + 1;
  for (uint32_t block = blocks.from; block < blocks.to && group.is_dense; block++) {
    gx_box box = gx_box_tree_get(&finder->first.set->boxes, finder->first.line->first_block + block);
    const edge_range edges = edges_of(finder, gx_leaf(block));
    group.is_dense = area_of(&box) <= gx_square(DENSE_EDGE * margin * (edges.end - edges.first));
    box = gx_widened(&finder->space, box);
    gx_box_extend(&group.box, &box);
    group.area += area_of(&box);
  }
  return group;
}

static void look_up_blocks(const neighbour_finder *finder, gx_node blocks) {
  if (gx_must_stop(finder->work)) return;
  const block_group group = group_of(finder, blocks);
  const edge_range edges = edges_of(finder, blocks);
  if (group.is_dense && area_of(&group.box) <= MAX_JOINT_AREA * group.area) {
    if (!look_up_few(finder, group.box, edges)) look_up(finder, group.box, NULL, edges);
  } else if (!gx_is_leaf(blocks)) {
    look_up_blocks(finder, gx_child(blocks, false));
    look_up_blocks(finder, gx_child(blocks, true));
  } else if (gx_block_has_long_edges(finder->first.set, finder->first.line->first_block + blocks.from) ||
             !look_up_few(finder, group.box, edges)) {
    look_up_edges(finder, edges);
  }
}

void gx_find_neighbours(gx_near_workspace *work, gx_edge_id first, gx_neighbours *found) {
  const geox_search *search = work->query->search;
  neighbour_finder finder = {
      work, search, search->space, first, gx_is_one_set(search) ? gx_last_edge(first.line) + 1 : 0, found};
  finder.space.reach = finder.space.horizon;
  found->count = 0;
  look_up_blocks(&finder, (gx_node){0, gx_block_count(first.line)});
}
