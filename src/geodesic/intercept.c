#include "geodesic/intercept.h"

#include "geodesic/basic.h"

/* The iteration is quadratic and takes about 4 steps. Bisecting a piece down to noise takes 46. */
enum { MAX_FREE_STEPS = 10, MAX_BRACKETED_STEPS = 60, PIECES_PER_HALF_CIRCUIT = 32 };

static gx_foot look_from(const gx_geodesic_line *line, double along, geox_point target) {
  gx_foot foot = {.along = along, .position = gx_geodesic_line_position(line, along, NULL)};
  gx_inverse path = gx_solve_inverse(line->ellipsoid, gx_point_of(foot.position), target, &foot.spread);
  foot.distance = path.length;
  foot.bearing = gx_angle_from_degrees(gx_degrees_between(foot.position.azi, path.azi1));
  return foot;
}

static double spherical_step(const gx_geodesic_line *line, const gx_foot *foot) {
  double radius = line->ellipsoid->authalic_radius, arc = foot->distance / radius;
  return radius * atan2(sin(arc) * foot->bearing.cos, cos(arc));
}

/* The paper's quadratic step. NaN where the distance is not convex, since it would then head for a maximum. */
static double quadratic_step(const gx_foot *foot) {
  double m = foot->spread.reduced_length;
  if (foot->distance == 0 || m == 0) return 0;
  double convexity =
      m / foot->distance * gx_square(foot->bearing.cos) + foot->spread.scale_12 * gx_square(foot->bearing.sin);
  return convexity > 0 ? m * foot->bearing.cos / convexity : NAN;
}

static bool is_negligible(const gx_geodesic_line *line, double step) {
  return fabs(step) <= GX_SOLVER_NOISE * line->ellipsoid->a;
}

/* True if it reaches a foot within t1 / 4. A ball of twice that radius is convex, so no rival is nearby. */
static bool iterate(const gx_geodesic_line *line, geox_point target, double from, gx_foot *foot) {
  *foot = look_from(line, from, target);
  double step = spherical_step(line, foot);
  for (int i = 0; i < MAX_FREE_STEPS && fabs(step) <= gx_half_circuit(line->ellipsoid); i++) {
    *foot = look_from(line, foot->along + step, target);
    if (i > 0 && is_negligible(line, step)) return foot->distance < line->ellipsoid->spacing.half_min_spacing / 4;
    step = quadratic_step(foot);
  }
  return false;
}

/* The minimum between a point that has the target ahead and one that has it behind. */
static gx_foot close_in(const gx_geodesic_line *line, geox_point target, gx_foot foot, double high) {
  double low = foot.along;
  for (int i = 0; i < MAX_BRACKETED_STEPS; i++) {
    double next = foot.along + quadratic_step(&foot);
    if (!(next >= low && next <= high)) next = (low + high) / 2;
    bool settled = is_negligible(line, next - foot.along);
    foot = look_from(line, next, target);
    if (settled) break;
    *(foot.bearing.cos > 0 ? &low : &high) = next;
  }
  return foot;
}

/* For far targets, where the distance can have several shallow minima: tries both ends and every piece. */
static gx_foot scan(const gx_geodesic_line *line, geox_point target, double from, double to) {
  int pieces = 1 + (int)((to - from) / gx_half_circuit(line->ellipsoid) * PIECES_PER_HALF_CIRCUIT);
  gx_foot previous = look_from(line, from, target), best = previous;
  for (int i = 1; i <= pieces; i++) {
    gx_foot next = look_from(line, i == pieces ? to : from + (to - from) * i / pieces, target);
    if (next.distance < best.distance) best = next;
    if (previous.bearing.cos > 0 && next.bearing.cos < 0) {
      gx_foot inside = close_in(line, target, previous, next.along);
      if (inside.distance <= best.distance) best = inside;
    }
    previous = next;
  }
  return best;
}

gx_foot gx_foot_near(const gx_geodesic_line *line, geox_point target, double around) {
  gx_foot foot;
  if (iterate(line, target, around, &foot)) return foot;
  double half_circuit = gx_half_circuit(line->ellipsoid);
  foot = scan(line, target, around - half_circuit, around + half_circuit);
  /* An end of the circuit is no foot: follow the slope a little further, to the real one. */
  if (fabs(foot.along - around) < half_circuit * (1 - GX_SOLVER_NOISE)) return foot;
  return scan(line, target, foot.along - half_circuit / 2, foot.along + half_circuit / 2);
}

gx_foot gx_foot_within(const gx_geodesic_line *line, geox_point target, double length) {
  gx_foot foot;
  if (iterate(line, target, length / 2, &foot) && foot.along >= 0 && foot.along <= length) return foot;
  return scan(line, target, 0, length);
}
