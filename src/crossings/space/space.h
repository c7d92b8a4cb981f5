/* The ellipsoid as a surface in Earth-centred x, y, z, which has no pole and no antimeridian. */
#ifndef GX_SPACE_H
#define GX_SPACE_H

#include "geodesic/solver.h"

#include <float.h>

#define GX_ALWAYS_INLINE static inline __attribute__((always_inline))

typedef struct {
  const geox_ellipsoid *ellipsoid;
  double a, e2, axis_ratio2; /* axis_ratio2 is a^2 / b^2 */
  double curvature, torsion; /* the greatest of any geodesic, per metre */
  double degree_bend;        /* a bound on any second derivative by latitude and longitude; metres */
  double tolerance;          /* a vertex this near an edge is on it; metres */
  double snap;               /* metres */
  double snap_reach;         /* no vertex further than this from an edge is on it or snaps to it; metres */
  double reach;              /* nothing further than this from an edge matters to it; in the units of bounds */
  double horizon;            /* a question may look up boxes that it widens by this much; in the units of bounds */
  double short_chord;        /* up to this, an edge needs no geodesic solved; metres */
  double units_per_metre;    /* of a box */
  /* Bounds are in metres round the centre of the body, unless all edges are straight on one map. They are then flat:
   * in that map's units, round `middle`. */
  bool is_flat;
  geox_point middle;
  bool map_repeats; /* the lines may go round the globe on their projection */
  bool is_plane;    /* there is no body, and a point's x, y, z are its x, y and 0 */
} gx_space;

/* The least tolerance: 1 micrometre. */
static const double GX_LEAST_TOLERANCE = 1e-6;
/* No tolerance is under this part of the greatest coordinate: four times the solver's own error. That is over the least
 * tolerance only on bodies over 70,000 km. */
static const double GX_RELATIVE_TOLERANCE = 64 * DBL_EPSILON;

static inline gx_space gx_space_with(const geox_ellipsoid *ellipsoid, double tolerance, double snap) {
  tolerance = gx_max(gx_max(tolerance, GX_LEAST_TOLERANCE), GX_RELATIVE_TOLERANCE * ellipsoid->a);
  return (gx_space){.ellipsoid = ellipsoid,
                    .a = ellipsoid->a,
                    .e2 = ellipsoid->e2,
                    .axis_ratio2 = 1 + ellipsoid->second_e2,
                    .curvature = ellipsoid->max_curvature,
                    .torsion = ellipsoid->max_torsion,
                    .degree_bend =
                        gx_max(ellipsoid->a * ellipsoid->a / ellipsoid->b, ellipsoid->b * ellipsoid->b / ellipsoid->a) *
                        (1 + 1.5 * gx_max(fabs(ellipsoid->e2), fabs(ellipsoid->second_e2))),
                    .tolerance = tolerance,
                    .snap = snap,
                    /* The second tolerance covers all rounding in the tests that use this. */
                    .snap_reach = gx_max(snap, tolerance) + tolerance,
                    .reach = gx_max(snap, tolerance) + tolerance,
                    /* A cubic leaves out 5/384 turn^4 of the radius, all but e2 of it vertical. A turn of 1/2000
                     * makes that 4 roundings: 5 nm, for 3.2 km on the Earth. */
                    .short_chord = 1 / (2000 * ellipsoid->max_curvature),
                    /* 32-bit boxes then span twice the body, in steps of 6 mm on the Earth. */
                    .units_per_metre = 0x1p30 / gx_max(ellipsoid->a, ellipsoid->b)};
}

static inline gx_space gx_space_of(const geox_ellipsoid *ellipsoid, double snap) {
  return gx_space_with(ellipsoid, 0, snap);
}

/* For |x| < 2^51: adding 1.5 * 2^52 leaves no bits for a fraction. */
GX_ALWAYS_INLINE double gx_round(double x) { return (x + 0x1.8p52) - 0x1.8p52; }

