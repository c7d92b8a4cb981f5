/* Edges that two lines share, vertex for vertex. */
#ifndef GX_SHARED_H
#define GX_SHARED_H

#include "crossings/edge/terms.h"

static inline bool gx_is_same_point(geox_point one, geox_point other) {
  return (one.lat == other.lat) & (one.lon == other.lon);
}

/* Whether two sets would join the same two vertices by the same curve. */
static inline bool gx_share_model(const geox_lines *one, const geox_lines *other) {
  return one->chart == GX_PROJECTED ? gx_are_on_one_map(one, other) : one->chart == other->chart;
}

/* True only if two edges are one curve, run the same way or else reversed: they were given by the same points. */
static inline bool gx_are_same_curve(gx_edge_id a, gx_edge_id b, bool is_reversed) {
  const geox_point *ends_a = gx_edge_ends(a), *ends_b = gx_edge_ends(b);
  if (!gx_is_same_point(ends_a[0], ends_b[is_reversed]) || !gx_is_same_point(ends_a[1], ends_b[!is_reversed]))
    return false;
  const geox_lines *one = a.set->lines, *other = b.set->lines;
  return gx_share_model(one, other) && gx_is_same_point(gx_drawn_start(one, a.edge), ends_a[0]) &&
         gx_is_same_point(gx_drawn_start(other, b.edge), ends_b[0]);
}

#endif
