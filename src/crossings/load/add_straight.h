/* Checking a line of straight edges, and copying its points into a set. */
#ifndef GX_ADD_STRAIGHT_H
#define GX_ADD_STRAIGHT_H

#include "crossings/edge/edge.h"

/* There is room for the points already. */
geox_status gx_copy_straight(geox_lines *lines, const gx_space *space, const geox_line *line, bool *is_closed,
                             geox_error *error);

#endif
