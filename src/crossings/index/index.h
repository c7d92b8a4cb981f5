/* The index of set B. Each run is either in the box tree, whole, or in the slab tree, edge by edge. */
#ifndef GX_INDEX_H
#define GX_INDEX_H

#include "crossings/index/slab_tree.h"
#include "crossings/load/layout.h"

typedef struct {
  gx_box_tree boxes;
  uint32_t *runs; /* the run of each box */
  gx_slab_tree slabs;
} gx_index;

/* False if out of memory; the index must be freed all the same. */
bool gx_index_build(gx_index *index, const gx_layout *layout, int threads);
void gx_index_free(gx_index *index);

/* True if a run's edges are so long that its box says little about where they are. */
bool gx_run_is_sprawling(const gx_layout *layout, size_t run);

#endif
