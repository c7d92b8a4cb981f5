/* Near misses, against walking along A and asking the paper's interception how far B is. */
#include "unit/charts.h"

typedef struct {
  const geox_ellipsoid *on;
  const sketch *a, *b;
} pair;

static double distance_at(const pair *lines, double along) {
  geox_geodesic heading = {0};
  for (size_t i = 0; i + 1 < lines->a->points.count; i++) {
    double length = 0;
    geox_segment_solve(lines->on, &(geox_segment){lines->a->points.at[i], lines->a->points.at[i + 1]}, &heading,
                       &length, NULL);
    if (along <= length || i + 2 == lines->a->points.count) break;
    along -= length;
  }
  const geox_point point = point_along(lines->on, heading, along);
  double least = INFINITY;
  for (const geox_point *at = lines->b->points.at; at + 1 < lines->b->points.at + lines->b->points.count; at++) {
    geox_interception foot;
    geox_intercept_segment(lines->on, &(geox_segment){at[0], at[1]}, &point, &foot, NULL);
    least = fmin(least, foot.distance);
  }
  return least;
}

/* The least distance in a run is at a vertex of one of the lines. */
static double least_in_run(const pair *lines, gx_range run) {
  double least = INFINITY, before = 0;
  for (const geox_point *at = lines->a->points.at; at + 1 < lines->a->points.at + lines->a->points.count; at++) {
    const double length = apart(lines->on, at[0], at[1]);
    for (size_t i = 0; i < lines->b->points.count + 2; i++) {
      geox_interception foot = {.along = i ? length : 0};
      if (i >= 2)
        geox_intercept_segment(lines->on, &(geox_segment){at[0], at[1]}, &lines->b->points.at[i - 2], &foot, NULL);
      if (before + foot.along >= run.low && before + foot.along <= run.high)
        least = fmin(least, distance_at(lines, before + foot.along));
    }
    before += length;
  }
  return least;
}

/* Returns how many near rows it should have. */
static size_t check_run(const pair *lines, gx_range run, const gx_rows *rows) {
  const geox_row *near = NULL;
  size_t meetings = 0, misses = 0;
  for (const geox_row *row = rows->at; row < rows->at + rows->count; row++) {
    if (row->a.distance < run.low || row->a.distance > run.high) continue;
    *(row->kind == GEOX_NEAR ? &misses : &meetings) += 1;
    if (row->kind == GEOX_NEAR) near = row;
  }
  CHECK_THAT(misses == !meetings, "%zu near and %zu other rows from %g to %g", misses, meetings, run.low, run.high);
  if (!near) return !meetings;
  CHECK_NEAR(near->gap, least_in_run(lines, run), 1e-6);
  CHECK_NEAR(near->gap, distance_at(lines, near->a.distance), 1e-6);
  return 1;
}

/* The distance changes no faster than the walk goes, so no step can pass over a run that matters. */
static size_t check_pair(const pair *lines, double limit) {
  geox_search_options options = default_options();
  options.near = limit;
  options.snap = 0;
  gx_rows rows = rows_of(lines->on, lines->a, lines->b, &options);
  const double length = sketch_length(lines->on, lines->a, 0), least_step = fmax(limit / 300, length / 20000);
  size_t expected = 0, found = 0;
  double entered = NAN;
  double along = 0, step = 0;
  while (along <= length) {
    const double excess = distance_at(lines, along) - limit;
    if (excess <= 0 && isnan(entered)) entered = along - step - 1e-6;
    if ((excess > 0 || along == length) && !isnan(entered)) {
      expected += check_run(lines, (gx_range){entered, along + 1e-6}, &rows);
      entered = NAN;
    }
    step = fmax(fabs(excess), least_step);
    along = along < length ? fmin(along + step, length) : INFINITY;
  }
  for (size_t i = 0; i < rows.count; i++) found += rows.at[i].kind == GEOX_NEAR;
  CHECK_THAT(found == expected, "%zu near rows, not %zu, within %g", found, expected, limit);
  free(rows.at);
  return expected;
}

static sketch wander(const geox_ellipsoid *on, random_state *random, geox_geodesic course, double step, double side,
                     double spread) {
  sketch drawn = {0};
  for (int i = 0; i < 6; i++) {
    const geox_geodesic at = travel(on, course, (i - 2.5 + random_between(random, -0.4, 0.4)) * step);
    sketch_point(&drawn, point_along(on, turned(at, 90), side + random_between(random, -spread, spread)));
  }
  sketch_end_line(&drawn);
  return drawn;
}

static void each_run_that_meets_nothing_has_one_row_at_its_closest_point(void) {
  size_t total = 0, repeated = 0;
  for (int round = 0; round < rounds(100); round++) {
    random_state random = 1300 + (uint64_t)round;
    const geox_ellipsoid *on = body(round % 8 ? WGS84 : SERIES_LIMIT);
    const geox_geodesic course = random_heading_from(&random, random_awkward_point(&random));
    const double step = random_scale(&random, 1, 1e6), limit = fmin(step * random_scale(&random, 0.02, 0.5), 20000);
    sketch a = wander(on, &random, course, step, 0, limit), b = wander(on, &random, course, step, 1.3 * limit, limit);
    const size_t count = check_pair(&(pair){on, &a, &b}, limit);
    total += count;
    repeated += count > 1;
    sketch_free(&a);
    sketch_free(&b);
  }
  CHECK(total > (size_t)rounds(100) / 2 && repeated > 0);
}

