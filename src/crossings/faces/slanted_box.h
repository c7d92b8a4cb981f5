/* A rectangle on the sheet at any angle. It tells apart long segments that lie side by side, whose boxes overlap. */
#ifndef GX_SLANTED_BOX_H
#define GX_SLANTED_BOX_H

#include "crossings/faces/sheet.h"

/* Of each pair of numbers, the first is along the axis and the second across it, to the left. */
typedef struct {
  geox_point axis; /* of length 1 */
  double middle[2], half_size[2];
} gx_slanted_box;

static inline double gx_slanted_coordinate(geox_point axis, geox_point point, bool is_across) {
  return is_across ? gx_step_cross(axis, point) : gx_step_dot(axis, point);
}

/* Whether `other` is wholly beyond one of the sides of `box`. */
static inline bool gx_is_beyond_a_side(const gx_slanted_box *box, const gx_slanted_box *other) {
  const double cosine = gx_step_dot(box->axis, other->axis), sine = gx_step_cross(box->axis, other->axis);
  const double along = cosine * other->middle[0] - sine * other->middle[1] - box->middle[0];
  const double across = sine * other->middle[0] + cosine * other->middle[1] - box->middle[1];
  return fabs(across) > box->half_size[1] + fabs(sine) * other->half_size[0] + fabs(cosine) * other->half_size[1] ||
         fabs(along) > box->half_size[0] + fabs(cosine) * other->half_size[0] + fabs(sine) * other->half_size[1];
}

static inline bool gx_slanted_boxes_meet(const gx_slanted_box *a, const gx_slanted_box *b) {
  return !gx_is_beyond_a_side(a, b) && !gx_is_beyond_a_side(b, a);
}

/* The height at which a ray straight up from a point enters the box, or INFINITY if it misses. */
static inline double gx_height_of_entry(const gx_slanted_box *box, geox_point from) {
  double enters = 0, leaves = INFINITY;
  for (int i = 0; i < 2; i++) {
    const double rate = gx_slanted_coordinate(box->axis, (geox_point){.lat = 1}, i);
    const double gap = box->middle[i] - gx_slanted_coordinate(box->axis, from, i);
    if (rate == 0 && fabs(gap) > box->half_size[i]) return INFINITY;
    if (rate == 0) continue;
    const double half = copysign(box->half_size[i], rate);
    enters = gx_max(enters, (gap - half) / rate);
    leaves = gx_min(leaves, (gap + half) / rate);
  }
  return enters <= leaves ? from.lat + enters : INFINITY;
}

#endif
