/* Going along an edge at a constant speed, whatever curve it follows. */
#ifndef GX_TRAVEL_H
#define GX_TRAVEL_H

#include "crossings/edge/edge.h"

/* It must not move once it has been started. */
typedef struct {
  gx_edge edge;
  gx_path path;
  double length; /* metres */
} gx_travel;

typedef struct {
  gx_motion motion; /* its velocity has the length of the edge */
  double fraction;  /* of the edge as it is drawn */
} gx_travel_point;

/* `ends` are the edge's vertices in x, y, z. Its set's bounds must not be flat. */
void gx_travel_start(gx_travel *travel, gx_cache *cache, gx_edge_id id, const gx_vec ends[2]);
/* The point that has this part of the edge's length before it. */
gx_travel_point gx_travel_at(const gx_travel *travel, double part);

/* Metres. Between two fractions, the traveller stays within this of one who takes the chord in the same time. */
double gx_travel_stray(const gx_travel *travel, double from, double to);
/* The same for a whole edge, at less cost than starting to travel it. */
double gx_edge_stray(gx_edge_id id, const gx_vec ends[2]);

#endif
