#include "crossings/index/slab_tree.h"

/* Testing an item costs about as much as a node. Subtrees below SHARED_DEPTH are built in parallel. */
enum { LEAF_ITEMS = 12, SHARED_DEPTH = 4, MIN_SHARED_ITEMS = 4096, MAX_DEPTH = 34 };

static const gx_vec CENTRE = {0, 0, 0};

typedef struct {
  size_t node, first, count;
  int depth;
} subtree;

static subtree child_of(subtree parent, bool second) {
  size_t half = parent.count / 2;
  return second ? (subtree){2 * parent.node + 2, parent.first + half, parent.count - half, parent.depth + 1}
                : (subtree){2 * parent.node + 1, parent.first, half, parent.depth + 1};
}

/* An edge's place in a node's frame: the sideways offsets of its two ends, then where its middle lies along and up. */
enum { REAR_OFFSET, FRONT_OFFSET, ALONG, UP, KEY_COUNT };

static inline double key_of(const gx_oriented_box *frame, const gx_arc_bound *arc, int key) {
  if (key >= ALONG) return gx_dot(gx_add(arc->start, arc->end), key == ALONG ? frame->along : frame->up) / 2;
  bool forward = gx_dot(gx_sub(arc->end, arc->start), frame->along) >= 0;
  return gx_dot(forward == (key == FRONT_OFFSET) ? arc->end : arc->start, frame->left);
}

static void widen(gx_range *range, gx_range by) {
  *range = (gx_range){gx_min(range->low, by.low), gx_max(range->high, by.high)};
}

/* Sets the node's slab, in the frame of its longest edge. Returns the key that will best divide it. */
static int fit_slab(const gx_space *space, const gx_slab_item *items, size_t count, gx_slab_node *node,
                    gx_oriented_box *frame) {
  const gx_arc_bound *longest = &items[0].arc;
  double longest_chord = 0, chord_sum = 0;
  for (size_t i = 0; i < count; i++) {
    double chord = gx_chord(items[i].arc.start, items[i].arc.end);
    chord_sum += chord;
    if (chord <= longest_chord) continue;
    longest_chord = chord;
    longest = &items[i].arc;
  }
  *frame = gx_obb_around(space, longest);
  const gx_range empty = {INFINITY, -INFINITY};
  gx_range keys[KEY_COUNT] = {empty, empty, empty, empty}, slab = empty;
  for (size_t i = 0; i < count; i++) {
    widen(&slab, gx_arc_range(&items[i].arc, CENTRE, frame->left));
    for (int k = 0; k < KEY_COUNT; k++) {
      double key = key_of(frame, &items[i].arc, k);
      widen(&keys[k], (gx_range){key, key});
    }
  }
  node->normal = frame->left;
  node->slab = slab;
  int best = REAR_OFFSET;
  for (int k = FRONT_OFFSET; k < KEY_COUNT; k++) {
    double spread = keys[k].high - keys[k].low;
    /* Edges that mostly lie abreast cannot be parted along their length, however thin the slab. */
    if (k >= ALONG && spread < chord_sum / (double)count) continue;
    if (spread > keys[best].high - keys[best].low) best = k;
  }
  return best;
}

/* Hoare's selection: puts the lesser half first. Any order is correct, so a bad run of pivots may simply give up. */
static void divide(gx_slab_item *items, size_t count, const gx_oriented_box *frame, int key) {
  const ptrdiff_t middle = (ptrdiff_t)(count / 2);
  ptrdiff_t low = 0, high = (ptrdiff_t)count - 1;
  for (uint64_t round = 1; low < high && round < 100; round++) {
    ptrdiff_t scattered = (ptrdiff_t)((round * 0x9E3779B97F4A7C15U >> 16) % (uint64_t)(high - low + 1));
    const double pivot = key_of(frame, &items[low + scattered].arc, key);
    ptrdiff_t i = low, j = high;
    while (i <= j) {
      while (key_of(frame, &items[i].arc, key) < pivot) i++;
      while (key_of(frame, &items[j].arc, key) > pivot) j--;
      if (i > j) break;
      gx_slab_item swapped = items[i];
      items[i++] = items[j];
      items[j--] = swapped;
    }
    if (j < middle) low = i;
    if (middle < i) high = j;
  }
}

