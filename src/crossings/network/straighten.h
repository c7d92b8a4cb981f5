/* Dropping the vertex where an end was before it was extended, wherever the edge then swings across nothing. */
#ifndef GX_STRAIGHTEN_H
#define GX_STRAIGHTEN_H

#include "crossings/network/graph.h"

/* For settled cuts. Other lines that end at that vertex swing with it, or none does. */
geox_status gx_straighten_ends(geox_network *network);

#endif
