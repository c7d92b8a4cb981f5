/* A geodesic maps to a great circle on the auxiliary sphere, where latitude is the parametric one. With arc s from
 * the northward equator crossing, and stretch D = sqrt(1 + k2 sin^2 s):
 *
 *   distance / b = integral of D
 *   spread       = integral of D - 1/D, which gives the reduced length and the scales
 *   longitude    = chi - e2 / (1 - f) sin(alpha0) * integral of cos^2 s / ((1 + second_e2 sin^2 s) D)
 *   tan chi      = sin(alpha0) tan s / ((1 - f) D)
 *
 * This form of the longitude stays well conditioned next to a meridian. */
#include "geodesic/elliptic.h"

#include "geodesic/carlson.h"

#include <float.h>

/* Stands for the cosine of a pole's latitude, so that azimuths there keep their meaning. Its square is normal. */
static const double TINY = 1e-150;
/* Below this arc (radians) the locally fitted sphere errs by under f arc^2: less than rounding. */
static const double SPHERICAL_ARC = 1e-8;
/* Newton's method for the arc is quadratic with a constant under 1, so a step below this leaves under 1e-18. */
static const double ARC_STEP_TOLERANCE = 1e-9;
/* Latitudes below this (degrees; 1e-13 m on the Earth) are 0, which bounds the bisection next to the equator. */
static const double EQUATOR_DEGREES = 1e-18;
/* Newton needs about 5 steps. Bisection needs 53 more than the 66 binary orders down to EQUATOR_DEGREES. */
enum { MAX_ARC_STEPS = 12, MAX_NEWTON_STEPS = 24, MAX_AZIMUTH_STEPS = 160 };

static double stretch(double k2, gx_angle arc) { return sqrt(1 + k2 * arc.sin * arc.sin); }

static gx_angle parametric_latitude(const geox_ellipsoid *ellipsoid, double lat) {
  gx_angle geographic = gx_angle_from_degrees(lat);
  gx_angle beta = gx_angle_of((1 - ellipsoid->f) * geographic.sin, geographic.cos);
  beta.cos = gx_max(beta.cos, TINY);
  return beta;
}

/* The integrals from 0 to an arc with cos >= 0. The costly one, for longitude, is optional. */
static gx_integrals integrate(const geox_ellipsoid *ellipsoid, double k2, gx_angle arc, bool with_longitude) {
  double s = arc.sin, third_cube = s * s * s / 3;
  gx_carlson r =
      gx_carlson_integrals(arc.cos * arc.cos, 1 + k2 * s * s, 1, with_longitude ? 1 + ellipsoid->second_e2 * s * s : 0);
  double spread = k2 * third_cube * r.rd;
  return (gx_integrals){s * r.rf + spread, spread, s * r.rf - (1 + ellipsoid->second_e2) * third_cube * r.rj};
}

static gx_integrals wave(const geox_ellipsoid *ellipsoid, const gx_elliptic_line *line, gx_angle arc,
                         bool with_longitude) {
  if (arc.cos < 0) arc = (gx_angle){-arc.sin, -arc.cos};
  gx_integrals whole = integrate(ellipsoid, line->k2, arc, with_longitude);
  double radians = atan2(arc.sin, arc.cos);
  return (gx_integrals){whole.distance - line->rate.distance * radians, whole.spread - line->rate.spread * radians,
                        whole.longitude - line->rate.longitude * radians};
}

/* The integrals from the start to `end`, which lies `radians` of arc further on. */
static gx_integrals integrate_to(const geox_ellipsoid *ellipsoid, const gx_elliptic_line *line, gx_angle end,
                                 double radians, bool with_longitude) {
  gx_integrals at_end = wave(ellipsoid, line, end, with_longitude);
  return (gx_integrals){line->rate.distance * radians + (at_end.distance - line->start_wave.distance),
                        line->rate.spread * radians + (at_end.spread - line->start_wave.spread),
                        line->rate.longitude * radians + (at_end.longitude - line->start_wave.longitude)};
}

