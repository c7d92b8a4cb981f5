#include "crossings/edge/geodesic/curve.h"

#include "base/array.h"

#include <float.h>

/* Beyond t = 1 a polynomial of degree 32 magnifies its error by cosh(32 sqrt(2 (t - 1))): 2.2 here. */
static const double FITTED_MAX_T = 1.001;
/* A fit is taken once its last two Chebyshev terms are down to the noise in the samples, 8 nm on the Earth. Terms fall
 * faster than any geometric series, so those left out are smaller still. Radians. */
static const double SETTLED_TERM = 6 * DBL_EPSILON;

/* The degrees tried, each from the turn (radians) at which the one before stops being enough on the Earth. */
static const struct {
  double from_turn;
  int degree;
} STAGES[] = {{0, 6}, {0.008, 8}, {0.06, 10}, {0.18, 12}, {0.36, 16}, {0.9, 20}, {1.5, 26}, {2.4, GX_MAX_DEGREE}};

/* A geodesic accelerates straight down, by the surface's curvature in its direction. */
static gx_vec acceleration(const gx_space *space, gx_vec at, gx_vec along) {
  gx_vec normal = gx_upward(space, at);
  double inverse_normal2 = 1 / gx_dot(normal, normal);
  gx_vec level = gx_sub(along, gx_scale(normal, gx_dot(along, normal) * inverse_normal2));
  return gx_scale(normal, -gx_dot(level, gx_upward(space, level)) * inverse_normal2 / gx_dot(level, level));
}

/* The cubic through both ends with the right acceleration at each. */
void gx_curve_short(const gx_space *space, gx_vec start, gx_vec end, gx_curve *curve) {
  const gx_vec half = gx_scale(gx_sub(end, start), 0.5), along = gx_unit(gx_sub(end, start));
  gx_vec first = acceleration(space, start, along), last = acceleration(space, end, along);
  curve->length = gx_short_length(space, start, end);
  /* The ends fix the curve between them; a quarter of short_chord further on, it is still within a nanometre of the
   * geodesic that has the same direction. */
  curve->max_t = FITTED_MAX_T + gx_max(0, space->short_chord / (4 * curve->length) - 1);
  curve->degree = 3;
  curve->terms[2] = gx_scale(gx_add(first, last), gx_square(curve->length) / 16);
  curve->terms[3] = gx_scale(gx_sub(last, first), gx_square(curve->length) / 48);
  curve->terms[0] = gx_sub(half, curve->terms[2]);
  curve->terms[1] = gx_sub(half, curve->terms[3]);
}

/* The Chebyshev series through degree + 1 samples, of which the outer two are the edge's own vertices. */
static void sample(const gx_space *space, const gx_oriented_box *obb, const gx_geodesic_line *line, double length,
                   int degree, gx_vec *series) {
  double cosines[2 * GX_MAX_DEGREE] = {0};
  for (int j = 0; j < 2 * degree; j++) cosines[j] = gx_sincos(180.0 * j / degree).cos;
  /* The chord is taken out first, so that the sums round at the size of the bulge. */
  const gx_vec half = gx_scale(gx_sub(obb->arc.end, obb->arc.start), 0.5);
  for (int k = 0; k <= degree; k++) series[k] = (gx_vec){0, 0, 0};
  for (int j = 1; j < degree; j++) {
    gx_vec at = gx_to_xyz(space, gx_point_of(gx_geodesic_line_position(line, length * (1 + cosines[j]) / 2, NULL)));
    gx_vec bulge = gx_sub(gx_sub(at, obb->arc.start), gx_scale(half, 1 + cosines[j]));
    for (int k = 0, phase = 0; k <= degree; k++, phase += j) {
      if (phase >= 2 * degree) phase -= 2 * degree;
      series[k] = gx_add(series[k], gx_scale(bulge, cosines[phase]));
    }
  }
  for (int k = 0; k <= degree; k++) series[k] = gx_scale(series[k], (k == 0 || k == degree ? 1.0 : 2.0) / degree);
  series[0] = gx_add(series[0], half);
  series[1] = gx_add(series[1], half);
}

/* By T(k+1) = 2 t T(k) - T(k-1). The terms fall so fast that this loses nothing. */
static void to_powers(const gx_vec *series, gx_curve *curve) {
  double rows[2][GX_MAX_DEGREE + 2] = {{1}, {0, 1}};
  for (int k = 0; k <= curve->degree; k++) curve->terms[k] = (gx_vec){0, 0, 0};
  for (int k = 0; k <= curve->degree; k++) {
    double *now = rows[k % 2];
    const double *before = rows[1 - k % 2];
    for (int j = k; j >= 0; j -= 2) {
      if (k >= 2) now[j] = (j ? 2 * before[j - 1] : 0) - now[j];
      curve->terms[j] = gx_add(curve->terms[j], gx_scale(series[k], now[j]));
    }
  }
}

void gx_curve_fit(const gx_space *space, const gx_oriented_box *obb, const geox_point ends[2], gx_curve *curve) {
  gx_geodesic_line line;
  curve->length = gx_geodesic_line_through(&line, space->ellipsoid, (geox_segment){ends[0], ends[1]});
  curve->max_t = FITTED_MAX_T;
  curve->degree = 0;
  if (!gx_obb_is_bounded(obb)) return;
  size_t stage = 0;
  while (stage + 1 < GX_COUNT(STAGES) && curve->length * space->curvature >= STAGES[stage + 1].from_turn) stage++;
  for (; stage < GX_COUNT(STAGES); stage++) {
    const int degree = STAGES[stage].degree;
    gx_vec series[GX_MAX_DEGREE + 1] = {{0, 0, 0}};
    sample(space, obb, &line, curve->length, degree, series);
    if (gx_max(gx_norm(series[degree]), gx_norm(series[degree - 1])) > SETTLED_TERM * space->a) continue;
    curve->degree = degree;
    to_powers(series, curve);
    return;
  }
}
