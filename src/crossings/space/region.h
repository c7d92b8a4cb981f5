/* Ranges of latitude and longitude, tested against boxes in x, y, z. */
#ifndef GX_REGION_H
#define GX_REGION_H

#include "crossings/space/oriented_box.h"

#include <geox/crossings.h>

/* A band of z, and the planes of the two meridians. */
typedef struct {
  gx_range z;
  gx_vec inward[2];
  bool is_wide; /* over 180 degrees: the inner side of either plane is inside */
} gx_wedge;

gx_wedge gx_wedge_of(const gx_space *space, const geox_region *region);
/* True only if no point of the box is in the wedge. */
bool gx_wedge_clears_box(const gx_space *space, const gx_wedge *wedge, const gx_box *box);

static inline bool gx_region_holds(const geox_region *region, geox_point point) {
  return point.lat >= region->south && point.lat < region->north && point.lon >= region->west &&
         point.lon < region->east;
}

#endif
