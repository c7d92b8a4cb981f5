/* The lines of B that may come within the distance of a line of A, from the search's index. */
#ifndef GX_NEAR_NEIGHBOURS_H
#define GX_NEAR_NEIGHBOURS_H

#include "crossings/queries/near/workspace.h"

typedef struct {
  uint32_t line;
  uint32_t first_edge, end_edge; /* of A: no others are near it */
} gx_neighbour;

typedef GX_ARRAY(gx_neighbour) gx_neighbours;

/* Each once, and only those that the option `self` allows. With one set, only the lines after A's. Those within the
 * snap are among them. */
void gx_find_neighbours(gx_near_workspace *work, gx_edge_id first, gx_neighbours *found);

#endif
