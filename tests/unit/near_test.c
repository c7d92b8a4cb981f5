/* Near misses, against walking along A and asking the paper's interception how far B is, against brute force,
 * and on shapes whose answers are known. */
#include "unit/near_oracle.h"

#include <stdio.h>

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

/* Cuts each edge into `parts`, and may reverse each line. */
static sketch redrawn(const chart *map, const sketch *drawn, int parts, bool reverses) {
  sketch copy = {0};
  for (size_t line = 0; line < drawn->ends.count; line++) {
    const geox_point *points = drawn->points.at + sketch_start(drawn, line);
    const int last = (int)(drawn->ends.at[line] - sketch_start(drawn, line) - 1) * parts;
    for (int i = 0; i <= last; i++) {
      const int step = reverses ? last - i : i;
      const geox_point *ends = points + step / parts;
      sketch_point(&copy, step % parts ? chart_between(map, ends, (double)(step % parts) / parts) : *ends);
    }
    sketch_end_line(&copy);
  }
  return copy;
}

/* Each expected miss has one row, with its gap, however the lines are drawn. */
static void check_misses(chart *map, const sketch *drawn, double limit, const expected_misses *expected, int name) {
  static const int PARTS[] = {1, 7, 300};
  for (size_t way = 0; way < 2 * GX_COUNT(PARTS); way++) {
    sketch copy = redrawn(map, drawn, PARTS[way / 2], way % 2);
    geox_search_options options = default_options();
    options.kinds = GEOX_KIND_BIT(GEOX_NEAR);
    options.near = limit;
    options.snap = 0;
    gx_rows rows = rows_taking(chart_lines_from_degrees(map, &copy), NULL, &options);
    CHECK_THAT(rows.count == expected->count, "scene %d, way %zu: %zu rows, not %zu", name, way, rows.count,
               expected->count);
    for (const expected_miss *miss = expected->at; miss != expected->at + expected->count; miss++) {
      size_t k = 0;
      while (k < rows.count && (rows.at[k].a.line != miss->line_a || rows.at[k].b.line != miss->line_b ||
                                fabs(rows.at[k].gap - miss->gap) > 1e-6))
        k++;
      if (CHECK_THAT(k < rows.count, "scene %d, way %zu: no gap of %.9f between lines %zu and %zu", name, way,
                     miss->gap, miss->line_a, miss->line_b))
        rows.at[k] = rows.at[--rows.count];
    }
    free(rows.at);
    sketch_free(&copy);
  }
}

/* A box in degrees, at least 300 m each way. */
typedef struct {
  geox_point low, size, centre;
} frame;

/* Lines that wander and turn back. Some are rings, some share a vertex, and some retrace an edge. */
static sketch dirty_scene(random_state *random, const frame *box) {
  sketch drawn = {0};
  for (size_t line = 0; line < 3; line++) {
    double x = random_unit(random), y = random_unit(random), heading = random_between(random, 0, 2 * GX_PI);
    const size_t first = drawn.points.count, count = 4 + (size_t)random_below(random, 5);
    while (drawn.points.count < first + count) {
      heading += random_between(random, -2.6, 2.6);
      const double step = random_scale(random, 0.03, 0.5), east = step * cos(heading), north = step * sin(heading);
      if (fabs(x + east - 0.5) > 0.5 || fabs(y + north - 0.5) > 0.5) continue;
      x += east;
      y += north;
      sketch_point(&drawn, (geox_point){box->low.lat + y * box->size.lat, box->low.lon + x * box->size.lon});
    }
    if (!drawn.points.at) abort();
    const int dirt = random_below(random, 8);
    if (dirt < 3) sketch_point(&drawn, drawn.points.at[first]);
    if (dirt == 3 && line) sketch_point(&drawn, drawn.points.at[1]);
    if (dirt == 4) sketch_point(&drawn, drawn.points.at[first + count - 2]);
    sketch_end_line(&drawn);
  }
  return drawn;
}

enum { GEODESICS, DEGREES, RHUMBS, PROJECTED, PLANE, MODEL_COUNT };

static chart chart_for(int model, geox_point centre) {
  char definition[100];
  snprintf(definition, sizeof definition, "+proj=stere +ellps=WGS84 +lat_0=%g +lon_0=%g", centre.lat, centre.lon);
  if (model == PLANE) return (chart){.edges = GEOX_EDGES_STRAIGHT, .is_plane = true};
  if (model == PROJECTED) return chart_open(GEOX_EDGES_STRAIGHT, definition, 1);
  return chart_open(model == GEODESICS ? GEOX_EDGES_GEODESIC
                    : model == RHUMBS  ? GEOX_EDGES_RHUMB
                                       : GEOX_EDGES_STRAIGHT,
                    NULL, 0);
}

