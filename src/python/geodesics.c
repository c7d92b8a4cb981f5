/* What geox/geodesics.py calls: the paper's functions, looped over rows of numbers with longitude first. */
#include <geox/geodesic.h>
#include <math.h>

/* Returns false to stop. */
typedef bool (*geox_python_visitor)(const double *results, size_t count);

typedef enum { CLOSEST, SEGMENT, NEXT, ALL, INTERCEPT, INTERCEPT_SEGMENT } question;
enum { ARGUMENTS = 9, RESULTS = 8, BUFFERED = 1024 };

/* Each result starts with the number of its row. */
typedef struct {
  const geox_ellipsoid *ellipsoid;
  geox_geodesic x;
  double row, results[BUFFERED][RESULTS];
  size_t count;
  geox_python_visitor visit;
} answers;

static bool add(answers *out, const double values[RESULTS - 1]) {
  out->results[out->count][0] = out->row;
  for (int i = 1; i < RESULTS; i++) out->results[out->count][i] = values[i - 1];
  if (++out->count < BUFFERED) return true;
  out->count = 0;
  return out->visit(out->results[0], BUFFERED);
}

static bool add_intersection(const geox_intersection *found, void *user) {
  answers *out = user;
  geox_geodesic at = {NAN, NAN, NAN};
  geox_geodesic_advance(out->ellipsoid, &out->x, found->x, &at, NULL);
  return add(out, (double[]){at.lon, at.lat, found->x, found->y, found->coincidence, found->side_x, found->side_y});
}

static geox_status intersect(answers *out, question asked, const double *a, geox_error *error) {
  const geox_geodesic y = {a[4], a[3], a[5]};
  const geox_offset origin = {a[6], a[7]};
  const geox_segment segments[] = {{{a[1], a[0]}, {a[3], a[2]}}, {{a[5], a[4]}, {a[7], a[6]}}};
  out->x = (geox_geodesic){a[1], a[0], a[2]};
  if (asked == ALL) return geox_intersect_all(out->ellipsoid, &out->x, &y, &origin, a[8], add_intersection, out, error);
  geox_intersection found;
  geox_status status = asked == CLOSEST ? geox_intersect_closest(out->ellipsoid, &out->x, &y, &origin, &found, error)
                       : asked == NEXT
                           ? geox_intersect_next(out->ellipsoid, &segments[0].start, a[2], a[3], &found, error)
                           : geox_intersect_segments(out->ellipsoid, &segments[0], &segments[1], &found, error);
  if (status == GEOX_OK && asked == SEGMENT)
    status = geox_segment_solve(out->ellipsoid, &segments[0], &out->x, NULL, error);
  return status == GEOX_OK && !add_intersection(&found, out) ? GEOX_STOPPED : status;
}

static geox_status intercept(answers *out, question asked, const double *a, geox_error *error) {
  geox_interception found;
  const geox_status status = asked == INTERCEPT
                                 ? geox_intercept_geodesic(out->ellipsoid, &(geox_geodesic){a[1], a[0], a[2]},
                                                           &(geox_point){a[4], a[3]}, &found, error)
                                 : geox_intercept_segment(out->ellipsoid, &(geox_segment){{a[1], a[0]}, {a[3], a[2]}},
                                                          &(geox_point){a[5], a[4]}, &found, error);
  if (status != GEOX_OK) return status;
  return add(out, (double[]){found.point.lon, found.point.lat, found.along, found.distance, found.azi, 0, 0})
             ? GEOX_OK
             : GEOX_STOPPED;
}

/* `body` is a radius and a flattening. `done` counts the rows that were answered. */
GEOX_API geox_status geox_python_solve(question asked, const double body[2], const double *rows, size_t count,
                                       geox_python_visitor visit, size_t *done, geox_error *error);

geox_status geox_python_solve(question asked, const double body[2], const double *rows, size_t count,
                              geox_python_visitor visit, size_t *done, geox_error *error) {
  geox_ellipsoid *ellipsoid = NULL;
  geox_status status = geox_ellipsoid_create(body[0], body[1], 0, &ellipsoid, error);
  answers out = {.ellipsoid = ellipsoid, .visit = visit};
  for (*done = 0; status == GEOX_OK && *done < count; *done += status == GEOX_OK) {
    out.row = (double)*done;
    status = (asked >= INTERCEPT ? intercept : intersect)(&out, asked, rows + *done * ARGUMENTS, error);
  }
  geox_ellipsoid_destroy(ellipsoid);
  return status == GEOX_OK && !visit(out.results[0], out.count) ? GEOX_STOPPED : status;
}
