/* A tree of boxes in space and time, for finding what was in the same place at the same moment. Built once, then only
 * read. */
#ifndef GX_TIME_TREE_H
#define GX_TIME_TREE_H

#include "base/array.h"
#include "base/interrupt.h"
#include "crossings/space/box.h"

typedef struct {
  gx_box box;
  double from, to; /* seconds; they may be infinite */
} gx_time_box;

typedef struct {
  gx_time_box bounds;
  uint32_t id;
} gx_time_item;

/* The children of node i are 2 i + 1 and 2 i + 2, and each has half of its items. Starts zeroed. */
typedef struct {
  gx_time_item *items;
  size_t count;
  gx_time_box *nodes;
} gx_time_tree;

typedef GX_ARRAY(uint32_t) gx_ids;

/* Allocate, fill in all the items, then finish. Both are false if out of memory, and the last also if interrupted. */
bool gx_time_tree_allocate(gx_time_tree *tree, size_t count);
bool gx_time_tree_finish(gx_time_tree *tree, gx_interrupt *interrupt);
void gx_time_tree_free(gx_time_tree *tree);

/* Lists in rising order the ids, from `least` up, of the items that overlap a box. False if out of memory. */
bool gx_time_tree_find(const gx_time_tree *tree, const gx_time_box *box, uint32_t least, gx_ids *found);

#endif
