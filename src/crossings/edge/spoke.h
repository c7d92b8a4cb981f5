/* Edges that leave one vertex, told apart by their bearings alone. */
#ifndef GX_SPOKE_H
#define GX_SPOKE_H

#include "crossings/edge/terms.h"

/* Radians, from about -pi to pi. Take two edges in one chart that leave the same vertex. If their ranges do not
 * overlap, they meet nowhere else, and the far end of each is out of the other's reach. */
typedef struct {
  float low, high;
} gx_bearings;

/* An edge as seen from the end of its line. */
typedef struct {
  gx_vec hub; /* in the units of bounds */
  gx_bearings bearings;
} gx_spoke;

/* Of an edge at one of its vertices; `arc` bounds all of it. False if that is not the end of its line, or if nothing
 * can be said of the edge. */
bool gx_spoke_of(gx_edge_id id, const gx_arc_bound *arc, bool at_end, gx_spoke *spoke);

static inline bool gx_bearings_overlap(gx_bearings one, gx_bearings other) {
  bool overlap = false;
  for (int turn = -1; turn <= 1; turn++)
    overlap |= (one.low + 2 * GX_PI * turn <= other.high) & (other.low <= one.high + 2 * GX_PI * turn);
  return overlap;
}

#endif
