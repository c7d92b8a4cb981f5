#include "crossings/space/region.h"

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
