/* Cutting lines at the rows of a set of points. No line is moved, so none of the noder's repairs apply. */
#ifndef GX_AT_POINTS_H
#define GX_AT_POINTS_H

#include "crossings/network/graph.h"

/* Starts the cuts afresh, and settles them. */
geox_status gx_cut_at_points(geox_network *network);

#endif
