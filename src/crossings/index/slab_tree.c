#include "crossings/index/slab_tree.h"

static const gx_vec CENTRE = {0, 0, 0};

static bool misses_node(const gx_space *space, const gx_slab_query *query, const gx_slab_node *node) {
  if (node->last_edge < query->first_edge || !gx_box_overlaps(&query->box, &node->box)) return true;
  gx_range range = query->obb ? gx_arc_range(&query->obb->arc, CENTRE, node->normal)
                              : gx_box_range(space, &query->box, CENTRE, node->normal);
  return gx_range_misses(range, node->slab.low, node->slab.high, space->reach) ||
         (query->obb && gx_obb_clears_box(space, query->obb, &node->box));
}

static bool misses_item(const gx_space *space, const gx_slab_query *query, const gx_slab_item *item) {
  if (query->obb) return gx_obb_clears_sideways(query->obb, &item->arc, space->reach);
  gx_oriented_box obb = gx_obb_around(space, &item->arc);
  if (gx_obb_clears_box(space, &obb, &query->box)) return true;
  gx_box box = gx_arc_box(space, &item->arc);
  return !gx_box_overlaps(&query->box, &box);
}

/* This loop and the one over a leaf do not branch on their tests, whose results the processor predicts badly. */
static void keep_abreast(const gx_space *space, const gx_oriented_box *obb, gx_slab_items *found, size_t first) {
  size_t count = first;
  for (size_t i = first; i < found->count; i++) {
    found->at[count] = found->at[i];
    count += !gx_obb_clears_in_plane(obb, &found->at[i]->arc, space->reach);
  }
  found->count = count;
}

static const gx_slab_item *last_item_of(const gx_slab_tree *tree, const gx_slab_node *node) {
  while (node->children) {
    const gx_slab_node *children = &tree->nodes[node->children];
    node = &children[children[1].last_edge > children[0].last_edge];
  }
  return &tree->items.at[node->first];
}

typedef struct {
  const gx_slab_tree *tree;
  const gx_space *space;
  const gx_slab_query *query;
  gx_slab_items *found;
  const gx_slab_item *last_left_out[2]; /* at the hub of each of the query's spokes */
} slab_search;

/* If spokes with these bearings, at the hub of `one`, meet the query's edge only there: the place that notes the last
 * of those left out. Otherwise NULL. */
static const gx_slab_item **leave_out(slab_search *search, const gx_slab_item *one, gx_bearings bearings) {
  for (int i = 0; i < 2; i++) {
    const gx_spoke *spoke = search->query->spokes[i];
    if (spoke && !gx_bearings_overlap(spoke->bearings, bearings) && gx_is_same_vector(spoke->hub, gx_hub_of(one)))
      return &search->last_left_out[i];
  }
  return NULL;
}

static bool leaves_out_fan(slab_search *search, const gx_slab_node *fan) {
  const gx_slab_item **last = leave_out(search, &search->tree->items.at[fan->first], fan->bearings);
  if (last && (!*last || fan->last_edge > (*last)->edge)) *last = last_item_of(search->tree, fan);
  return last;
}

static bool leaves_out_spoke(slab_search *search, const gx_slab_item *spoke) {
  const gx_slab_item **last = leave_out(search, spoke, spoke->bearings);
  if (last && (!*last || spoke->edge > (*last)->edge)) *last = spoke;
  return last;
}

static bool search_leaf(slab_search *search, const gx_slab_node *leaf) {
  const gx_slab_tree *tree = search->tree;
  gx_slab_items *found = search->found;
  /* NOLINTNEXTLINE(bugprone-sizeof-expression): it is an array of pointers */
  if (!GX_RESERVE(*found, leaf->count)) return false;
  const bool are_spokes = leaf->first >= tree->items.count - tree->spoke_count;
  size_t count = found->count;
  for (const gx_slab_item *item = tree->items.at + leaf->first, *end = item + leaf->count;
       item < end && item->edge >= search->query->first_edge; item++) {
    if (are_spokes && leaves_out_spoke(search, item)) continue;
    found->at[count] = item;
    count += !misses_item(search->space, search->query, item);
  }
  found->count = count;
  return true;
}

gx_query_result gx_slab_tree_find(const gx_slab_tree *tree, const gx_space *space, const gx_slab_query *query,
                                  gx_slab_items *found) {
  slab_search search = {tree, space, query, found, {NULL, NULL}};
  uint32_t stack[GX_MAX_SLAB_DEPTH + 2];
  const size_t first = found->count;
  size_t pending = 0, visited = 0;
  for (uint32_t root = 0; root < tree->root_count; root++) stack[pending++] = root;
  while (pending) {
    const gx_slab_node *node = &tree->nodes[stack[--pending]];
    if (++visited > query->max_nodes || found->count - first > query->max_items) return GX_QUERY_GAVE_UP;
    if (misses_node(space, query, node) || (node->is_fan && leaves_out_fan(&search, node))) continue;
    if (node->children) {
      stack[pending++] = node->children + 1;
      stack[pending++] = node->children;
    } else if (!search_leaf(&search, node)) {
      return GX_QUERY_NO_MEMORY;
    }
  }
  if (query->obb) keep_abreast(space, query->obb, found, first);
  for (int i = 0; i < 2; i++) /* NOLINTNEXTLINE(bugprone-sizeof-expression): as above */
    if (search.last_left_out[i] && !GX_PUSH(*found, search.last_left_out[i])) return GX_QUERY_NO_MEMORY;
  return GX_QUERY_DONE;
}
