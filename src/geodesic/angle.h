/* Angles held as sine and cosine, which keeps full precision near every multiple of 90 degrees. */
#ifndef GX_ANGLE_H
#define GX_ANGLE_H

#include "base/vector.h"

typedef struct {
  double sin, cos;
} gx_angle;

/* Exact at multiples of 90. */
static inline gx_angle gx_angle_from_degrees(double degrees) {
  int quadrant = 0;
  double rest = remquo(degrees, 90, &quadrant) * GX_DEGREE;
  double s = sin(rest), c = cos(rest);
  switch ((unsigned)quadrant & 3U) {
  case 0:
    return (gx_angle){s, c};
  case 1:
    return (gx_angle){c, 0 - s};
  case 2:
    return (gx_angle){0 - s, -c};
  default:
    return (gx_angle){-c, s + 0};
  }
}

/* atan2 in degrees, taken from the nearest axis so that only the last addition rounds coarsely. */
static inline double gx_degrees(double y, double x) {
  /* No branch on the octant, which would be guessed wrong half the time. */
  const bool is_steep = fabs(y) > fabs(x), is_behind = x < 0;
  const double sides[] = {y, x}, greater = gx_max(fabs(x), fabs(y));
  const double from_axis = greater == 0 ? 0 : atan(sides[is_steep] / greater) / GX_DEGREE;
  const double by_axis[] = {from_axis, copysign(180, y) - from_axis, copysign(90 - from_axis, y)};
  return by_axis[2 * is_steep + (is_behind & !is_steep)];
}

static inline gx_angle gx_angle_of(double y, double x) {
  double length = hypot(y, x);
  return length > 0 ? (gx_angle){y / length, x / length} : (gx_angle){0, 1};
}

static inline gx_angle gx_angle_add(gx_angle a, gx_angle b) {
  return (gx_angle){a.sin * b.cos + a.cos * b.sin, a.cos * b.cos - a.sin * b.sin};
}

static inline gx_angle gx_angle_sub(gx_angle a, gx_angle b) { return gx_angle_add(a, (gx_angle){-b.sin, b.cos}); }

static inline gx_angle gx_angle_from_radians(double radians) { return (gx_angle){sin(radians), cos(radians)}; }

/* to - from, in [-180, 180]. */
static inline double gx_degrees_between(double from, double to) {
  return remainder(remainder(to, 360) - remainder(from, 360), 360);
}

#endif
