/* A geodesic as a polynomial in x, y, z: as exact as the geodesic solver, and far cheaper to evaluate. */
#ifndef GX_GEODESIC_CURVE_H
#define GX_GEODESIC_CURVE_H

#include "crossings/edge/geodesic/bound.h"
#include "crossings/edge/terms.h"

enum { GX_MAX_DEGREE = 32 };

/* The parameter t runs from -1 to 1, in proportion to distance. Positions are relative to the edge's start. */
typedef struct {
  double length;
  double max_t; /* it still follows the geodesic this far out */
  int degree;   /* 0 if no polynomial is vouched for: use the solver */
  gx_vec terms[GX_MAX_DEGREE + 1];
} gx_curve;

/* For a chord up to space->short_chord. */
void gx_curve_short(const gx_space *space, gx_vec start, gx_vec end, gx_curve *curve);
/* For any other. Always sets the length. */
void gx_curve_fit(const gx_space *space, const gx_oriented_box *obb, const geox_point ends[2], gx_curve *curve);

static inline gx_motion gx_curve_at(const gx_curve *curve, double t) {
  gx_motion at = {curve->terms[curve->degree], {0, 0, 0}};
  for (int k = curve->degree - 1; k >= 0; k--) {
    at.velocity = gx_add(gx_scale(at.velocity, t), at.position);
    at.position = gx_add(gx_scale(at.position, t), curve->terms[k]);
  }
  return at;
}

/* Two at once, with the same bits. Each step waits for the one before, so the two chains fill each other's gaps. */
static inline void gx_curves_at(const gx_curve *one, double s, const gx_curve *other, double t, gx_motion at[2]) {
  typedef double pair __attribute__((vector_size(2 * sizeof(double))));
  const int degree = one->degree > other->degree ? one->degree : other->degree;
  const pair where = {s, t};
  pair position[3] = {{0}}, velocity[3] = {{0}};
  for (int k = degree; k >= 0; k--) {
    const gx_vec a = k <= one->degree ? one->terms[k] : (gx_vec){0},
                 b = k <= other->degree ? other->terms[k] : (gx_vec){0};
    const pair terms[3] = {{a.x, b.x}, {a.y, b.y}, {a.z, b.z}};
    for (int axis = 0; axis < 3; axis++) {
      velocity[axis] = velocity[axis] * where + position[axis];
      position[axis] = position[axis] * where + terms[axis];
    }
  }
  for (int i = 0; i < 2; i++)
    at[i] =
        (gx_motion){{position[0][i], position[1][i], position[2][i]}, {velocity[0][i], velocity[1][i], velocity[2][i]}};
}

#endif
