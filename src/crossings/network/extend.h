/* Joining ends to the lines that they snap to. An end is extended by an edge, so nothing that was there moves, and no
 * snap leads to another. */
#ifndef GX_EXTEND_H
#define GX_EXTEND_H

#include "crossings/network/graph.h"

/* For settled cuts. What the extensions cross is not yet cut. */
geox_status gx_extend_ends(geox_network *network);

#endif
