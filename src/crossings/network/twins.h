/* Finding the pieces of an arrangement that coincide. */
#ifndef GX_TWINS_H
#define GX_TWINS_H

#include "crossings/network/graph.h"

/* For a finished network. */
geox_status gx_find_twins(geox_network *network);

#endif
