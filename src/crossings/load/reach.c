/* Whether a line matters to a region. */
#include "crossings/edge/edge.h"
#include "crossings/space/region.h"

bool geox_lines_may_reach(const geox_lines *lines, size_t line, const geox_region *region, double distance) {
  if (line >= geox_lines_count(lines)) return false;
  if (!region || !(distance >= 0)) return true;
  const gx_space space = gx_space_of(&lines->ellipsoid, distance);
  const gx_wedge wedge = gx_wedge_of(&space, region);
  const gx_kernels *kernels = gx_kernels_for(GX_BEST_INSTRUCTIONS);
  const gx_polyline *tested = &lines->lines.at[line];
  for (uint32_t edge = 0; edge < tested->edges; edge += GX_RUN_EDGES) {
    const uint32_t left = tested->edges - edge;
    gx_run run;
    kernels->load(&space, lines->points.at + tested->first + edge, left < GX_RUN_EDGES ? left : GX_RUN_EDGES, &run);
    if (!gx_wedge_clears_box(&space, &wedge, &run.box)) return true;
  }
  return false;
}
