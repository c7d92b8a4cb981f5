/* Near misses. The parts of one whole line of A that are near edges of B are gathered, and then joined into runs. */
#ifndef GX_NEAR_H
#define GX_NEAR_H

#include "crossings/scan/worker.h"

static inline bool gx_seeks_near(const gx_search *search) { return search->near_chord > 0; }

/* For each pair of edges that the scan finds, and for each meeting, kept or not. */
void gx_near_note_edges(gx_worker *worker, const gx_edge *a, const gx_edge *b);
void gx_near_note_meeting(gx_worker *worker, gx_meeting at);

/* Once all of a line has been scanned: adds its rows. */
void gx_near_finish_line(gx_worker *worker, gx_edge_id first);

#endif
