#include "geodesic/basic.h"

/* The paper's criterion, 2^(-52 * 3/4) half circuits: quadratic convergence then leaves less than rounding. */
static const double CONVERGED = 0x1p-39;
/* About 3 steps are usual. At grazing angles the steps can stay at the level of noise, where any of them will do. */
enum { MAX_BASIC_STEPS = 60, MAX_CONJUGATE_STEPS = 30 };

/* The correction from the spherical triangle with base `arc` and the angles mu_x and mu_y, in radians of arc. */
static gx_hit triangle_step(double arc, gx_angle mu_x, gx_angle mu_y, double sin_between) {
  if (sin_between < 0) {
    mu_x.sin = -mu_x.sin;
    mu_y.sin = -mu_y.sin;
  }
  /* The paper's denominators with cos(arc) = 1 - versine, which does not cancel at grazing angles. */
  double versine = 2 * gx_square(sin(arc / 2)), opening = fabs(sin_between);
  return (gx_hit){atan2(mu_y.sin * sin(arc), opening - mu_y.sin * mu_x.cos * versine),
                  atan2(mu_x.sin * sin(arc), opening + mu_x.sin * mu_y.cos * versine), 0};
}

/* h(S) - S in the paper, in radians of arc. */
static gx_hit improvement(gx_pair *pair, gx_hit at) {
  const geox_ellipsoid *ellipsoid = pair->x->ellipsoid;
  geox_geodesic on_x = gx_geodesic_line_position(pair->x, at.x, NULL),
                on_y = gx_geodesic_line_position(pair->y, at.y, NULL);
  gx_inverse base = gx_solve_inverse(ellipsoid, gx_point_of(on_x), gx_point_of(on_y), NULL);
  pair->inverse_solutions++;
  double arc = base.length / ellipsoid->authalic_radius;
  double turn_x = gx_degrees_between(on_x.azi, base.azi1), turn_y = gx_degrees_between(on_y.azi, base.azi2);
  gx_angle mu_x = gx_angle_from_degrees(turn_x), mu_y = gx_angle_from_degrees(turn_y);
  gx_angle between = gx_angle_from_degrees(turn_y - turn_x);

  /* The paper allows 3 roundings in each angle. That misses most oblique coincident geodesics, because a short base
   * has a noisy azimuth and errors grow along the lines. So test the sideways gap and the angle between the lines. */
  double noise = GX_SOLVER_NOISE * (1 + (fabs(at.x) + fabs(at.y)) / gx_half_circuit(ellipsoid));
  if (fabs(between.sin) <= noise && fabs(mu_x.sin) * gx_min(arc, 1) <= noise) {
    int coincidence = between.cos > 0 ? 1 : -1;
    double half = arc * mu_x.cos / 2;
    return (gx_hit){half, -coincidence * half, coincidence};
  }
  if (arc <= 3 * DBL_EPSILON) return (gx_hit){0, 0, 0};
  return triangle_step(arc, mu_x, mu_y, between.sin);
}

gx_hit gx_basic(gx_pair *pair, gx_hit start) {
  const geox_ellipsoid *ellipsoid = pair->x->ellipsoid;
  gx_hit at = start;
  pair->basic_runs++;
  for (int i = 0; i < MAX_BASIC_STEPS; i++) {
    gx_hit step = improvement(pair, at);
    double dx = step.x * ellipsoid->authalic_radius, dy = step.y * ellipsoid->authalic_radius;
    at = (gx_hit){at.x + dx, at.y + dy, step.coincidence};
    double resolution = 4 * DBL_EPSILON * (fabs(at.x) + fabs(at.y));
    if (step.coincidence || fabs(dx) + fabs(dy) <= CONVERGED * gx_half_circuit(ellipsoid) + resolution) break;
  }
  return at;
}

gx_hit gx_centre_coincident(gx_hit hit, gx_hit origin) {
  if (!hit.coincidence) return hit;
  double slide = ((origin.x - hit.x) + hit.coincidence * (origin.y - hit.y)) / 2;
  return (gx_hit){hit.x + slide, hit.y + hit.coincidence * slide, hit.coincidence};
}

/* Newton's method on the reduced length from that point, whose derivative is M21. */
double gx_next_conjugate(const gx_geodesic_line *line, double from, int direction) {
  const double half_circuit = gx_half_circuit(line->ellipsoid);
  gx_geodesic_line rebased;
  gx_geodesic_line_init(&rebased, line->ellipsoid, gx_geodesic_line_position(line, from, NULL));
  double distance = direction * half_circuit;
  for (int i = 0; i < MAX_CONJUGATE_STEPS; i++) {
    gx_spread spread;
    gx_geodesic_line_position(&rebased, distance, &spread);
    double step = gx_clamp(-spread.reduced_length / spread.scale_21, -half_circuit / 8, half_circuit / 8);
    distance += step;
    if (fabs(step) <= CONVERGED * half_circuit) break;
  }
  return from + distance;
}
