#include "crossings/index/slab_tree.h"

static const gx_vec CENTRE = {0, 0, 0};

/* A query, with its box's centre and half its size in the units of slabs. */
typedef struct {
  const gx_slab_query *query;
  gx_vec centre, half;
} probe;

static probe probe_of(const gx_space *space, const gx_slab_query *query) {
  const double unit = 1 / space->units_per_metre;
  return (probe){query, gx_scale(gx_box_centre(&query->box), unit), gx_scale(gx_box_size(&query->box), unit / 2)};
}

GX_ALWAYS_INLINE bool misses_node(const gx_space *space, const probe *by, const gx_slab_node *node) {
  const gx_slab_query *query = by->query;
  if (node->last_edge < query->first_edge || !gx_box_overlaps(&query->box, &node->box)) return true;
  const gx_range range = query->obb ? gx_arc_range(&query->obb->arc, CENTRE, node->normal)
                                    : gx_range_about(by->centre, by->half, node->normal);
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

/* Goes down for as long as only one child is near the box. False if it ends at a node with none. */
static bool follow_only_child(const gx_slab_tree *tree, const gx_space *space, const probe *by, uint32_t *node) {
  for (uint32_t first; (first = tree->nodes[*node].children);) {
    const bool misses_first = misses_node(space, by, &tree->nodes[first]);
    if (misses_first == misses_node(space, by, &tree->nodes[first + 1])) return !misses_first;
    *node = first + misses_first;
  }
  return true;
}

void gx_slab_tree_enter(const gx_slab_tree *tree, const gx_space *space, const gx_box *box, gx_slab_entry *entry) {
  for (entry->count = 0; entry->count < tree->root_count; entry->count++)
    entry->nodes[entry->count] = (uint32_t)entry->count;
  if (!box) return;
  const gx_slab_query query = {.box = *box};
  const probe by = probe_of(space, &query);
  while (entry->count && entry->count < GX_MAX_ENTRY_NODES) {
    uint32_t *largest = entry->nodes;
    for (uint32_t *node = entry->nodes; node < entry->nodes + entry->count; node++)
      if (tree->nodes[*node].count > tree->nodes[*largest].count) largest = node;
    const uint32_t first = tree->nodes[*largest].children;
    if (!first) return;
    *largest = entry->nodes[--entry->count];
    for (uint32_t i = 0; i < 2; i++) {
      uint32_t child = first + i;
      if (!misses_node(space, &by, &tree->nodes[child]) && follow_only_child(tree, space, &by, &child))
        entry->nodes[entry->count++] = child;
    }
  }
}

gx_query_result gx_slab_tree_find(const gx_slab_tree *tree, const gx_space *space, const gx_slab_query *query,
                                  gx_slab_items *found) {
  slab_search search = {tree, space, query, found, {NULL, NULL}};
  const probe by = probe_of(space, query);
  uint32_t stack[GX_MAX_SLAB_DEPTH + GX_MAX_ENTRY_NODES];
  const size_t first = found->count;
  gx_slab_entry roots;
  if (!query->entry) gx_slab_tree_enter(tree, space, NULL, &roots);
  const gx_slab_entry *entry = query->entry ? query->entry : &roots;
  size_t pending = 0, visited = 0;
  for (; pending < entry->count; pending++) stack[pending] = entry->nodes[pending];
  while (pending) {
    const gx_slab_node *node = &tree->nodes[stack[--pending]];
    if (++visited > query->max_nodes || found->count - first > query->max_items) return GX_QUERY_GAVE_UP;
    if (misses_node(space, &by, node) || (node->is_fan && leaves_out_fan(&search, node))) continue;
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
