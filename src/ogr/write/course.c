#include "ogr/write/course.h"

/* A rhumb line whose isometric latitude changes by less than this is nearly a parallel, and a difference of two such
 * latitudes loses its digits. The midpoint rule is then good to a part in 1e9 of that change: under a micrometre. */
static const double NEARLY_PARALLEL = 1e-4;
/* A straight edge may go once round the world. In this many steps, none is near half a turn. */
enum { SWEEP_STEPS = 8 };

double gx_turn_of(const gx_transform *map) {
  return map->degrees_per_unit > 0 && !map->is_latitude_first ? round(360 / map->degrees_per_unit) : 0;
}

static bool is_pole(geox_point degrees) { return fabs(degrees.lat) == 90; }

/* The shorter way, or the way that the numbers go if both are half a turn. */
static double eastward(double from, double to, double turn) {
  return fabs(to - from) <= turn / 2 ? to - from : remainder(to - from, turn);
}

static double isometric_latitude(double e2, double lat) {
  const double e = sqrt(fabs(e2)), sine = sin(lat * GX_DEGREE);
  return asinh(tan(lat * GX_DEGREE)) - (e2 >= 0 ? e * atanh(e * sine) : -e * atan(e * sine));
}

/* In equatorial radii. */
static double parallel_radius(double e2, double lat) {
  return cos(lat * GX_DEGREE) / sqrt(1 - e2 * gx_square(sin(lat * GX_DEGREE)));
}

static double rhumb_longitude(const gx_course *course, double along, double lat) {
  const geox_point from = course->from, to = course->to;
  if (is_pole(from) || is_pole(to)) return is_pole(from) ? to.lon : from.lon;
  const double flattening = course->chart->inputs->flattening, e2 = flattening * (2 - flattening);
  const double first = isometric_latitude(e2, from.lat), rise = isometric_latitude(e2, to.lat) - first;
  const double part = fabs(rise) >= NEARLY_PARALLEL ? (isometric_latitude(e2, lat) - first) / rise
                                                    : along * parallel_radius(e2, (from.lat + to.lat) / 2) /
                                                          parallel_radius(e2, (from.lat + lat) / 2);
  return from.lon + part * eastward(from.lon, to.lon, 360);
}

bool gx_course_degrees(const gx_course *course, double along, geox_point *degrees) {
  gx_input *input = course->chart->input;
  const geox_point from = course->from, to = course->to;
  if (input->edges == GEOX_EDGES_STRAIGHT) {
    *degrees = (geox_point){from.lat + along * (to.lat - from.lat), from.lon + along * (to.lon - from.lon)};
    return gx_points_to_degrees(&input->transform, degrees, 1);
  }
  geox_geodesic reached;
  if (geox_geodesic_advance(input->ellipsoid, &course->start, along * course->length, &reached, NULL) != GEOX_OK)
    return false;
  *degrees = (geox_point){reached.lat, reached.lon};
  if (input->edges == GEOX_EDGES_RHUMB) degrees->lon = rhumb_longitude(course, along, reached.lat);
  return true;
}

bool gx_course_on_map(const gx_course *course, double along, geox_point *placed) {
  gx_transform *map = course->chart->map;
  if (!gx_course_degrees(course, along, placed) || !gx_point_from_degrees(map, placed)) return false;
  const double turn = gx_turn_of(map), roughly = course->first_x + along * course->x_swept;
  if (turn > 0) placed->lon += turn * round((roughly - placed->lon) / turn);
  return true;
}

static bool solve(gx_course *course) {
  gx_input *input = course->chart->input;
  if (input->edges == GEOX_EDGES_STRAIGHT)
    return gx_point_from_degrees(&input->transform, &course->from) &&
           gx_point_from_degrees(&input->transform, &course->to);
  geox_segment segment = {course->from, course->to};
  if (input->edges == GEOX_EDGES_RHUMB) segment.end.lon = segment.start.lon;
  course->start = (geox_geodesic){segment.start.lat, segment.start.lon, 0};
  if (geox_segment_solve(input->ellipsoid, &segment, &course->start, &course->length, NULL) == GEOX_OK) return true;
  /* The core refuses a segment of no length. */
  return segment.start.lat == segment.end.lat &&
         (is_pole(segment.start) || remainder(segment.start.lon - segment.end.lon, 360) == 0);
}

static bool sweep_in_steps(gx_course *course, double turn) {
  double x = course->first_x;
  for (int i = 1; i <= SWEEP_STEPS; i++) {
    geox_point placed;
    if (!gx_course_on_map(course, (double)i / SWEEP_STEPS, &placed)) return false;
    x += remainder(placed.lon - x, turn);
  }
  course->x_swept = x - course->first_x;
  return true;
}

bool gx_course_between(const gx_chart *chart, geox_point from, geox_point to, gx_course *course) {
  *course = (gx_course){.chart = chart, .from = from, .to = to, .first_x = from.lon};
  if (!gx_points_to_degrees(chart->map, &course->from, 1) || !gx_points_to_degrees(chart->map, &course->to, 1))
    return false;
  const bool starts_at_pole = is_pole(course->from), ends_at_pole = is_pole(course->to);
  const double turn = gx_turn_of(chart->map);
  if (!solve(course)) return false;
  if (turn == 0) return true;
  if (chart->input->edges == GEOX_EDGES_STRAIGHT) return sweep_in_steps(course, turn);
  /* A pole's longitude means nothing: the edge follows the meridian of its other end. */
  if (starts_at_pole) course->first_x = to.lon;
  if (!starts_at_pole && !ends_at_pole) course->x_swept = eastward(from.lon, to.lon, turn);
  return true;
}
