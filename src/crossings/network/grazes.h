/* Where two lines cross at a grazing angle, a third that runs beside them may be within the tolerance of their node,
 * and yet meet them only far from it. Borders that were drawn twice do that. Such a node is made a vertex of its lines,
 * which are then searched again. */
#ifndef GX_GRAZES_H
#define GX_GRAZES_H

#include "crossings/network/graph.h"

/* For settled cuts, which stay so. */
geox_status gx_cut_beside_grazes(geox_network *network);

#endif
