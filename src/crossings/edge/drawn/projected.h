/* Edges that are straight on a caller's map: filling in a set's projection fit, and reading it. */
#ifndef GX_PROJECTED_H
#define GX_PROJECTED_H

#include "crossings/edge/terms.h"

/* While lines are added. GEOX_ERROR_DATA, with no message, means that something is off the map. */

/* Makes the tile that holds a point, if it is new. It stays valid until the next call. */
geox_status gx_need_tile(geox_lines *lines, const gx_space *space, geox_point point, const gx_tile **tile);
/* A point's place, as the search will have it. */
geox_status gx_locate(geox_lines *lines, const gx_space *space, geox_point point, gx_vec *position);
/* For an edge whose ends have their tiles. */
geox_status gx_fit_edge(geox_lines *lines, const gx_space *space, uint32_t edge, geox_point from, geox_point to);

/* Afterwards. */

/* The tile that holds all of an edge; NULL if it needs fits. */
const gx_tile *gx_tile_of_edge(const gx_projection_fit *projection_fit, geox_point from, geox_point to);
/* The velocity is for a step on the map. */
gx_motion gx_tile_at(const gx_tile *tile, geox_point point, geox_point step);
gx_motion gx_edge_fit_at(const gx_edge_fit *fit, double fraction);
/* It depends on the vertex alone, whichever edge asks. */
gx_vec gx_projected_vertex(const geox_lines *lines, uint32_t vertex);

#endif
