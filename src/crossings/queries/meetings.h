/* From a pair of edges to its rows.
 *
 * A meeting is reported by the one pair of edges that holds both its locations in normal form. Its kind is settled by
 * looking along the two lines from there, so pairs need no order and share no state. */
#ifndef GX_EXAMINE_H
#define GX_EXAMINE_H

#include "crossings/scan/worker.h"

/* With one set, a must come before b. */
void gx_examine_edges(gx_worker *worker, const gx_edge *a, const gx_edge *b);

/* The same for edges that are known to meet only at a vertex of both. */
void gx_examine_vertex(gx_worker *worker, const gx_meeting *at);

/* With one set: reports the end of a stretch, if the line doubles back at the start of this edge. */
void gx_examine_turn(gx_worker *worker, gx_edge_id leaving);

#endif
