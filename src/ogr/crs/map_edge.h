/* Points on the very edge of a projected map, which rounding may put just off it. */
#ifndef GX_MAP_EDGE_H
#define GX_MAP_EDGE_H

#include "ogr/crs/reversible.h"

/* In radii: 6 m on the Earth. No inverse misses by so much within its projection's domain. */
static const double GX_MAX_MISS = 1e-6;

/* Both functions take a projected point, and a pair whose exact direction is from degrees. */

/* For a point that has no inverse: the degrees of the map's edge beside it. False if it is further off than rounding
 * can put it. */
bool gx_find_on_map_edge(const gx_reversible *pair, geox_point given, geox_point *degrees);
/* Moves the point's degrees to the pole, if the map cannot tell it from there. */
void gx_settle_on_pole(const gx_reversible *pair, geox_point given, geox_point *degrees);

#endif
