/* A thin oriented box that is sure to hold a geodesic, made from its two ends alone. */
#ifndef GX_HULL_H
#define GX_HULL_H

#include "crossings/box.h"

/* The geodesic is within `stray` metres of the rectangle that the chord sweeps when moved by `bulge`. */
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

/* In radians at the greatest curvature, a chord of 1.92 is a turn of 2.6: 16,400 km on the Earth. */
static const double GX_MAX_BOUNDED_CHORD = 1.92;

/* With curvature at most k, length L is at most (2/k) asin(k chord / 2), and the sag at most k L^2 / 8.
 *
 * The plane holds the chord and the mean normal. The distance g from it obeys g'' + k^2 g = -k w, where w sums the
 * torsion t. Steady torsion gives at most k t L^3 / 125; its change along the edge adds under 1/236, and the unequal
 * weight of the two normals under 1/128: 1/50 in all, taken as 1/40. The k^2 g term magnifies that by at most
 * 1 / (1 - (k L / pi)^2). On the Earth this is 2 nm at 1 km, 2 mm at 100 km and 2 m at 1,000 km. */
static inline gx_hull gx_hull_of(const gx_space *space, gx_vec start, gx_vec end) {
  gx_hull hull = {.arc = {start, end, {0, 0, 0}, INFINITY}};
  gx_vec step = gx_sub(end, start);
  hull.chord = gx_norm(step);
  double bent = hull.chord * space->curvature, x2 = bent * bent / 4;
  if (bent > GX_MAX_BOUNDED_CHORD) return hull;
  double length = hull.chord * (1 + x2 * (1.0 / 6 + x2 / 4)); /* asin(x) / x is less, for x up to 0.96 */
  double turn = length * space->curvature;
  hull.along = gx_scale(step, 1 / hull.chord);
  hull.left = gx_unit(gx_cross(gx_upward(space, gx_add(start, end)), step));
  hull.up = gx_cross(hull.along, hull.left);
  hull.sag = turn * length / 8;
  hull.arc.bulge = gx_scale(hull.up, hull.sag);
  hull.arc.stray = turn * space->torsion * length * length / (40 - turn * turn * (40 / (GX_PI * GX_PI)));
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

/* These three are true only if the other thing is out of the geodesic's reach. */

static inline bool gx_hull_clears_arc(const gx_space *space, const gx_hull *hull, const gx_arc *arc) {
  const gx_vec origin = hull->arc.start;
  const double margin = hull->arc.stray + space->reach;
  return gx_range_misses(gx_arc_range(arc, origin, hull->left), 0, 0, margin) ||
         gx_range_misses(gx_arc_range(arc, origin, hull->along), 0, hull->chord, margin) ||
         gx_range_misses(gx_arc_range(arc, origin, hull->up), 0, hull->sag, margin);
}

static inline bool gx_hull_clears_point(const gx_space *space, const gx_hull *hull, gx_vec point) {
  const gx_vec from_start = gx_sub(point, hull->arc.start);
  const double margin = hull->arc.stray + space->reach;
  return fabs(gx_dot(from_start, hull->left)) > margin ||
         fabs(gx_dot(from_start, hull->along) - hull->chord / 2) > hull->chord / 2 + margin ||
         gx_dot(from_start, hull->up) < -margin;
}

static inline bool gx_hull_clears_box(const gx_space *space, const gx_hull *hull, const gx_box *box) {
  return gx_range_misses(gx_box_range(space, box, hull->arc.start, hull->left), 0, 0, hull->arc.stray + space->reach);
}

/* No shortest geodesic turns by more than 4.5, so each quarter of one is bounded. */
enum { GX_MAX_PIECES = 4 };

/* Bounded hulls that together hold the edge between two points. Returns how many. */
int gx_hull_pieces(const gx_space *space, const geox_point ends[2], gx_hull pieces[GX_MAX_PIECES]);

#endif
