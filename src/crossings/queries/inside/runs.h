/* The runs of one line in one area, from the line's marks.
 *
 * Between marks the line is over the tolerance from the boundary, so each such leg is wholly in or out, and any one of
 * its points says which. Marks that adjoin make a zone, all of which is on the boundary and so may be in a run or not.
 * There the meetings decide: a run starts and ends at one, and takes in the way between two that are apart. */
#ifndef GX_RUNS_H
#define GX_RUNS_H

#include "crossings/queries/inside/areas.h"
#include "crossings/queries/inside/marks.h"

#include <geox/sections.h>

typedef GX_ARRAY(geox_section) gx_runs;

/* Edges of one line that follow each other, with no seam among them. */
typedef struct {
  gx_edge_id first;
  uint32_t last_edge;
} gx_course;

/* Appends the runs. The marks are all of this area and course, in the order of their starts. Returns GEOX_OK,
 * GEOX_STOPPED or GEOX_ERROR_MEMORY. */
geox_status gx_find_runs(const gx_areas *areas, gx_cache *cache, uint32_t area, gx_course course, const gx_mark *marks,
                         size_t count, gx_runs *runs);

#endif