static gx_elliptic_line start_line(const geox_ellipsoid *ellipsoid, gx_angle beta, gx_angle azimuth) {
  gx_elliptic_line line = {.node_azimuth = {azimuth.sin * beta.cos, hypot(azimuth.cos, azimuth.sin * beta.sin)},
                           .start_arc = gx_angle_of(beta.sin, beta.cos * azimuth.cos)};
  line.k2 = ellipsoid->second_e2 * gx_square(line.node_azimuth.cos);
  gx_integrals quarter = integrate(ellipsoid, line.k2, (gx_angle){1, 0}, true);
  line.rate =
      (gx_integrals){quarter.distance / (GX_PI / 2), quarter.spread / (GX_PI / 2), quarter.longitude / (GX_PI / 2)};
  line.start_wave = wave(ellipsoid, &line, line.start_arc, true);
  return line;
}

static gx_angle chi_between(const geox_ellipsoid *ellipsoid, const gx_elliptic_line *line, gx_angle end) {
  gx_angle chi[2], arcs[2] = {line->start_arc, end};
  for (int i = 0; i < 2; i++)
    chi[i] = gx_angle_of(line->node_azimuth.sin * arcs[i].sin,
                         (1 - ellipsoid->f) * stretch(line->k2, arcs[i]) * arcs[i].cos);
  return gx_angle_sub(chi[1], chi[0]);
}

/* Radians by which the longitude falls behind chi. */
static double longitude_lag(const geox_ellipsoid *ellipsoid, const gx_elliptic_line *line, gx_integrals integrals) {
  return ellipsoid->e2 / (1 - ellipsoid->f) * line->node_azimuth.sin * integrals.longitude;
}

static gx_spread spread_to(const geox_ellipsoid *ellipsoid, const gx_elliptic_line *line, gx_angle end,
                           gx_integrals integrals) {
  gx_angle start = line->start_arc;
  double d1 = stretch(line->k2, start), d2 = stretch(line->k2, end), j = integrals.spread;
  double cos_arc = gx_angle_sub(end, start).cos;
  double growth = line->k2 * (end.sin - start.sin) * (end.sin + start.sin) / (d1 + d2);
  return (gx_spread){ellipsoid->b * (d2 * (start.cos * end.sin) - d1 * (start.sin * end.cos) - start.cos * end.cos * j),
                     cos_arc + (growth * end.sin - end.cos * j) * start.sin / d1,
                     cos_arc - (growth * start.sin - start.cos * j) * end.sin / d2};
}

void gx_elliptic_line_init(gx_geodesic_line *line) {
  line->elliptic = start_line(line->ellipsoid, parametric_latitude(line->ellipsoid, line->start.lat),
                              gx_angle_from_degrees(line->start.azi));
}

static double arc_for_distance(const geox_ellipsoid *ellipsoid, const gx_elliptic_line *line, double distance) {
  double target = distance / ellipsoid->b, radians = target / line->rate.distance;
  for (int i = 0; i < MAX_ARC_STEPS; i++) {
    gx_angle end = gx_angle_add(line->start_arc, gx_angle_from_radians(radians));
    double step = (target - integrate_to(ellipsoid, line, end, radians, false).distance) / stretch(line->k2, end);
    radians += step;
    if (fabs(step) < ARC_STEP_TOLERANCE) break;
  }
  return radians;
}

geox_geodesic gx_elliptic_position(const gx_geodesic_line *line, double distance, gx_spread *spread) {
  const geox_ellipsoid *ellipsoid = line->ellipsoid;
  const gx_elliptic_line *path = &line->elliptic;
  double radians = distance == 0 ? 0 : arc_for_distance(ellipsoid, path, distance);
  gx_angle node = path->node_azimuth, end = gx_angle_add(path->start_arc, gx_angle_from_radians(radians));
  if (node.sin == 0 && end.cos == 0) end.cos = TINY;
  gx_integrals integrals = integrate_to(ellipsoid, path, end, radians, true);
  if (spread) *spread = spread_to(ellipsoid, path, end, integrals);
  gx_angle turn =
      gx_angle_sub(chi_between(ellipsoid, path, end), gx_angle_from_radians(longitude_lag(ellipsoid, path, integrals)));
  return (geox_geodesic){gx_degrees(node.cos * end.sin, (1 - ellipsoid->f) * hypot(node.sin, node.cos * end.cos)),
                         remainder(remainder(line->start.lon, 360) + gx_degrees(turn.sin, turn.cos), 360),
                         gx_degrees(node.sin, node.cos * end.cos)};
}