static gx_rows near_rows(geox_lines *lines, geox_lines *other, double limit) {
  geox_search_options options = default_options();
  options.kinds = GEOX_KIND_BIT(GEOX_NEAR);
  options.near = limit;
  return rows_taking(lines, other, &options);
}

static void parallel_lines_tie_at_the_first_point(void) {
  chart degrees = chart_open(GEOX_EDGES_STRAIGHT, NULL, 0);
  sketch a = {0}, b = {0};
  sketch_line(&a, (geox_point[]){{60, 170}, {60, 179}, {60, 200}}, 3);
  sketch_line(&b, (geox_point[]){{60.0001, 210}, {60.0001, 175}}, 2);
  gx_rows rows = near_rows(chart_lines(&degrees, &a, 0), chart_lines(&degrees, &b, 0), 50);
  if (CHECK(rows.count == 1)) {
    CHECK_NEAR(rows.at->point.lon, 175, 1e-7);
    CHECK_NEAR(rows.at->gap, apart(body(WGS84), (geox_point){60, 0}, (geox_point){60.0001, 0}), 1e-6);
  }
  free(rows.at);
  sketch_free(&a);
  sketch_free(&b);
}

/* By symmetry a geodesic is furthest north at its middle, and its gap to a parallel is along the meridian there. */
static void curves_are_closest_in_mid_edge(void) {
  sketch a = {0};
  sketch_line(&a, (geox_point[]){{50, -20}, {50, 20}}, 2);
  geox_geodesic heading;
  double length = 0;
  geox_segment_solve(body(WGS84), &(geox_segment){a.points.at[0], a.points.at[1]}, &heading, &length, NULL);
  const geox_point top = point_along(body(WGS84), heading, length / 2), above = {top.lat + 0.0003, 0};
  for (geox_edges edges = GEOX_EDGES_STRAIGHT; edges <= GEOX_EDGES_RHUMB; edges++) {
    chart map = chart_open(edges, NULL, 0);
    sketch b = {0};
    sketch_line(&b, (geox_point[]){{above.lat, -33}, {above.lat, 41}}, 2);
    gx_rows rows = near_rows(lines_of(body(WGS84), &a), chart_lines(&map, &b, 0), 50);
    if (CHECK(rows.count == 1)) {
      CHECK_NEAR(rows.at->gap, apart(body(WGS84), top, above), 1e-6);
      CHECK_NEAR(rows.at->a.distance, length / 2, 1);
    }
    free(rows.at);
    sketch_free(&b);
    chart_close(&map);
  }
  sketch_free(&a);
}

static void a_line_is_near_itself_only_once_it_has_left(void) {
  static const struct {
    size_t count, expected;
    geox_point points[6];
  } SHAPES[] = {
      {4, 0, {{0, 0}, {0, 1}, {0, 2}, {1, 50}}},                        /* gentle, with short edges */
      {3, 0, {{0, 0}, {0, 100}, {40, 0}}},                              /* a sharp corner */
      {5, 0, {{0, 0}, {0, 98}, {0, 100}, {1, 97}, {30, 10}}},           /* the same, with more vertices */
      {5, 0, {{0, 0}, {0, 100}, {100, 99}, {100, 1}, {0, 0}}},          /* a ring */
      {4, 1, {{0, 0}, {0, 100}, {3, 100}, {3, 0}}},                     /* a hairpin */
      {5, 1, {{0, 0}, {0, 100}, {50, 100}, {50, 50}, {3, 50}}},         /* a hook */
      {6, 1, {{3, 50}, {50, 0}, {0, 0}, {0, 100}, {50, 100}, {3, 50}}}, /* a ring pinched at its start */
  };
  chart plane = {.edges = GEOX_EDGES_STRAIGHT, .is_plane = true};
  for (size_t i = 0; i < GX_COUNT(SHAPES); i++) {
    sketch drawn = {0};
    sketch_line(&drawn, SHAPES[i].points, SHAPES[i].count);
    gx_rows rows = near_rows(chart_lines(&plane, &drawn, 0), NULL, 5);
    size_t at_three = 0;
    for (size_t k = 0; k < rows.count; k++) at_three += fabs(rows.at[k].gap - 3) < 1e-9;
    CHECK_THAT(at_three == rows.count && (rows.count > 0) == SHAPES[i].expected, "shape %zu has %zu rows", i,
               rows.count);
    free(rows.at);
    sketch_free(&drawn);
  }
}

CU_TestInfo near_tests[] = {TEST(each_run_that_meets_nothing_has_one_row_at_its_closest_point),
                            TEST(parallel_lines_tie_at_the_first_point), TEST(curves_are_closest_in_mid_edge),
                            TEST(a_line_is_near_itself_only_once_it_has_left), CU_TEST_INFO_NULL};
