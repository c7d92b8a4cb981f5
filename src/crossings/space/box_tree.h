/* A packed tree over a row of boxes: each node holds the next 16 of the level below. Built once, then only read. */
#ifndef GX_BOX_TREE_H
#define GX_BOX_TREE_H

#include "crossings/space/edge_block.h"
#include "crossings/space/oriented_box.h"

enum { GX_MAX_LEVELS = 8 }; /* 16^8 covers every 32-bit count */

typedef struct {
  gx_boxes *nodes;
  size_t level_start[GX_MAX_LEVELS]; /* leaves first */
  int levels;
  size_t count;
} gx_box_tree;

/* Allocate, set all `count` boxes, then finish. False if out of memory. */
bool gx_box_tree_allocate(gx_box_tree *tree, size_t count);
void gx_box_tree_finish(gx_box_tree *tree);
void gx_box_tree_free(gx_box_tree *tree);

static inline void gx_box_tree_set(gx_box_tree *tree, size_t index, const gx_box *box) {
  gx_boxes_set(&tree->nodes[index / GX_LANES], index % GX_LANES, box);
}

static inline gx_box gx_box_tree_get(const gx_box_tree *tree, size_t index) {
  return gx_boxes_get(&tree->nodes[index / GX_LANES], index % GX_LANES);
}

/* All the boxes that overlap one, level by level: several times faster than a query. False if they are too many. */
bool gx_box_tree_find(const gx_box_tree *tree, const gx_kernels *kernels, const gx_box *box, gx_frontier *found);

/* A search in progress, which yields indexes in rising order. */
typedef struct {
  const gx_box_tree *tree;
  const gx_kernels *kernels;
  const gx_space *space;
  const gx_oriented_box *obb; /* if not NULL, boxes clear of it are passed over */
  gx_box box;
  size_t from, to; /* the indexes wanted */
  int level;
  size_t node;
  unsigned pending[GX_MAX_LEVELS];
} gx_box_query;

/* Call with the members up to `to` filled in. */
void gx_box_query_start(gx_box_query *query);
bool gx_box_query_next(gx_box_query *query, size_t *index);

#endif