/* Sine and cosine for |degrees| <= 720, with no branch or call, so that loops over it become vector code that gives
 * the same bits as scalar code. Within 45 degrees of an axis the Taylor terms left out are under 3e-18. */
GX_ALWAYS_INLINE gx_angle gx_sincos(double degrees) {
  double quadrant = gx_round(degrees * (1.0 / 90));
  double r = (degrees - 90 * quadrant) * GX_DEGREE, u = r * r, u2 = u * u, u4 = u2 * u2;
  double s = r + r * u *
                     (((-1.0 / 6 + u * (1.0 / 120)) + u2 * (-1.0 / 5040 + u * (1.0 / 362880))) +
                      u4 * ((-1.0 / 39916800 + u * (1.0 / 6227020800)) +
                            u2 * (-1.0 / 1307674368000 + u * (1.0 / 355687428096000))));
  double c =
      1 +
      u * (((-1.0 / 2 + u * (1.0 / 24)) + u2 * (-1.0 / 720 + u * (1.0 / 40320))) +
           u4 * ((-1.0 / 3628800 + u * (1.0 / 479001600)) + u2 * (-1.0 / 87178291200 + u * (1.0 / 20922789888000))));
  double turns = quadrant - 4 * gx_round(quadrant / 4); /* -2 to 2 */
  return gx_angle_add((gx_angle){s, c}, (gx_angle){turns * (2 - fabs(turns)), 1 - fabs(turns)});
}

GX_ALWAYS_INLINE gx_vec gx_to_xyz(const gx_space *space, geox_point point) {
  gx_angle lat = gx_sincos(point.lat), lon = gx_sincos(point.lon);
  double prime_vertical = space->a / sqrt(1 - space->e2 * lat.sin * lat.sin), from_axis = prime_vertical * lat.cos;
  return (gx_vec){from_axis * lon.cos, from_axis * lon.sin, prime_vertical * (1 - space->e2) * lat.sin};
}

/* Along the outward normal, but not of unit length. */
GX_ALWAYS_INLINE gx_vec gx_upward(const gx_space *space, gx_vec at) {
  return (gx_vec){at.x, at.y, at.z * space->axis_ratio2};
}

static inline geox_point gx_from_xyz(const gx_space *space, gx_vec at) {
  return (geox_point){gx_degrees(at.z * space->axis_ratio2, sqrt(at.x * at.x + at.y * at.y)), gx_degrees(at.y, at.x)};
}

/* These three hold in a plane too. */

static inline gx_vec gx_position_of(const gx_space *space, geox_point point) {
  return space->is_plane ? (gx_vec){point.lon, point.lat, 0} : gx_to_xyz(space, point);
}

static inline geox_point gx_point_at(const gx_space *space, gx_vec at) {
  return space->is_plane ? (geox_point){at.y, at.x} : gx_from_xyz(space, at);
}

static inline gx_vec gx_normal_at(const gx_space *space, gx_vec at) {
  return space->is_plane ? (gx_vec){0, 0, 1} : gx_upward(space, at);
}

typedef struct {
  gx_vec east, north;
} gx_compass;

static inline gx_compass gx_compass_at(geox_point point) {
  gx_angle lat = gx_sincos(point.lat), lon = gx_sincos(point.lon);
  return (gx_compass){{-lon.sin, lon.cos, 0}, {-lat.sin * lon.cos, -lat.sin * lon.sin, lat.cos}};
}

/* The length of a short edge: its chord, plus chord^3 curvature^2 / 24. The next term is under 1e-12 m. */
GX_ALWAYS_INLINE double gx_short_length(const gx_space *space, gx_vec start, gx_vec end) {
  gx_vec step = gx_sub(end, start), normal = gx_upward(space, gx_add(start, end));
  double chord2 = gx_dot(step, step), bend = gx_dot(step, gx_upward(space, step));
  return sqrt(chord2) * (1 + bend * bend / (6 * gx_dot(normal, normal) * chord2 + DBL_MIN));
}

#endif
