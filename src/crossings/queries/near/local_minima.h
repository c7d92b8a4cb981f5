/* Where the gap between one piece of a line and later pieces of it has a local minimum, with the line leaving the
 * distance of both places in between. */
#ifndef GX_NEAR_LOCAL_MINIMA_H
#define GX_NEAR_LOCAL_MINIMA_H

#include "crossings/queries/near/approach.h"

/* Improves `best` by those minima among some later pieces, and by any meeting there. The line must be known to stay
 * within the distance of all of the piece as far as the place `held`. */
void gx_seek_local_minima(gx_near_workspace *work, const gx_piece_tree *tree, uint32_t piece, gx_node later,
                          double held, gx_approach *best);

#endif
