#include "crossings/queries/near/workspace.h"

gx_near_workspace *gx_near_workspace_create(const gx_query *query, const gx_long_lines *long_b, gx_cache *cache) {
  gx_near_workspace *work = calloc(1, sizeof *work);
  uint32_t *neighbour_of_line = calloc(query->search->b->lines->lines.count + 1, sizeof *neighbour_of_line);
  if (!work || !neighbour_of_line) {
    free(work);
    free(neighbour_of_line);
    return NULL;
  }
  work->query = query;
  work->long_b = long_b;
  work->cache = cache;
  work->limit = gx_chord_for(&query->search->space, query->options.near) + GX_TIE;
  work->tolerance = query->search->space.tolerance;
  work->neighbour_of_line = neighbour_of_line;
  return work;
}

void gx_near_workspace_destroy(gx_near_workspace *work) {
  if (!work) return;
  for (size_t i = 0; i < GX_RECENT_TREES; i++) free(work->recent[i].joints.at);
  free(work->nodes.at);
  free(work->parts.at);
  free(work->runs.at);
  free(work->slab_items.at);
  free(work->neighbour_of_line);
  free(work);
}

const gx_piece_tree *gx_tree_of_b(gx_near_workspace *work, uint32_t line) {
  const gx_edge_id first = gx_first_edge(work->query->search->b, line);
  if (gx_is_long(first.line)) return &work->long_b->trees[GX_FIRST_FROM(work->long_b->numbers, line)];
  gx_piece_tree *tree = &work->recent[line % GX_RECENT_TREES];
  if (tree->first.line == first.line || gx_piece_tree_build(tree, work->cache, first)) return tree;
  work->out_of_memory |= !gx_cache_is_interrupted(work->cache);
  return NULL;
}
