/* The plain question: where lines meet.
 *
 * A meeting is reported by the one pair of edges that holds both its locations in normal form. Its kind is settled by
 * looking along the two lines from there, so pairs need no order and share no state. */
#ifndef GX_MEETINGS_H
#define GX_MEETINGS_H

#include "crossings/meet/snap.h"
#include "crossings/scan/worker.h"

extern const gx_handler GX_MEETINGS_HANDLER;

/* That handler, for a caller who has asked for these options and whose dangles may be found from its rows. */
gx_handler gx_meetings_handler_for(const geox_search_options *asked);

/* A handler that finds meetings as well as rows of its own starts its state with this, and calls those below. */
typedef struct {
  gx_snap_memo snaps;
} gx_meetings_state;

void gx_examine_edges(gx_worker *worker, const gx_edge *a, const gx_edge *b);
void gx_examine_shared_vertex(gx_worker *worker, const gx_meeting *at);
/* Reports the end of a stretch, if the line doubles back at the start of this edge. */
void gx_examine_fold(gx_worker *worker, gx_edge_id leaving);

#endif
