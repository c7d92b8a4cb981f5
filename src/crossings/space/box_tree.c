#include "crossings/space/box_tree.h"

#include "system/memory.h"

enum { LANE_BITS = 4, CACHE_LINE = 64 };

static size_t nodes_for(size_t count) { return count ? (count + GX_LANES - 1) / GX_LANES : 1; }

bool gx_box_tree_allocate(gx_box_tree *tree, size_t count) {
  *tree = (gx_box_tree){.count = count};
  size_t total = 0;
  do {
    count = nodes_for(count);
    tree->level_start[tree->levels++] = total;
    total += count;
  } while (count > 1);
  const size_t bytes = total * sizeof *tree->nodes;
  tree->nodes = gx_in_large_pages(gx_aligned_alloc(CACHE_LINE, bytes), bytes);
  return tree->nodes != NULL;
}

void gx_box_tree_finish(gx_box_tree *tree) {
  size_t count = tree->count;
  for (int level = 0; level < tree->levels; level++) {
    gx_boxes *nodes = tree->nodes + tree->level_start[level];
    for (size_t i = 0; level > 0 && i < count; i++) {
      gx_box box = gx_boxes_union(&tree->nodes[tree->level_start[level - 1] + i]);
      gx_boxes_set(&nodes[i / GX_LANES], i % GX_LANES, &box);
    }
    for (size_t i = count; i < nodes_for(count) * GX_LANES; i++)
      gx_boxes_set(&nodes[i / GX_LANES], i % GX_LANES, &GX_EMPTY_BOX);
    count = nodes_for(count);
  }
}

void gx_box_tree_free(gx_box_tree *tree) {
  gx_aligned_free(tree->nodes);
  tree->nodes = NULL;
}

bool gx_box_tree_find(const gx_box_tree *tree, const gx_kernels *kernels, const gx_box *box, gx_frontier *found) {
  gx_frontier spare, *by_parity[] = {found, &spare};
  by_parity[tree->levels % 2]->count = 1;
  by_parity[tree->levels % 2]->at[0] = 0;
  for (int level = tree->levels - 1; level >= 0; level--) {
    kernels->descend(tree->nodes + tree->level_start[level], box, by_parity[1 - level % 2], by_parity[level % 2]);
    if (by_parity[level % 2]->count > GX_MAX_FRONTIER) return false;
  }
  return true;
}

static const gx_boxes *current_node(const gx_box_query *query) {
  return &query->tree->nodes[query->tree->level_start[query->level] + query->node];
}

void gx_box_query_start(gx_box_query *query) {
  query->level = query->tree->levels - 1;
  query->node = 0;
  query->pending[query->level] = query->kernels->overlaps(current_node(query), &query->box);
}

bool gx_box_query_next(gx_box_query *query, size_t *index) {
  for (;;) {
    while (!query->pending[query->level]) {
      if (query->level + 1 == query->tree->levels) return false;
      query->level++;
      query->node /= GX_LANES;
    }
    unsigned lane = gx_take_lane(&query->pending[query->level]);
    size_t child = query->node * GX_LANES + lane;
    int shift = LANE_BITS * query->level;
    if ((child + 1) << shift <= query->from || child << shift >= query->to) continue;
    if (query->obb) {
      gx_box box = gx_boxes_get(current_node(query), lane);
      if (gx_obb_clears_box(query->space, query->obb, &box)) continue;
    }
    if (query->level == 0) {
      *index = child;
      return true;
    }
    query->level--;
    query->node = child;
    query->pending[query->level] = query->kernels->overlaps(current_node(query), &query->box);
  }
}