typedef struct {
  gx_slab_tree *tree;
  const gx_space *space;
  gx_interrupt *interrupt;
  subtree shared[1 << SHARED_DEPTH];
  size_t shared_count;
} builder;

static int latest_first(const void *left, const void *right) {
  return GX_ORDER(((const gx_slab_item *)right)->edge, ((const gx_slab_item *)left)->edge);
}

static void arrange(builder *build, subtree at, bool defer) {
  if (gx_is_interrupted(build->interrupt)) return;
  if (defer && at.depth == SHARED_DEPTH) {
    build->shared[build->shared_count++] = at;
    return;
  }
  gx_slab_item *items = build->tree->items.at + at.first;
  gx_slab_node *node = &build->tree->nodes[at.node];
  gx_oriented_box frame;
  int key = fit_slab(build->space, items, at.count, node, &frame);
  node->box = GX_EMPTY_BOX;
  if (at.depth < build->tree->depth) {
    divide(items, at.count, &frame, key);
    arrange(build, child_of(at, false), defer);
    arrange(build, child_of(at, true), defer);
    return;
  }
  qsort(items, at.count, sizeof *items, latest_first);
  node->last_edge = items[0].edge;
  for (size_t i = 0; i < at.count; i++) {
    gx_box box = gx_arc_box(build->space, &items[i].arc);
    gx_box_extend(&node->box, &box);
  }
}

static void arrange_shared(void *context, size_t from, size_t to) {
  builder *build = context;
  for (size_t i = from; i < to; i++) arrange(build, build->shared[i], false);
}

bool gx_slab_tree_build(gx_slab_tree *tree, const gx_space *space, gx_thread_team team) {
  if (!tree->items.count) return true;
  while (tree->items.count >> tree->depth > LEAF_ITEMS) tree->depth++;
  const size_t node_count = ((size_t)2 << tree->depth) - 1;
  tree->nodes = calloc(node_count, sizeof *tree->nodes);
  if (!tree->nodes) return false;
  builder build = {.tree = tree, .space = space, .interrupt = team.interrupt};
  arrange(&build, (subtree){0, 0, tree->items.count, 0}, tree->items.count >= MIN_SHARED_ITEMS);
  if (!gx_parallel_for(team, build.shared_count, 1, arrange_shared, &build)) return false;
  for (size_t i = node_count - 1; i > 0; i--) {
    gx_slab_node *parent = &tree->nodes[(i - 1) / 2];
    gx_box_extend(&parent->box, &tree->nodes[i].box);
    if (tree->nodes[i].last_edge > parent->last_edge) parent->last_edge = tree->nodes[i].last_edge;
  }
  return true;
}

void gx_slab_tree_free(gx_slab_tree *tree) {
  free(tree->items.at);
  free(tree->nodes);
}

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

gx_query_result gx_slab_tree_find(const gx_slab_tree *tree, const gx_space *space, const gx_slab_query *query,
                                  gx_slab_items *found) {
  subtree stack[MAX_DEPTH];
  const size_t first = found->count;
  size_t pending = 0, visited = 0;
  if (tree->items.count) stack[pending++] = (subtree){0, 0, tree->items.count, 0};
  while (pending) {
    subtree at = stack[--pending];
    if (++visited > query->max_nodes) return GX_QUERY_GAVE_UP;
    if (misses_node(space, query, &tree->nodes[at.node])) continue;
    if (at.depth < tree->depth) {
      stack[pending++] = child_of(at, true);
      stack[pending++] = child_of(at, false);
      continue;
    }
    /* NOLINTNEXTLINE(bugprone-sizeof-expression): it is an array of pointers */
    if (!GX_RESERVE(*found, at.count)) return GX_QUERY_NO_MEMORY;
    size_t count = found->count;
    for (const gx_slab_item *item = tree->items.at + at.first, *end = item + at.count;
         item < end && item->edge >= query->first_edge; item++) {
      found->at[count] = item;
      count += !misses_item(space, query, item);
    }
    found->count = count;
  }
  if (query->obb) keep_abreast(space, query->obb, found, first);
  return GX_QUERY_DONE;
}
