/* Making lines meet exactly where they meet within the caller's tolerance, as a snapping noder does.
 *
 * Vertices that are within the tolerance of each other move to one of them, their leader. No leader moves, so no chain
 * forms. An edge within the tolerance of a vertex is then led through that vertex's leader, and edges that cross are
 * led through their crossing's. So what met still meets, and no point of a line moves by more than twice the tolerance.
 */
#ifndef GX_WELD_H
#define GX_WELD_H

#include "crossings/network/graph.h"

/* All strands must be in drafts. It takes all cuts away. */
geox_status gx_weld(geox_network *network);

#endif
