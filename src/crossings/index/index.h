/* The index of set B. Each block is either in the box tree, whole, or in the slab tree, edge by edge. */
#ifndef GX_INDEX_H
#define GX_INDEX_H

#include "crossings/index/slab_tree.h"
#include "crossings/load/prepare.h"

typedef struct {
  gx_box_tree boxes;
  uint32_t *blocks; /* the block of each box */
  gx_slab_tree slabs;
  bool *is_crowded; /* by block: it is in the slab tree for that reason */
} gx_index;

/* False if out of memory or interrupted; the index must be freed all the same. */
bool gx_index_build(gx_index *index, const gx_prepared_lines *prepared, gx_thread_team team);
void gx_index_free(gx_index *index);

/* True if a block's edges are so long that its box says little about where they are. */
bool gx_block_has_long_edges(const gx_prepared_lines *prepared, size_t block);

#endif
