/* Rows in two stages: the snaps of the ends are found first, and then put in among the rows of a search with no snap.
 */
#ifndef GX_SNAPPED_ROWS_H
#define GX_SNAPPED_ROWS_H

#include "crossings/queries/ends/end_snaps.h"

/* True if lines are so finely sampled that a scan out to the snap would pair each edge with many of its neighbours. */
bool gx_is_snap_wide(const geox_search *search, double snap);

/* Visits the handler's rows with no snap, and the kept snaps, in order. A snap stands in place of its overshoot, and of
 * a near miss at its end. */
geox_status gx_merge_snaps(geox_search *search, const gx_handler *handler, const geox_search_options *options,
                           gx_end_snaps *snaps, geox_row_visitor visit, void *user);

#endif