static void dirty_scenes_have_the_gaps_of_brute_force_however_they_are_drawn(void) {
  static const frame FRAMES[] = {{{48, 11}, {0.004, 0.006}, {48, 11}},
                                 {{-0.002, 179.998}, {0.004, 0.004}, {0, 180}},
                                 {{89.993, 120}, {0.004, 100}, {90, 0}},
                                 {{-89.997, -50}, {0.004, 100}, {-90, 0}}};
  static const frame FLAT = {{-200, 5e6}, {400, 400}, {0, 0}};
  size_t own = 0, between = 0;
  for (int round = 0; round < rounds(40); round++) {
    random_state random = 2300 + (uint64_t)round;
    const int model = round % MODEL_COUNT;
    const frame *box = model == PLANE ? &FLAT : &FRAMES[(size_t)round % GX_COUNT(FRAMES)];
    chart map = chart_for(model, box->centre);
    sketch drawn = dirty_scene(&random, box);
    const double limit = random_scale(&random, 15, 120);
    expected_misses expected = near_misses_by_force(&map, &drawn, limit);
    check_misses(&map, &drawn, limit, &expected, round);
    for (size_t i = 0; i < expected.count; i++) ++*(expected.at[i].line_a == expected.at[i].line_b ? &own : &between);
    free(expected.at);
    sketch_free(&drawn);
    chart_close(&map);
  }
  CHECK_THAT((int)own > rounds(10) && (int)between > rounds(10),
             "only %zu misses of a line with itself, and %zu others", own, between);
}

static void a_line_is_near_itself_only_once_it_has_left(void) {
  static const struct {
    size_t count, expected;
    geox_point points[8];
  } SHAPES[] = {
      {4, 0, {{0, 0}, {0, 3}, {0, 6}, {0, 9}}},                           /* straight on */
      {4, 0, {{0, 0}, {0, 1}, {0, 2}, {1, 50}}},                          /* gentle, with short edges */
      {3, 0, {{0, 0}, {0, 100}, {40, 0}}},                                /* a sharp corner */
      {3, 0, {{0, 0}, {0, 100}, {0.5, 0}}},                               /* a very sharp one */
      {5, 0, {{0, 0}, {0, 100}, {100, 99}, {100, 1}, {0, 0}}},            /* a ring */
      {5, 0, {{0, 0}, {0, 3}, {3, 3}, {3, 0}, {0, 0}}},                   /* one that never leaves the distance */
      {4, 1, {{0, 0}, {0, 100}, {3, 100}, {3, 0}}},                       /* a hairpin */
      {4, 0, {{0, 0}, {0, 3}, {3, 3}, {3, 0}}},                           /* one that is too short */
      {4, 0, {{0, 0}, {0, 100}, {3, 100}, {4, 0}}},                       /* one that narrows to its bend */
      {6, 1, {{0, 0}, {0, 100}, {3, 100}, {3, 60}, {3, 50}, {50, 0}}},    /* one that opens out */
      {5, 1, {{0, 0}, {0, 100}, {3, 50}, {3, 40}, {50, 0}}},              /* level for a while, and then a corner */
      {5, 1, {{0, 0}, {0, 100}, {3, 100}, {3, 0}, {0, 0}}},               /* a thin ring */
      {5, 1, {{0, 0}, {0, 100}, {50, 100}, {50, 50}, {3, 50}}},           /* a hook */
      {5, 1, {{0, 0}, {0, 100}, {50, 100}, {50, 0}, {3, 0}}},             /* a ring left open */
      {6, 1, {{3, 50}, {50, 0}, {0, 0}, {0, 100}, {50, 100}, {3, 50}}},   /* a ring pinched at its start */
      {6, 0, {{0, 0}, {0, 100}, {50, 100}, {3, 50}, {3, 20}, {-50, 20}}}, /* a pass that goes on to cross */
  };
  chart plane = chart_for(PLANE, (geox_point){0, 0});
  for (size_t i = 0; i < GX_COUNT(SHAPES); i++) {
    sketch drawn = {0};
    sketch_line(&drawn, SHAPES[i].points, SHAPES[i].count);
    check_misses(&plane, &drawn, 5, &(expected_misses){&(expected_miss){0, 0, 3}, SHAPES[i].expected, 1}, (int)i);
    sketch_free(&drawn);
  }
}

