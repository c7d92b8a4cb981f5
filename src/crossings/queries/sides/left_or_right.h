/* Whether A is on the left or the right of a line B. Each function gives GEOX_SIDE_NONE where it is on neither. */
#ifndef GX_LEFT_OR_RIGHT_H
#define GX_LEFT_OR_RIGHT_H

#include "crossings/edge/edge.h"

#include <geox/sides.h>

/* Of a point, seen from its nearest place on B. */
geox_side gx_side_of_point(gx_cache *cache, geox_point point, gx_linear_location on_b);

/* Just after a meeting, or with direction -1 just before it. If it is a snap, `has_gap`, the two places differ. */
geox_side gx_side_of_line(gx_cache *cache, gx_meeting at, bool has_gap, int direction);

#endif
