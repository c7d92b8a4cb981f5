/* Which rows a run keeps by --bbox, and which of those are new by --baseline. */
#ifndef GX_SELECTION_H
#define GX_SELECTION_H

#include "ogr/run/run.h"

/* With the inputs open and the shard planned: checks the box, and reads the baseline. If `may_narrow`, the inputs will
 * keep only the lines near the box. */
geox_status gx_selection_start(gx_run *run, bool may_narrow);

bool gx_is_row_in_bbox(gx_run *run, const geox_row *row);

/* Also counts it. Without a baseline, false. */
bool gx_is_row_new(gx_run *run, const gx_point_values *values);

/* After the last row: warns of a box that misses an input, and sets the counts `new` and `gone`. */
void gx_selection_finish(gx_run *run);

#endif
