/* An index of the segments that a sheet was first drawn with. Their halves stay within their boxes. */
#ifndef GX_SEGMENT_TREE_H
#define GX_SEGMENT_TREE_H

#include "crossings/faces/branch.h"

/* Free it even if this fails. */
geox_status gx_segment_tree_build(gx_segment_tree *tree, const gx_sheet *sheet);
void gx_segment_tree_free(gx_segment_tree *tree);

/* The first live segment above a point, or GX_NONE. The ray is taken just right of the point, so it meets no vertex.
 * The sheet must be untangled. */
uint32_t gx_segment_above(const gx_segment_tree *tree, const gx_sheet *sheet, geox_point point);

#endif
