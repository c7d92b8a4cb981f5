#include "unit/scene.h"

void sketch_point(sketch *drawn, geox_point point) {
  if (!GX_PUSH(drawn->points, point)) abort();
}

void sketch_end_line(sketch *drawn) {
  if (!GX_PUSH(drawn->ends, drawn->points.count)) abort();
}

void sketch_line(sketch *drawn, const geox_point *points, size_t count) {
  for (size_t i = 0; i < count; i++) sketch_point(drawn, points[i]);
  sketch_end_line(drawn);
}

void sketch_free(sketch *drawn) {
  free(drawn->points.at);
  free(drawn->ends.at);
}

double sketch_length(const geox_ellipsoid *on, const sketch *drawn, size_t line) {
  double length = 0;
  for (size_t i = sketch_start(drawn, line); i + 1 < drawn->ends.at[line]; i++)
    length += apart(on, drawn->points.at[i], drawn->points.at[i + 1]);
  return length;
}

/* Joins an earlier line for a few vertices, or stops just beside one of them. */
static void revisit(const geox_ellipsoid *on, random_state *random, sketch *drawn, bool is_last) {
  const int earlier = (int)sketch_start(drawn, drawn->ends.count), first = random_below(random, earlier);

  if (is_last) {
    geox_point vertex;
    memcpy(&vertex, drawn->points.at + first, sizeof vertex);
    const geox_geodesic beside = random_heading_from(random, vertex);
    sketch_point(drawn, point_along(on, beside, random_scale(random, 1e-5, 3e-3)));
    return;
  }
  const int count = 1 + random_below(random, 4), direction = random_below(random, 2) ? 1 : -1;
  for (int i = 0, at = first; i < count && at >= 0 && at < earlier; i++, at += direction)
    sketch_point(drawn, drawn->points.at[at]);
}

sketch sketch_tangle(const geox_ellipsoid *on, random_state *random, geox_point centre, double step, int lines) {
  sketch drawn = {0};
  for (int line = 0; line < lines; line++) {
    geox_geodesic at = travel(on, random_heading_from(random, centre), random_between(random, 0, 4 * step));
    const geox_point start = gx_point_of(at);
    sketch_point(&drawn, start);
    for (int left = (int)random_scale(random, 1, 50); left > 0; left--) {
      at = travel(on, turned(at, random_between(random, -120, 120)), step * random_scale(random, 0.05, 2));
      sketch_point(&drawn, gx_point_of(at));
      if (line && random_below(random, left == 1 ? 2 : 12) == 0) revisit(on, random, &drawn, left == 1);
    }
    if (random_below(random, 5) == 0) sketch_point(&drawn, start);
    sketch_end_line(&drawn);
  }
  return drawn;
}

void add_sketch(geox_lines *lines, const sketch *drawn) {
  for (size_t i = 0; i < drawn->ends.count; i++) {
    const size_t start = sketch_start(drawn, i);
    const geox_line line = {
        .points = drawn->points.at + start, .count = drawn->ends.at[i] - start, .feature = (int64_t)i};
    geox_error error;
    CHECK_THAT(geox_lines_add(lines, &line, &error) == GEOX_OK, "%s", error.message);
  }
}

geox_lines *lines_of(const geox_ellipsoid *on, const sketch *drawn) {
  geox_lines *lines = NULL;
  if (drawn && CHECK_OK(geox_lines_create(on, &lines, NULL))) add_sketch(lines, drawn);
  return lines;
}

bool collect_row(const geox_row *row, void *rows) { return GX_PUSH(*(gx_rows *)rows, *row); }

gx_rows rows_taking(geox_lines *lines, geox_lines *other, const geox_search_options *options) {
  gx_rows rows = {0};
  CHECK_OK(geox_find_crossings(lines, other, options, collect_row, &rows, NULL));
  geox_lines_destroy(lines);
  geox_lines_destroy(other);
  return rows;
}

gx_rows rows_of(const geox_ellipsoid *on, const sketch *drawn, const sketch *other,
                const geox_search_options *options) {
  return rows_taking(lines_of(on, drawn), lines_of(on, other), options);
}

geox_search_options default_options(void) {
  geox_search_options options;
  geox_search_options_init(&options);
  options.threads = 1;
  return options;
}

int compare_rows(const void *left, const void *right) {
  const geox_row *a = left, *b = right;
  const double keys[2][7] = {{a->a.line, a->a.distance, a->b.line, a->b.distance, a->kind, a->gap, a->overlap},
                             {b->a.line, b->a.distance, b->b.line, b->b.distance, b->kind, b->gap, b->overlap}};
  int order = 0;
  for (int i = 0; i < 7 && !order; i++) order = GX_ORDER(keys[0][i], keys[1][i]);
  return order;
}

static bool same_number(double a, double b) { return a == b || (isnan(a) && isnan(b)); }

static bool same_position(const geox_position *a, const geox_position *b) {
  return a->feature == b->feature && a->part == b->part && a->edge == b->edge && a->vertex == b->vertex &&
         same_number(a->distance, b->distance) && same_number(a->azi, b->azi) && same_number(a->z, b->z) &&
         same_number(a->m, b->m);
}

bool check_same_rows(const gx_rows *actual, const gx_rows *expected) {
  if (!CHECK_THAT(actual->count == expected->count, "%zu rows, not %zu", actual->count, expected->count)) return false;
  for (size_t i = 0; i < actual->count && i < expected->count; i++) {
    const geox_row *a = &actual->at[i], *b = &expected->at[i];
    const bool same = a->kind == b->kind && a->point.lat == b->point.lat && a->point.lon == b->point.lon &&
                      same_position(&a->a, &b->a) && same_position(&a->b, &b->b) && same_number(a->angle, b->angle) &&
                      same_number(a->overlap, b->overlap) && a->gap == b->gap;
    if (!CHECK_THAT(same, "row %zu differs", i)) return false;
  }
  return true;
}
