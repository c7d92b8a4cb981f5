#include "crossings/region.h"

#include "crossings/lines.h"

gx_wedge gx_wedge_of(const gx_space *space, const geox_region *region) {
  const geox_point low = {gx_clamp(region->south, -90, 90), gx_clamp(region->west, -180, 180)};
  const geox_point high = {gx_clamp(region->north, -90, 90), gx_clamp(region->east, -180, 180)};
  return (gx_wedge){{gx_to_xyz(space, low).z, gx_to_xyz(space, high).z},
                    {gx_compass_at(low).east, gx_scale(gx_compass_at(high).east, -1)},
                    high.lon - low.lon > 180};
}

bool gx_wedge_clears_box(const gx_space *space, const gx_wedge *wedge, const gx_box *box) {
  const gx_vec centre = {0, 0, 0};
  if (gx_range_misses(gx_box_range(space, box, centre, (gx_vec){0, 0, 1}), wedge->z.low, wedge->z.high, 0)) return true;
  const int outside = (gx_box_range(space, box, centre, wedge->inward[0]).high < 0) +
                      (gx_box_range(space, box, centre, wedge->inward[1]).high < 0);
  return outside > wedge->is_wide;
}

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
