/* The public functions on two geodesics: they check arguments, and leave the work to the files beside this one. */
#include "base/error.h"
#include "geodesic/intercept.h"
#include "geodesic/intersect.h"

/* Further along than this many half circuits (2e13 m on the Earth), a double no longer resolves centimetres. */
static const double MAX_DISPLACEMENT = 1e6;

static geox_status check_point(geox_point point, geox_error *error) {
  if (!(fabs(point.lat) <= 90))
    return GX_FAIL(error, GEOX_ERROR_ARGUMENT, "latitude %.12g is not between -90 and 90", point.lat);
  if (!isfinite(point.lon)) return GX_FAIL(error, GEOX_ERROR_ARGUMENT, "longitude %g is not finite", point.lon);
  return GEOX_OK;
}

static geox_status check_displacement(const geox_ellipsoid *ellipsoid, double distance, geox_error *error) {
  double limit = MAX_DISPLACEMENT * gx_half_circuit(ellipsoid);
  if (fabs(distance) <= limit) return GEOX_OK;
  return GX_FAIL(error, GEOX_ERROR_ARGUMENT, "displacement %g is not between %.3g and %.3g", distance, -limit, limit);
}

static geox_status start_geodesic(gx_geodesic_line *line, const geox_ellipsoid *ellipsoid, geox_geodesic geodesic,
                                  geox_error *error) {
  GX_TRY(check_point(gx_point_of(geodesic), error));
  if (!isfinite(geodesic.azi)) return GX_FAIL(error, GEOX_ERROR_ARGUMENT, "azimuth %g is not finite", geodesic.azi);
  gx_geodesic_line_init(line, ellipsoid, geodesic);
  return GEOX_OK;
}

static geox_status start_segment(gx_geodesic_line *line, double *length, const geox_ellipsoid *ellipsoid,
                                 geox_segment segment, geox_error *error) {
  GX_TRY(check_point(segment.start, error));
  GX_TRY(check_point(segment.end, error));
  if (!gx_segment_is_unique(ellipsoid, segment))
    return GX_FAIL(error, GEOX_ERROR_ARGUMENT, "no unique shortest geodesic joins %.12g %.12g and %.12g %.12g",
                   segment.start.lat, segment.start.lon, segment.end.lat, segment.end.lon);
  *length = gx_geodesic_line_through(line, ellipsoid, segment);
  return GEOX_OK;
}

typedef struct {
  gx_geodesic_line x, y;
  gx_pair pair;
  gx_hit origin;
} problem;

static geox_status pose(problem *posed, const geox_ellipsoid *ellipsoid, geox_geodesic x, geox_geodesic y,
                        const geox_offset *origin, geox_error *error) {
  posed->pair = (gx_pair){.x = &posed->x, .y = &posed->y};
  posed->origin = origin ? (gx_hit){origin->x, origin->y, 0} : (gx_hit){0, 0, 0};
  GX_TRY(check_displacement(ellipsoid, posed->origin.x, error));
  GX_TRY(check_displacement(ellipsoid, posed->origin.y, error));
  GX_TRY(start_geodesic(&posed->x, ellipsoid, x, error));
  return start_geodesic(&posed->y, ellipsoid, y, error);
}

geox_status geox_intersect_closest(const geox_ellipsoid *ellipsoid, const geox_geodesic *x, const geox_geodesic *y,
                                   const geox_offset *origin, geox_intersection *result, geox_error *error) {
  if (!ellipsoid || !x || !y || !result) return GX_NULL_ARGUMENT(error);
  problem posed;
  GX_TRY(pose(&posed, ellipsoid, *x, *y, origin, error));
  *result = gx_intersection_of(gx_closest(&posed.pair, posed.origin), posed.origin);
  return GEOX_OK;
}

geox_status geox_intersect_segments(const geox_ellipsoid *ellipsoid, const geox_segment *x, const geox_segment *y,
                                    geox_intersection *result, geox_error *error) {
  if (!ellipsoid || !x || !y || !result) return GX_NULL_ARGUMENT(error);
  gx_geodesic_line line_x, line_y;
  double length_x = 0, length_y = 0;
  GX_TRY(start_segment(&line_x, &length_x, ellipsoid, *x, error));
  GX_TRY(start_segment(&line_y, &length_y, ellipsoid, *y, error));
  if (length_x == 0 || length_y == 0)
    return GX_FAIL(error, GEOX_ERROR_ARGUMENT, "segment %s has no length, and so no direction",
                   length_x == 0 ? "X" : "Y");
  *result = gx_segments(&(gx_pair){.x = &line_x, .y = &line_y}, length_x, length_y);
  return GEOX_OK;
}

