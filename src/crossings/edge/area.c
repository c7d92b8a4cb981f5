#include "crossings/edge/area.h"

/* A part's turn is its length over its distance from the axis, or its change of velocity over its speed if that is
 * more. The integrands have no singularity within 2 / turn half-lengths, so n of Gauss's points err by about
 * (turn / 4)^2n of the length squared: under 1e-15 for five at GENTLE_TURN, and 1e-19 for three at SLIGHT_TURN. */
static const double GENTLE_TURN = 1.0 / 8, SLIGHT_TURN = 1.0 / 512;
/* Metres. Beside a pole, a part this short is left whole; its area errs by under the square of this. */
static const double LEAST_LENGTH = 1e-4;
enum { MAX_HALVINGS = 48 };
/* Metres. A shorter slide is left out, which costs at most half of this times the part's length. */
static const double LEAST_SLIDE = GX_LEAST_TOLERANCE / 8;

/* Gauss's rule on [-1, 1], with a point in the middle and the rest in pairs. */
typedef struct {
  int pairs;
  double middle_weight, nodes[2], weights[2];
} gauss_rule;

static const gauss_rule MIDPOINT = {0, 2, {0}, {0}};
static const gauss_rule THREE_POINTS = {1, 8.0 / 9, {0.7745966692414834}, {5.0 / 9}};
static const gauss_rule FIVE_POINTS = {
    2, 128.0 / 225, {0.5384693101056831, 0.9061798459386640}, {0.4786286704993665, 0.2369268850561891}};

double gx_zone_area(const geox_ellipsoid *body, double sine) {
  const double e = sqrt(fabs(body->e2));
  const double stretched = e == 0 ? sine : (body->e2 > 0 ? atanh(e * sine) : atan(e * sine)) / e;
  return body->b * body->b / 2 * (sine / (1 - body->e2 * sine * sine) + stretched);
}

static double zone_area_at(const gx_space *space, gx_vec position) {
  const gx_vec up = gx_upward(space, position);
  return gx_zone_area(space->ellipsoid, up.z / gx_norm(up));
}

static double from_axis_squared(gx_vec position) { return position.x * position.x + position.y * position.y; }

/* The short way round. Across the antimeridian it is summed from there, since a difference near 360 would be rounded by
 * 6e-14 degrees, which is 0.04 square metres. */
static double degrees_gained(double from, double to) {
  if (fabs(to - from) <= 180) return to - from;
  from = remainder(from, 360);
  to = remainder(to, 360);
  return fabs(to - from) <= 180 ? to - from : (to - copysign(180, to)) - (from - copysign(180, from));
}

/* F is its value in the middle, which is integrated exactly, plus a remainder that is small for a short part. */
static gx_sweep integrate(const gx_path *path, double middle, double half, gx_motion centre, double east,
                          const gauss_rule *rule) {
  const double base = zone_area_at(path->space, centre.position);
  gx_sweep sum = {rule->middle_weight * gx_norm(centre.velocity), 0, 0};
  for (int i = 0; i < 2 * rule->pairs; i++) {
    const gx_motion at = gx_path_at(path, middle + (i % 2 ? half : -half) * rule->nodes[i / 2]);
    const double east_rate = gx_cross(at.position, at.velocity).z / from_axis_squared(at.position);
    sum.length += rule->weights[i / 2] * gx_norm(at.velocity);
    sum.area += rule->weights[i / 2] * (zone_area_at(path->space, at.position) - base) * east_rate;
  }
  return (gx_sweep){sum.length * half, sum.area * half + base * east * GX_DEGREE, east};
}

static gx_sweep sweep_between(const gx_path *path, double from, double to, double west, double east, int halvings) {
  const double middle = (from + to) / 2, range = to - from;
  const gx_motion centre = gx_path_at(path, middle);
  const double speed = gx_norm(centre.velocity), length = speed * range;
  const double turn =
      gx_max(length / sqrt(from_axis_squared(centre.position)), gx_path_bend(path, from, to) * range / speed);
  const bool is_least = length <= LEAST_LENGTH || halvings == MAX_HALVINGS;
  if (!(turn <= GENTLE_TURN) && !is_least) {
    const double lon = gx_from_xyz(path->space, centre.position).lon;
    const gx_sweep one = sweep_between(path, from, middle, west, lon, halvings + 1);
    const gx_sweep other = sweep_between(path, middle, to, lon, east, halvings + 1);
    return (gx_sweep){one.length + other.length, one.area + other.area, one.east + other.east};
  }
  const gauss_rule *rule = is_least ? &MIDPOINT : turn <= SLIGHT_TURN ? &THREE_POINTS : &FIVE_POINTS;
  return integrate(path, middle, range / 2, centre, degrees_gained(west, east), rule);
}

/* From a place on a path, along its tangent, until it is abreast of a point. Backwards, the length is negative. */
static gx_sweep slide_to(const gx_path *path, double fraction, geox_point point) {
  const gx_motion at = gx_path_at(path, fraction);
  const gx_vec tangent = gx_unit(at.velocity);
  const double length = gx_dot(gx_sub(gx_position_of(path->space, point), at.position), tangent);
  if (!(fabs(length) > LEAST_SLIDE)) return (gx_sweep){0};
  /* So near a pole, the longitude could turn either way, and the parts are too short for the area to matter. */
  if (GENTLE_TURN * sqrt(from_axis_squared(at.position)) < fabs(length) + LEAST_LENGTH) return (gx_sweep){length, 0, 0};
  const gx_vec middle = gx_add(at.position, gx_scale(tangent, length / 2));
  const double turned = length * gx_cross(middle, tangent).z / from_axis_squared(middle);
  /* Rounded as a difference from the point's longitude, so that the two cancel exactly. */
  const double east = point.lon - (point.lon - turned / GX_DEGREE);
  return (gx_sweep){length, zone_area_at(path->space, middle) * east * GX_DEGREE, east};
}

gx_sweep gx_path_sweep(const gx_path *path, double from, double to, const geox_point ends[2]) {
  const gx_sweep first = slide_to(path, from, ends[0]), last = slide_to(path, to, ends[1]);
  const gx_sweep own = sweep_between(path, from, to, ends[0].lon - first.east, ends[1].lon - last.east, 0);
  return (gx_sweep){fabs(own.length + last.length - first.length), own.area + (last.area - first.area),
                    own.east + (last.east - first.east)};
}
