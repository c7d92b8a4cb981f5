/* The paper's searches, on lines that are already set up and arguments that are already checked. */
#ifndef GX_INTERSECT_H
#define GX_INTERSECT_H

#include "base/array.h"
#include "geodesic/basic.h"

typedef GX_ARRAY(geox_intersection) gx_intersections;

gx_hit gx_closest(gx_pair *pair, gx_hit origin);
/* The lines start at the same point. */
gx_hit gx_next(gx_pair *pair);
/* The lines start where the segments do. */
geox_intersection gx_segments(gx_pair *pair, double length_x, double length_y);
/* Appends to found, nearest first. False if out of memory. */
bool gx_all(gx_pair *pair, gx_hit origin, double radius, gx_intersections *found);

static inline geox_intersection gx_intersection_of(gx_hit hit, gx_hit origin) {
  return (geox_intersection){
      .x = hit.x + 0, .y = hit.y + 0, .distance = gx_hit_distance(hit, origin), .coincidence = hit.coincidence};
}

#endif
