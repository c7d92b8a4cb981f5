#include "geox-intersect/answer.h"

#include "base/error.h"

/* A degree is about 1e5 m, so angles need this many more decimals than lengths. */
enum { ANGLE_EXTRA_DECIMALS = 5 };

typedef struct {
  const settings *with;
  const char *comment;
  geox_geodesic x, y;
  geox_offset origin;
} answer;

static void end_line(const answer *reply) {
  if (reply->comment) fprintf(reply->with->output, " %s", reply->comment);
  fputc('\n', reply->with->output);
}

static void print_point(const settings *with, FILE *stream, double lat, double lon) {
  int decimals = with->decimals + ANGLE_EXTRA_DECIMALS;
  fprintf(stream, "%.*f %.*f ", decimals, (with->longitude_first ? lon : lat) + 0, decimals,
          (with->longitude_first ? lat : lon) + 0);
}

/* The intersection as reached along each geodesic, and the gap between the two. */
static void print_check(const answer *reply, const geox_intersection *found) {
  const settings *with = reply->with;
  geox_geodesic on_x, on_y;
  double gap = 0;
  if (geox_geodesic_advance(with->ellipsoid, &reply->x, found->x, &on_x, NULL) ||
      geox_geodesic_advance(with->ellipsoid, &reply->y, found->y, &on_y, NULL) ||
      geox_segment_solve(with->ellipsoid, &(geox_segment){{on_x.lat, on_x.lon}, {on_y.lat, on_y.lon}}, NULL, &gap,
                         NULL)) {
    fputs("nan nan nan nan nan\n", stderr);
    return;
  }
  print_point(with, stderr, on_x.lat, on_x.lon);
  print_point(with, stderr, on_y.lat, on_y.lon);
  fprintf(stderr, "%.*f\n", with->decimals, gap);
}

static bool print_intersection(const geox_intersection *found, void *user) {
  const answer *reply = user;
  const settings *with = reply->with;
  fprintf(with->output, "%.*f %.*f %d", with->decimals, found->x, with->decimals, found->y, found->coincidence);
  if (with->list_all)
    fprintf(with->output, " %.*f", with->decimals, found->distance);
  else if (with->kind == SEGMENTS)
    fprintf(with->output, " %d", 3 * found->side_x + found->side_y);
  end_line(reply);
  if (with->check) print_check(reply, found);
  return true;
}

static geox_status answer_interception(const answer *reply, const request *asked, geox_error *error) {
  const settings *with = reply->with;
  const geox_segment segment = {asked->points[0], asked->points[1]};
  geox_interception nearest;
  if (with->kind == INTERCEPT_SEGMENT) {
    GX_TRY(geox_intercept_segment(with->ellipsoid, &segment, &asked->points[2], &nearest, error));
  } else {
    geox_geodesic geodesic;
    double length = 0;
    GX_TRY(geox_segment_solve(with->ellipsoid, &segment, &geodesic, &length, error));
    if (length == 0) return GX_FAIL(error, GEOX_ERROR_DATA, "the first two points are the same, and fix no geodesic");
    GX_TRY(geox_intercept_geodesic(with->ellipsoid, &geodesic, &asked->points[2], &nearest, error));
  }
  print_point(with, with->output, nearest.point.lat, nearest.point.lon);
  fprintf(with->output, "%.*f %.*f", with->decimals, nearest.along + 0, with->decimals, nearest.distance);
  end_line(reply);
  return GEOX_OK;
}

/* Sets the two geodesics and the origin, and finds the mode's one intersection. */
static geox_status solve(answer *reply, const request *asked, geox_intersection *found, geox_error *error) {
  const geox_ellipsoid *ellipsoid = reply->with->ellipsoid;
  const geox_point *points = asked->points;
  if (reply->with->kind == SEGMENTS) {
    const geox_segment x = {points[0], points[1]}, y = {points[2], points[3]};
    GX_TRY(geox_segment_solve(ellipsoid, &x, &reply->x, &reply->origin.x, error));
    GX_TRY(geox_segment_solve(ellipsoid, &y, &reply->y, &reply->origin.y, error));
    reply->origin = (geox_offset){reply->origin.x / 2, reply->origin.y / 2};
    return geox_intersect_segments(ellipsoid, &x, &y, found, error);
  }
  const bool next = reply->with->kind == NEXT;
  reply->x = (geox_geodesic){points[0].lat, points[0].lon, asked->azimuths[0]};
  reply->y = (geox_geodesic){points[!next].lat, points[!next].lon, asked->azimuths[1]};
  reply->origin = (geox_offset){asked->displacements[0], asked->displacements[1]};
  if (next) return geox_intersect_next(ellipsoid, points, reply->x.azi, reply->y.azi, found, error);
  return geox_intersect_closest(ellipsoid, &reply->x, &reply->y, &reply->origin, found, error);
}

geox_status answer_request(const settings *with, const request *asked, const char *comment, geox_error *error) {
  answer reply = {.with = with, .comment = comment};
  if (with->kind == INTERCEPT_SEGMENT || with->kind == INTERCEPT_GEODESIC)
    return answer_interception(&reply, asked, error);
  geox_intersection found;
  GX_TRY(solve(&reply, asked, &found, error));
  if (!with->list_all) {
    print_intersection(&found, &reply);
    return GEOX_OK;
  }
  GX_TRY(geox_intersect_all(with->ellipsoid, &reply.x, &reply.y, &reply.origin, with->radius, print_intersection,
                            &reply, error));
  fputs("nan nan 0 nan", with->output);
  end_line(&reply);
  return GEOX_OK;
}
