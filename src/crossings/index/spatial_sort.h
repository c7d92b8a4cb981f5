/* Ordering boxes so that neighbours in the order are neighbours in space. */
#ifndef GX_SPATIAL_SORT_H
#define GX_SPATIAL_SORT_H

#include "crossings/space/box_tree.h"

/* Reorders ids, which index the boxes. False if out of memory. */
bool gx_spatial_sort(const gx_box_tree *boxes, uint32_t *ids, size_t count);

#endif
