/* The points of a strand, wherever it is held, and moving them between the coordinates of two sets. */
#ifndef GX_STATIONS_H
#define GX_STATIONS_H

#include "crossings/network/graph.h"

/* A line's points are its vertices with their repeats. These count both from the line's first. */
uint32_t gx_vertex_of_point(const geox_lines *lines, const gx_polyline *line, uint32_t point);
uint32_t gx_last_point_of(const geox_lines *lines, const gx_polyline *line, uint32_t vertex);

/* Outside a draft, its distance is NaN. */
gx_station gx_station_of_point(const geox_network *network, uint32_t strand, uint32_t point);
/* With its distance, and the cut's node and flags. */
gx_station gx_station_of_cut(const geox_network *network, const gx_graph_cut *cut);
/* Appends all the points of a strand, and its cuts if the network has any. False if out of memory. */
bool gx_list_stations(const geox_network *network, uint32_t strand, gx_stations *stations);

/* A place that lines of either set can be taken to. */
typedef struct {
  int set;
  geox_point point, degrees; /* the first is in that set's coordinates */
  gx_given_vertex given;
} gx_target;

gx_target gx_target_at(const geox_network *network, const gx_graph_cut *cut);
/* Moves a station of a set to a target near it. */
void gx_move_station(const geox_network *network, int set, const gx_target *target, gx_station *station);

/* Restates a position on a strand as one on the caller's line. */
void gx_restate_position(const geox_network *network, uint32_t strand, geox_position *position);

#endif
