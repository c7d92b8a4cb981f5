/* The segment tree of a sheet where many boxes overlap, as those of close contours do. Each chain is one segment, and
 * each branch has a slanted box and is divided along or across it. */
#ifndef GX_CROWDED_TREE_H
#define GX_CROWDED_TREE_H

#include "crossings/faces/branch.h"

/* Gives an empty tree its chains, in their final order, and its slanted boxes. */
geox_status gx_arrange_crowded_tree(gx_segment_tree *tree, const gx_sheet *sheet);

#endif
