/* A tree over single edges whose nodes have a slab, aligned with their edges, as well as a box. It tells apart long or
 * crowded edges, such as close parallel lines or the turns of a spiral, whose boxes all overlap. */
#ifndef GX_SLAB_TREE_H
#define GX_SLAB_TREE_H

#include "base/array.h"
#include "base/parallel.h"
#include "crossings/space/oriented_box.h"

typedef struct {
  gx_arc_bound arc;
  uint32_t line, edge;
  bool is_subarc; /* the arc covers only part of the edge */
} gx_slab_item;

typedef struct {
  gx_box box;
  gx_vec normal;
  gx_range slab;      /* along the normal, from the centre of the Earth */
  uint32_t last_edge; /* the greatest below this node */
} gx_slab_node;

/* Node i has children 2i + 1 and 2i + 2, each with half its items. A leaf's have falling edges. */
typedef struct {
  GX_ARRAY(gx_slab_item) items;
  gx_slab_node *nodes;
  int depth; /* of the leaves */
} gx_slab_tree;

/* Call once the items are in. False if out of memory or interrupted. */
bool gx_slab_tree_build(gx_slab_tree *tree, const gx_space *space, gx_thread_team team);
void gx_slab_tree_free(gx_slab_tree *tree);

typedef GX_ARRAY(const gx_slab_item *) gx_slab_items;

typedef struct {
  gx_box box;
  const gx_oriented_box *obb; /* a tighter bound inside the box, or NULL */
  uint32_t first_edge;        /* earlier ones are not wanted */
  size_t max_nodes;           /* give up after this many */
} gx_slab_query;

typedef enum { GX_QUERY_DONE, GX_QUERY_GAVE_UP, GX_QUERY_NO_MEMORY } gx_query_result;

/* Appends the items that may be within reach. */
gx_query_result gx_slab_tree_find(const gx_slab_tree *tree, const gx_space *space, const gx_slab_query *query,
                                  gx_slab_items *found);

#endif