/* An inverse problem turned so that point 1 is in the south and no nearer the equator than point 2, which lies to
 * its east. The geodesic then arrives heading north, and its start azimuth is in [0, 180]. */
typedef struct {
  const geox_ellipsoid *ellipsoid;
  gx_angle beta1, beta2, span;
  double span_degrees;
} inverse_problem;

/* A geodesic from point 1, followed to the latitude of point 2. */
typedef struct {
  gx_angle azi1, azi2;
  double length, overshoot; /* metres; radians of longitude past point 2 */
  gx_spread spread;
} shot;

static shot shoot(const inverse_problem *problem, gx_angle azi1) {
  const geox_ellipsoid *ellipsoid = problem->ellipsoid;
  gx_angle beta1 = problem->beta1, beta2 = problem->beta2;
  if (beta1.sin == 0 && azi1.cos == 0) azi1.cos = -TINY; /* leave the equator, so as to come back to it */
  gx_elliptic_line line = start_line(ellipsoid, beta1, azi1);
  /* cos^2 beta2 - cos^2 beta1, from whichever of sine and cosine is the smaller and so the more precise. */
  double widening = beta1.cos < -beta1.sin ? (beta2.cos - beta1.cos) * (beta2.cos + beta1.cos)
                                           : (beta1.sin - beta2.sin) * (beta1.sin + beta2.sin);
  double northing = sqrt(gx_max(0, gx_square(azi1.cos * beta1.cos) + widening));
  gx_angle end = gx_angle_of(beta2.sin, northing);
  gx_angle arc = gx_angle_sub(end, line.start_arc), chi = chi_between(ellipsoid, &line, end);
  gx_integrals integrals = integrate_to(ellipsoid, &line, end, atan2(gx_max(arc.sin, 0), arc.cos), true);
  gx_angle past = gx_angle_sub((gx_angle){gx_max(chi.sin, 0), chi.cos}, problem->span);
  return (shot){azi1, gx_angle_of(line.node_azimuth.sin, northing), gx_max(0, ellipsoid->b * integrals.distance),
                atan2(past.sin, past.cos) - longitude_lag(ellipsoid, &line, integrals),
                spread_to(ellipsoid, &line, end, integrals)};
}

/* The great circle on a sphere fitted at the mean latitude. Sets *arc to its radians. */
static shot spherical_shot(const inverse_problem *problem, double *arc) {
  const geox_ellipsoid *ellipsoid = problem->ellipsoid;
  gx_angle beta1 = problem->beta1, beta2 = problem->beta2;
  double scale = stretch(ellipsoid->second_e2, gx_angle_of(beta1.sin + beta2.sin, beta1.cos + beta2.cos));
  double span = problem->span_degrees * GX_DEGREE, fitted = span / ((1 - ellipsoid->f) * scale);
  double omega = fitted < GX_PI ? fitted : span;
  double versine = 2 * gx_square(sin(omega / 2)), rise = gx_angle_sub(beta2, beta1).sin;
  double east = beta2.cos * sin(omega), north = rise + beta2.cos * beta1.sin * versine;
  *arc = atan2(hypot(east, north), beta1.sin * beta2.sin + beta1.cos * beta2.cos * cos(omega));
  double length = ellipsoid->b * scale * *arc;
  return (shot){gx_angle_of(east, north), gx_angle_of(beta1.cos * sin(omega), rise - beta1.cos * beta2.sin * versine),
                length, 0, (gx_spread){length, 1, 1}};
}

static bool precedes(gx_angle a, gx_angle b) { return gx_angle_sub(b, a).sin > 0; }