/* Each is one edge, straight in degrees. The gaps are along a meridian. */
static void edges_that_go_round_a_pole_are_near_each_other_and_themselves(void) {
  const double gap = apart(body(WGS84), (geox_point){89.9, 0}, (geox_point){89.91, 0});
  chart degrees = chart_open(GEOX_EDGES_STRAIGHT, NULL, 0);
  sketch circles = {0}, spiral = {0};
  sketch_line(&circles, (geox_point[]){{89.9, -180}, {89.9, 180}}, 2);
  sketch_line(&circles, (geox_point[]){{89.91, -180}, {89.91, 180}}, 2);
  for (int i = 0; i < 2; i++) {
    gx_rows rows = near_rows(chart_lines(&degrees, &circles, 0), NULL, i ? 50000 : 2000);
    if (CHECK(rows.count == 1 && rows.at->b.line == 1 && rows.at->a.distance == 0)) CHECK_NEAR(rows.at->gap, gap, 1e-6);
    free(rows.at);
  }
  /* The outer end is nearest to a point a little before the inner one, where the line comes in at 1 degree. */
  sketch_line(&spiral, (geox_point[]){{89.9, -180}, {89.91, 180}}, 2);
  gx_rows rows = near_rows(chart_lines(&degrees, &spiral, 0), NULL, 2000);
  CHECK(rows.count == 1 && rows.at->gap < gap && rows.at->gap > gap * cos(1.2 * GX_DEGREE));
  free(rows.at);
  sketch_free(&circles);
  sketch_free(&spiral);
}

static void an_end_that_snaps_is_no_near_miss(void) {
  chart plane = chart_for(PLANE, (geox_point){0, 0});
  sketch drawn = {0};
  sketch_line(&drawn, (geox_point[]){{0, 0}, {0, 100}, {50, 100}, {50, 50}, {1, 50}}, 5); /* to itself */
  sketch_line(&drawn, (geox_point[]){{-50, 20}, {-1, 20}}, 2);
  sketch_line(&drawn, (geox_point[]){{-50, 70}, {-1, 80}, {-50, 90}}, 3); /* a corner, which never snaps */
  for (int way = 0; way < 8; way++) {
    sketch copy = redrawn(&plane, &drawn, way & 1 ? 600 : 1, way & 2);
    geox_search_options options = default_options();
    options.kinds = GEOX_KIND_BIT(GEOX_NEAR);
    options.near = 5;
    options.snap = way & 4 ? 1.5 : 0.5;
    gx_rows rows = rows_taking(chart_lines(&plane, &copy, 0), NULL, &options);
    unsigned lines_b = 0;
    for (size_t i = 0; i < rows.count; i++) lines_b += 1U << rows.at[i].b.line;
    CHECK_THAT(lines_b == (way & 4 ? 4 : 7), "way %d has rows with the lines %#x", way, lines_b);
    free(rows.at);
    sketch_free(&copy);
  }
  sketch_free(&drawn);
}

/* The waves come within 1 of the straight line at each odd multiple of 50, and leave the distance between. */
static void threads_share_a_long_line_and_give_the_same_rows(void) {
  enum { WAVES = 40, EDGES = 500 * WAVES };
  chart plane = chart_for(PLANE, (geox_point){0, 0});
  sketch drawn = {0};
  for (int line = 0; line < 2; line++) {
    for (int i = 0; i <= EDGES; i++) sketch_point(&drawn, (geox_point){line * (6 + 5 * cos(GX_PI * i / 250)), i / 5.0});
    sketch_end_line(&drawn);
  }
  geox_search_options options = default_options();
  options.near = 8;
  gx_rows rows[2];
  for (int i = 0; i < 2; i++) {
    options.threads = i ? 5 : 1;
    rows[i] = rows_taking(chart_lines(&plane, &drawn, 0), NULL, &options);
  }
  CHECK(rows[0].count == WAVES && check_same_rows(&rows[1], &rows[0]));
  for (size_t i = 0; i < rows[0].count; i++) {
    CHECK_NEAR(rows[0].at[i].point.lon, 50 + 100.0 * (double)i, 1e-6);
    CHECK_NEAR(rows[0].at[i].gap, 1, 1e-9);
  }
  free(rows[0].at);
  free(rows[1].at);
  sketch_free(&drawn);
}

CU_TestInfo near_tests[] = {TEST(each_run_that_meets_nothing_has_one_row_at_its_closest_point),
                            TEST(parallel_lines_tie_at_the_first_point),
                            TEST(curves_are_closest_in_mid_edge),
                            TEST(dirty_scenes_have_the_gaps_of_brute_force_however_they_are_drawn),
                            TEST(a_line_is_near_itself_only_once_it_has_left),
                            TEST(edges_that_go_round_a_pole_are_near_each_other_and_themselves),
                            TEST(an_end_that_snaps_is_no_near_miss),
                            TEST(threads_share_a_long_line_and_give_the_same_rows),
                            CU_TEST_INFO_NULL};
