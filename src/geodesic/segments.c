/* The intersection of two segments. */
#include "geodesic/intercept.h"
#include "geodesic/intersect.h"

/* Ends rounded to doubles, a solved azimuth and a position along it each add up to one solver noise. Radians. */
static const double COLLINEAR_NOISE = 3 * GX_SOLVER_NOISE;

/* The distance from the axis times the sine of the azimuth, over a. It is the same all along a geodesic. */
static double clairaut_constant(const gx_geodesic_line *line) {
  gx_angle lat = gx_angle_from_degrees(line->start.lat);
  return gx_angle_of((1 - line->ellipsoid->f) * lat.sin, lat.cos).cos * gx_angle_from_degrees(line->start.azi).sin;
}

/* True if `shorter` lies on the geodesic of `longer` as nearly as their ends can tell. The azimuth of a short segment
 * is too uncertain for the basic algorithm to see that. Sets hit->x along longer and hit->y along shorter. */
static bool lies_along(const gx_geodesic_line *longer, double long_length, const gx_geodesic_line *shorter,
                       double short_length, gx_hit *hit) {
  const geox_ellipsoid *ellipsoid = longer->ellipsoid;
  const double noise = COLLINEAR_NOISE * ellipsoid->a;
  /* Below 1000 noises (70 micrometres on the Earth) a segment has no direction worth comparing. */
  if (short_length < 1000 * noise) return false;
  double azimuth_noise = 8 * noise / gx_min(short_length, ellipsoid->a);
  if (fabs(fabs(clairaut_constant(longer)) - fabs(clairaut_constant(shorter))) > azimuth_noise) return false;

  gx_foot middle =
      gx_foot_near(longer, gx_point_of(gx_geodesic_line_position(shorter, short_length / 2, NULL)), long_length / 2);
  double offset[2], along[2];
  for (int end = 0; end < 2; end++) {
    gx_foot foot =
        gx_foot_near(longer, gx_point_of(gx_geodesic_line_position(shorter, end * short_length, NULL)), middle.along);
    double lever = gx_min(fabs(foot.along - long_length / 2), gx_half_circuit(ellipsoid));
    if (foot.distance > noise * (1 + 2 * lever / gx_min(long_length, ellipsoid->a))) return false;
    offset[end] = copysign(foot.distance, foot.bearing.sin);
    along[end] = foot.along;
  }
  *hit = (gx_hit){middle.along, short_length / 2, along[1] > along[0] ? 1 : -1};
  return fabs(offset[1] - offset[0]) <= 4 * noise;
}

static bool find_collinear(const gx_pair *pair, double length_x, double length_y, gx_hit *hit) {
  if (length_x >= length_y) return lies_along(pair->x, length_x, pair->y, length_y, hit);
  if (!lies_along(pair->y, length_y, pair->x, length_x, hit)) return false;
  *hit = (gx_hit){hit->y, hit->x, hit->coincidence};
  return true;
}

/* The later start and the earlier end bound the overlap or, if they come in the other order, the gap. */
static gx_hit middle_of_overlap(gx_hit hit, double length_x, double length_y) {
  int c = hit.coincidence;
  double y_start = hit.x - c * hit.y, y_end = y_start + c * length_y; /* measured along X */
  double x = (gx_max(0, gx_min(y_start, y_end)) + gx_min(length_x, gx_max(y_start, y_end))) / 2;
  return (gx_hit){x, c * (x - y_start), c};
}

/* Within noise of an end is within the segment, so that segments which share an end meet. */
static int side_of(double along, double length, double noise) {
  if (along < -noise) return -1;
  return along > length + noise;
}

static geox_intersection describe(const gx_pair *pair, gx_hit hit, double length_x, double length_y) {
  if (hit.coincidence) hit = middle_of_overlap(hit, length_x, length_y);
  geox_intersection result = gx_intersection_of(hit, (gx_hit){length_x / 2, length_y / 2, 0});
  double noise = GX_SOLVER_NOISE * pair->x->ellipsoid->a;
  result.side_x = side_of(hit.x, length_x, noise);
  result.side_y = side_of(hit.y, length_y, noise);
  return result;
}

geox_intersection gx_segments(gx_pair *pair, double length_x, double length_y) {
  gx_hit hit;
  if (find_collinear(pair, length_x, length_y, &hit)) return describe(pair, hit, length_x, length_y);
  const gx_hit middle = {length_x / 2, length_y / 2, 0};
  hit = gx_closest(pair, middle);
  geox_intersection closest = describe(pair, hit, length_x, length_y);
  if ((!closest.side_x && !closest.side_y) || gx_hit_distance(hit, middle) > middle.x + middle.y) return closest;
  for (int i = 0; i < 4; i++) {
    gx_hit corner = {(i & 1) ? length_x : 0, (i & 2) ? length_y : 0, 0};
    if (gx_hit_distance(hit, corner) < 2 * pair->x->ellipsoid->spacing.half_min_spacing) continue;
    geox_intersection other = describe(pair, gx_basic(pair, corner), length_x, length_y);
    if (!other.side_x && !other.side_y) return other;
  }
  return closest;
}