geox_status geox_intersect_next(const geox_ellipsoid *ellipsoid, const geox_point *point, double azi_x, double azi_y,
                                geox_intersection *result, geox_error *error) {
  if (!ellipsoid || !point || !result) return GX_NULL_ARGUMENT(error);
  problem posed;
  GX_TRY(pose(&posed, ellipsoid, (geox_geodesic){point->lat, point->lon, azi_x},
              (geox_geodesic){point->lat, point->lon, azi_y}, NULL, error));
  *result = gx_intersection_of(gx_next(&posed.pair), posed.origin);
  return GEOX_OK;
}

geox_status geox_intersect_all(const geox_ellipsoid *ellipsoid, const geox_geodesic *x, const geox_geodesic *y,
                               const geox_offset *origin, double radius, geox_intersection_visitor visit, void *user,
                               geox_error *error) {
  if (!ellipsoid || !x || !y || !visit) return GX_NULL_ARGUMENT(error);
  if (!(radius >= 0)) return GX_FAIL(error, GEOX_ERROR_ARGUMENT, "distance %g is not 0 or more", radius);
  /* Each geodesic passes the other once in half a circuit, so there are about (radius / half circuit)^2. */
  double max_radius = sqrt(GEOX_MAX_INTERSECTIONS) * gx_half_circuit(ellipsoid);
  if (radius > max_radius)
    return GX_FAIL(error, GEOX_ERROR_LIMIT, "distance %g would give over %d intersections; the limit is %.4g", radius,
                   GEOX_MAX_INTERSECTIONS, max_radius);
  problem posed;
  GX_TRY(pose(&posed, ellipsoid, *x, *y, origin, error));
  gx_intersections found = {0};
  geox_status status = gx_all(&posed.pair, posed.origin, radius, &found) ? GEOX_OK : GX_NO_MEMORY(error);
  for (size_t i = 0; status == GEOX_OK && i < found.count; i++)
    if (!visit(&found.at[i], user)) status = GX_CALLER_STOPPED(error);
  free(found.at);
  return status;
}

static geox_interception interception_of(gx_foot foot) {
  return (geox_interception){
      .point = gx_point_of(foot.position), .along = foot.along, .distance = foot.distance, .azi = foot.position.azi};
}

geox_status geox_intercept_geodesic(const geox_ellipsoid *ellipsoid, const geox_geodesic *geodesic,
                                    const geox_point *point, geox_interception *result, geox_error *error) {
  if (!ellipsoid || !geodesic || !point || !result) return GX_NULL_ARGUMENT(error);
  gx_geodesic_line line;
  GX_TRY(start_geodesic(&line, ellipsoid, *geodesic, error));
  GX_TRY(check_point(*point, error));
  *result = interception_of(gx_foot_near(&line, *point, 0));
  return GEOX_OK;
}

geox_status geox_intercept_segment(const geox_ellipsoid *ellipsoid, const geox_segment *segment,
                                   const geox_point *point, geox_interception *result, geox_error *error) {
  if (!ellipsoid || !segment || !point || !result) return GX_NULL_ARGUMENT(error);
  gx_geodesic_line line;
  double length = 0;
  GX_TRY(start_segment(&line, &length, ellipsoid, *segment, error));
  GX_TRY(check_point(*point, error));
  *result = interception_of(gx_foot_within(&line, *point, length));
  return GEOX_OK;
}

geox_status geox_geodesic_advance(const geox_ellipsoid *ellipsoid, const geox_geodesic *geodesic, double distance,
                                  geox_geodesic *result, geox_error *error) {
  if (!ellipsoid || !geodesic || !result) return GX_NULL_ARGUMENT(error);
  gx_geodesic_line line;
  GX_TRY(start_geodesic(&line, ellipsoid, *geodesic, error));
  GX_TRY(check_displacement(ellipsoid, distance, error));
  *result = gx_geodesic_line_position(&line, distance, NULL);
  return GEOX_OK;
}

geox_status geox_segment_solve(const geox_ellipsoid *ellipsoid, const geox_segment *segment, geox_geodesic *geodesic,
                               double *length, geox_error *error) {
  if (!ellipsoid || !segment) return GX_NULL_ARGUMENT(error);
  gx_geodesic_line line;
  double solved_length = 0;
  GX_TRY(start_segment(&line, &solved_length, ellipsoid, *segment, error));
  if (geodesic) *geodesic = line.start;
  if (length) *length = solved_length;
  return GEOX_OK;
}
