/* A thin oriented box that is sure to hold an edge, or a piece of one. */
#ifndef GX_HULL_H
#define GX_HULL_H

#include "crossings/space/box.h"

/* The edge is within `stray` metres of the rectangle that the chord sweeps when moved by `bulge`. */
typedef struct {
  gx_vec start, end, bulge;
  double stray; /* INFINITY if the ends are too nearly opposite to bound it */
} gx_arc;

typedef struct {
  gx_arc arc;
  gx_vec along, left, up; /* unit axes */
  double chord, sag;      /* metres along, and up */
} gx_hull;

typedef struct {
  double low, high;
} gx_range;

/* Sets the unit axes, from the ends and the chord. */
static inline void gx_hull_orient(const gx_space *space, gx_hull *hull) {
  const gx_vec step = gx_sub(hull->arc.end, hull->arc.start);
  hull->along = gx_scale(step, 1 / hull->chord);
  const gx_vec up = space->is_flat ? (gx_vec){0, 0, 1} : gx_upward(space, gx_add(hull->arc.start, hull->arc.end));
  hull->left = gx_unit(gx_cross(up, step));
  hull->up = gx_cross(hull->along, hull->left);
}

/* The hull that a bounded arc was taken from. */
static inline gx_hull gx_hull_around(const gx_space *space, const gx_arc *arc) {
  gx_hull hull = {.arc = *arc, .chord = gx_chord(arc->end, arc->start)};
  gx_hull_orient(space, &hull);
  hull.sag = gx_dot(arc->bulge, hull.up);
  return hull;
}

static inline bool gx_hull_is_bounded(const gx_hull *hull) { return hull->arc.stray < INFINITY; }

/* The extent of an arc along a unit axis, measured from origin. */
static inline gx_range gx_arc_range(const gx_arc *arc, gx_vec origin, gx_vec axis) {
  double start = gx_dot(gx_sub(arc->start, origin), axis), end = gx_dot(gx_sub(arc->end, origin), axis);
  double bulge = gx_dot(arc->bulge, axis);
  return (gx_range){gx_min(start, end) + gx_min(bulge, 0) - arc->stray,
                    gx_max(start, end) + gx_max(bulge, 0) + arc->stray};
}

static inline gx_range gx_box_range(const gx_space *space, const gx_box *box, gx_vec origin, gx_vec axis) {
  const double unit = 1 / space->units_per_metre;
  double centre = gx_dot(gx_sub(gx_scale(gx_box_centre(box), unit), origin), axis);
  double radius = gx_dot(gx_box_size(box), (gx_vec){fabs(axis.x), fabs(axis.y), fabs(axis.z)}) * unit / 2;
  return (gx_range){centre - radius, centre + radius};
}

static inline bool gx_range_misses(gx_range range, double low, double high, double margin) {
  return (range.low > high + margin) | (range.high < low - margin);
}

static inline gx_box gx_arc_box(const gx_space *space, const gx_arc *arc) {
  const gx_vec origin = {0, 0, 0};
  gx_range x = gx_arc_range(arc, origin, (gx_vec){1, 0, 0}), y = gx_arc_range(arc, origin, (gx_vec){0, 1, 0});
  gx_range z = gx_arc_range(arc, origin, (gx_vec){0, 0, 1});
  return gx_box_around(space, (gx_vec){x.low, y.low, z.low}, (gx_vec){x.high, y.high, z.high}, space->reach);
}

/* These are true only if the other thing is out of the edge's reach. */

static inline bool gx_hull_clears_sideways(const gx_hull *hull, const gx_arc *arc, double reach) {
  return gx_range_misses(gx_arc_range(arc, hull->arc.start, hull->left), 0, 0, hull->arc.stray + reach);
}

static inline bool gx_hull_clears_in_plane(const gx_hull *hull, const gx_arc *arc, double reach) {
  const double margin = hull->arc.stray + reach;
  const bool is_past_end = gx_range_misses(gx_arc_range(arc, hull->arc.start, hull->along), 0, hull->chord, margin);
  return is_past_end | gx_range_misses(gx_arc_range(arc, hull->arc.start, hull->up), 0, hull->sag, margin);
}

static inline bool gx_hull_clears_arc_by(const gx_hull *hull, const gx_arc *arc, double reach) {
  return gx_hull_clears_sideways(hull, arc, reach) || gx_hull_clears_in_plane(hull, arc, reach);
}

static inline bool gx_hull_clears_arc(const gx_space *space, const gx_hull *hull, const gx_arc *arc) {
  return gx_hull_clears_arc_by(hull, arc, space->reach);
}

/* Only meetings ask this, so near misses do not count. */
static inline bool gx_hull_clears_point(const gx_space *space, const gx_hull *hull, gx_vec point) {
  const gx_vec from_start = gx_sub(point, hull->arc.start);
  const double margin = hull->arc.stray + (space->reach - space->widening);
  return fabs(gx_dot(from_start, hull->left)) > margin ||
         fabs(gx_dot(from_start, hull->along) - hull->chord / 2) > hull->chord / 2 + margin ||
         gx_dot(from_start, hull->up) < -margin;
}

static inline bool gx_hull_clears_box(const gx_space *space, const gx_hull *hull, const gx_box *box) {
  return gx_range_misses(gx_box_range(space, box, hull->arc.start, hull->left), 0, 0, hull->arc.stray + space->reach);
}

#endif