/* The overshoot changes sign once between azimuths 0 and 180: Newton's method, kept inside a shrinking bracket. */
static shot aim(const inverse_problem *problem, gx_angle azimuth) {
  gx_angle low = {TINY, 1}, high = {TINY, -1};
  if (!(azimuth.sin > 0)) azimuth = (gx_angle){1, 0};
  shot trial = shoot(problem, azimuth);
  for (int step = 0; step < MAX_AZIMUTH_STEPS && fabs(trial.overshoot) > DBL_EPSILON / 2; step++) {
    *(trial.overshoot > 0 ? &high : &low) = azimuth;
    double turn =
        -trial.overshoot * problem->ellipsoid->a * trial.azi2.cos * problem->beta2.cos / trial.spread.reduced_length;
    gx_angle next = gx_angle_add(azimuth, gx_angle_from_radians(turn));
    bool newton = step < MAX_NEWTON_STEPS && fabs(turn) < GX_PI / 2 && precedes(low, next) && precedes(next, high);
    /* The overshoot is a sum of a few terms of order 1, so within 8 roundings one more step is all that can help. */
    bool at_rounding = fabs(trial.overshoot) <= 8 * DBL_EPSILON;
    if (!newton && at_rounding) break;
    azimuth = newton ? gx_angle_of(next.sin, next.cos) : gx_angle_of(low.sin + high.sin, low.cos + high.cos);
    shot closer = shoot(problem, azimuth);
    if (at_rounding) return fabs(closer.overshoot) < fabs(trial.overshoot) ? closer : trial;
    trial = closer;
  }
  return trial;
}

static shot solve(const inverse_problem *problem) {
  const geox_ellipsoid *ellipsoid = problem->ellipsoid;
  bool from_pole = problem->beta1.cos == TINY;
  if (from_pole || problem->span.sin == 0) {
    shot meridian = shoot(problem, problem->span);
    meridian.azi2 = (gx_angle){0, 1};
    /* On a prolate ellipsoid a meridian over the pole stops being shortest at its conjugate point. */
    if (from_pole || ellipsoid->f >= 0 || meridian.length < ellipsoid->a || meridian.spread.reduced_length >= 0)
      return meridian;
  }
  if (problem->beta1.sin == 0 && problem->span_degrees <= 180 * (1 - ellipsoid->f)) {
    double length = ellipsoid->a * problem->span_degrees * GX_DEGREE;
    gx_angle arc = gx_angle_from_radians(length / ellipsoid->b);
    return (shot){{1, 0}, {1, 0}, length, 0, {ellipsoid->b * arc.sin, arc.cos, arc.cos}};
  }
  double arc = 0;
  shot guess = spherical_shot(problem, &arc);
  return arc < SPHERICAL_ARC ? guess : aim(problem, guess.azi1);
}

gx_inverse gx_elliptic_inverse(const geox_ellipsoid *ellipsoid, geox_point from, geox_point to, gx_spread *spread) {
  if (fabs(from.lat) < EQUATOR_DEGREES) from.lat = 0;
  if (fabs(to.lat) < EQUATOR_DEGREES) to.lat = 0;
  bool swapped = fabs(from.lat) < fabs(to.lat);
  geox_point first = swapped ? to : from, second = swapped ? from : to;
  double span = gx_degrees_between(first.lon, second.lon);
  double east = span < 0 ? -1 : 1, north = first.lat < 0 ? 1 : -1;
  inverse_problem problem = {ellipsoid, parametric_latitude(ellipsoid, north * first.lat),
                             parametric_latitude(ellipsoid, north * second.lat), gx_angle_from_degrees(fabs(span)),
                             fabs(span)};
  shot path = solve(&problem);
  if (swapped) {
    path = (shot){path.azi2, path.azi1, path.length, 0,
                  (gx_spread){path.spread.reduced_length, path.spread.scale_21, path.spread.scale_12}};
    east = -east;
    north = -north;
  }
  if (spread) *spread = path.spread;
  return (gx_inverse){path.length, gx_degrees(east * path.azi1.sin, north * path.azi1.cos),
                      gx_degrees(east * path.azi2.sin, north * path.azi2.cos)};
}
