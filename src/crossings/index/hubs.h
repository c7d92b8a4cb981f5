/* Finding the vertices at which very many lines end. */
#ifndef GX_HUBS_H
#define GX_HUBS_H

#include "crossings/index/slab_tree.h"

/* With fewer lines, examining every pair of them costs about what sorting them would. */
enum { GX_MIN_HUB_LINES = 256 };

/* Moves the spokes of such hubs to the end of a tree's items, before it is built. False if out of memory or
 * interrupted. */
bool gx_gather_spokes(gx_slab_tree *tree, const gx_prepared_lines *prepared, gx_interrupt *interrupt);

#endif
