/* Points against lines, by brute force: every edge is sampled, and each dip in the gap is narrowed by golden section.
 */
#include "unit/charts.h"
#include "unit/failing.h"

#include <geox/sides.h>

enum { SAMPLES = 12, GOLDEN_STEPS = 56, MAX_LINES = 8 };

static geox_points *points_of(const geox_ellipsoid *on, const geox_point *at, size_t count) {
  geox_points *points = NULL;
  CHECK_OK(geox_points_create(on, &points, NULL));
  for (size_t i = 0; i < count; i++)
    if (geox_points_add(points, &(geox_site){at[i], (double)(i % 3), NAN, (int64_t)i}, NULL) != GEOX_OK) abort();
  return points;
}

typedef geox_status (*question)(geox_point_search *, const geox_search_options *, const geox_point_options *,
                                geox_row_visitor, void *, geox_error *);

static gx_rows ask(question asked, const geox_points *points, const geox_lines *lines,
                   const geox_search_options *options, geox_point_options point_options) {
  gx_rows rows = {0};
  geox_point_search *search = NULL;
  CHECK_OK(geox_point_search_create(points, lines, &search, NULL));
  CHECK_OK(asked(search, options, &point_options, collect_row, &rows, NULL));
  geox_point_search_destroy(search);
  return rows;
}

typedef struct {
  chart map;
  const geox_ellipsoid *on;
  sketch drawn; /* in degrees */
} world;

static double gap_between(const world *scene, geox_point a, geox_point b) {
  return scene->map.is_plane ? hypot(a.lat - b.lat, a.lon - b.lon) : apart(scene->on, a, b);
}

static double gap_at(const world *scene, const geox_point *ends, double fraction, geox_point point) {
  return gap_between(scene, chart_between(&scene->map, ends, fraction), point);
}

static double least_between(const world *scene, const geox_point *ends, double low, double high, geox_point point) {
  const double ratio = (sqrt(5) - 1) / 2;
  double left = high - ratio * (high - low), right = low + ratio * (high - low);
  double at_left = gap_at(scene, ends, left, point), at_right = gap_at(scene, ends, right, point);
  for (int i = 0; i < GOLDEN_STEPS; i++) {
    if (at_left < at_right) {
      high = right, right = left, at_right = at_left;
      at_left = gap_at(scene, ends, left = high - ratio * (high - low), point);
    } else {
      low = left, left = right, at_left = at_right;
      at_right = gap_at(scene, ends, right = low + ratio * (high - low), point);
    }
  }
  return fmin(at_left, at_right);
}

typedef GX_ARRAY(double) gaps;

/* The gap along a line, in order, at enough places to show each of its dips. */
static gaps profile_of(const world *scene, size_t line, geox_point point) {
  gaps profile = {0};
  const geox_point *at = scene->drawn.points.at + sketch_start(&scene->drawn, line);
  for (; at + 1 < scene->drawn.points.at + scene->drawn.ends.at[line]; at++) {
    double sampled[SAMPLES + 1] = {gap_between(scene, at[0], point)};
    size_t count = 1;
    geox_interception foot;
    if (scene->map.edges == GEOX_EDGES_GEODESIC) {
      if (geox_intercept_segment(scene->on, &(geox_segment){at[0], at[1]}, &point, &foot, NULL) == GEOX_OK)
        sampled[count++] = foot.distance;
    } else {
      for (; count < SAMPLES; count++) sampled[count] = gap_at(scene, at, (double)count / SAMPLES, point);
    }
    sampled[count++] = gap_between(scene, at[1], point);
    for (size_t i = 0; i < count; i++) {
      const size_t before = i - (i > 0), after = i + (i + 1 < count);
      if (!GX_PUSH(profile, sampled[i])) abort();
      if (count <= SAMPLES || sampled[i] > sampled[before] || sampled[i] > sampled[after]) continue;
      const double dip = least_between(scene, at, (double)before / SAMPLES, (double)after / SAMPLES, point);
      if (!GX_PUSH(profile, dip) || !GX_PUSH(profile, sampled[i])) abort();
    }
  }
  return profile;
}

/* The least gap of each run within the limit. */
static gaps runs_of(const gaps *profile, double limit, bool is_closed) {
  gaps runs = {0};
  for (size_t i = 0; i < profile->count; i++) {
    if (profile->at[i] > limit) continue;
    if ((i == 0 || profile->at[i - 1] > limit) && !GX_PUSH(runs, INFINITY)) abort();
    runs.at[runs.count - 1] = fmin(runs.at[runs.count - 1], profile->at[i]);
  }
  if (is_closed && runs.count > 1 && profile->at[0] <= limit) {
    runs.count--;
    runs.at[0] = fmin(runs.at[0], runs.at[runs.count]);
  }
  return runs;
}

static int compare_gaps(const void *a, const void *b) { return GX_ORDER(*(const double *)a, *(const double *)b); }

/* Each run has one row at its least gap, but a run that meets the line may do so several times. */
static size_t check_passes(const gaps *profile, bool is_closed, double limit, const gx_rows *rows, size_t point,
                           size_t line) {
  gaps expected = runs_of(profile, limit, is_closed), found = {0};
  size_t meetings = 0, met_runs = 0;
  for (const geox_row *row = rows->at; row < rows->at + rows->count; row++) {
    if (row->a.line != point || row->b.line != line) continue;
    if (row->kind == GEOX_NEAR && !GX_PUSH(found, row->gap)) abort();
    meetings += row->kind != GEOX_NEAR;
  }
  GX_SORT(expected, compare_gaps);
  GX_SORT(found, compare_gaps);
  while (met_runs < expected.count && expected.at[met_runs] <= 1e-6) met_runs++;
  CHECK(meetings >= met_runs && !meetings == !met_runs);
  if (CHECK_THAT(found.count + met_runs == expected.count, "%zu passes, not %zu", found.count + met_runs,
                 expected.count))
    for (size_t i = 0; i < found.count; i++) CHECK_NEAR(found.at[i], expected.at[met_runs + i], 1e-6);
  free(expected.at);
  free(found.at);
  return found.count;
}

static size_t check_scene(world *scene, const geox_point *at, size_t count, double limit) {
  geox_lines *lines = scene->map.edges == GEOX_EDGES_GEODESIC ? lines_of(scene->on, &scene->drawn)
                                                              : chart_lines_from_degrees(&scene->map, &scene->drawn);
  geox_points *points = points_of(scene->map.is_plane ? NULL : scene->on, at, count);
  geox_search_options options = default_options();
  gx_rows nearest = ask(geox_point_search_nearest, points, lines, &options, (geox_point_options){0});
  options.snap = 0;
  options.near = limit;
  gx_rows passes = ask(geox_point_search_crossings, points, lines, &options, (geox_point_options){0});
  size_t checked = 0;
  for (size_t i = 0; CHECK(nearest.count == count) && i < count; i++) {
    const geox_row *row = &nearest.at[i];
    double least = INFINITY, of_chosen = INFINITY;
    for (size_t line = 0; line < scene->drawn.ends.count; line++) {
      gaps profile = profile_of(scene, line, at[i]);
      double own = INFINITY;
      for (size_t k = 0; k < profile.count; k++) own = fmin(own, profile.at[k]);
      if (line < row->b.line) CHECK_THAT(own > row->gap + 2e-8, "line %zu ties with the later %u", line, row->b.line);
      if (line == row->b.line) of_chosen = own;
      least = fmin(least, own);
      checked += check_passes(&profile, lines->lines.at[line].closed, limit, &passes, i, line);
      free(profile.at);
    }
    CHECK(row->a.line == i && row->kind == GEOX_NEAR && row->is_on_b && isnan(row->a.azi) && isnan(row->angle));
    CHECK_NEAR(row->gap, least, 1e-6);
    CHECK_NEAR(row->gap, of_chosen, 1e-6);
    CHECK_NEAR(gap_between(scene, row->point, at[i]), row->gap, 1e-6);
  }
  free(nearest.at);
  free(passes.at);
  geox_points_destroy(points);
  geox_lines_destroy(lines);
  sketch_free(&scene->drawn);
  return checked;
}

static geox_point antipode_of(geox_point point) { return (geox_point){-point.lat, point.lon + 180}; }

/* At vertices, beside them at every scale, opposite them, and at the poles. */
static void scatter(const world *scene, random_state *random, double step, geox_point *at, size_t count) {
  for (size_t i = 0; i < count; i++) {
    const geox_point vertex = scene->drawn.points.at[random_below(random, (int)scene->drawn.points.count)];
    const double away = i % 2 ? random_between(random, 0, step) : random_scale(random, 1e-4, 2e7);
    if (scene->map.is_plane)
      at[i] = (geox_point){vertex.lat + away * random_between(random, -1, 1), vertex.lon + away * random_unit(random)};
    else
      at[i] = point_along(scene->on, random_heading_from(random, vertex), away);
    if (i == 0) at[i] = vertex;
    if (i == 2 || i == 3) at[i] = antipode_of(i == 2 ? vertex : at[i]);
    if (i == 4) at[i] = (geox_point){random_below(random, 2) ? 90 : -90, 17};
  }
}

static void geodesics_agree_with_brute_force(void) {
  size_t checked = 0;
  for (int round = 0; round < rounds(24); round++) {
    random_state random = 2300U + (unsigned)round;
    world scene = {.on = mostly_wgs84(round)};
    const double step = random_scale(&random, 1, 3e6);
    scene.drawn = sketch_tangle(scene.on, &random, random_awkward_point(&random), step, round % 2 ? MAX_LINES : 3);
    geox_point at[10];
    scatter(&scene, &random, step, at, GX_COUNT(at));
    checked += check_scene(&scene, at, GX_COUNT(at), fmin(step, 6e4) * 0.77);
  }
  CHECK((int)checked > rounds(100));
}

static void other_edges_agree_with_brute_force(void) {
  size_t checked = 0;
  for (int round = 0; round < rounds(24); round++) {
    random_state random = 2400U + (unsigned)round;
    const int model = round % 4;
    world scene = {chart_open(model ? GEOX_EDGES_STRAIGHT : GEOX_EDGES_RHUMB,
                              model == 2 ? "+proj=stere +lat_0=90 +ellps=WGS84" : NULL, 1),
                   body(WGS84)};
    scene.map.is_plane = model == 3;
    const double span = random_scale(&random, 1e-4, 60), west = model == 1 ? 180 - span / 2 : -span / 2;
    const double north = round % 8 < 4 ? 89.5 : random_between(&random, 20, 89);
    for (int line = 0; line < 3; line++) {
      const size_t first = scene.drawn.points.count;
      for (int i = 0; i < 4; i++)
        sketch_point(&scene.drawn,
                     (geox_point){north - span * random_unit(&random), west + span * random_unit(&random)});
      if (line == 1) sketch_point(&scene.drawn, scene.drawn.points.at[first]);
      if (line == 2) sketch_point(&scene.drawn, scene.drawn.points.at[1]);
      sketch_end_line(&scene.drawn);
    }
    const double step = span * (scene.map.is_plane ? 0.3 : 3e4);
    geox_point at[10];
    scatter(&scene, &random, step, at, GX_COUNT(at));
    checked += check_scene(&scene, at, GX_COUNT(at), fmin(step, 6e4));
    chart_close(&scene.map);
  }
  CHECK((int)checked > rounds(100));
}

/* Such an edge bows to one side of its chord, by far more than the tolerance. Lines of few and of many vertices are
 * stored in different ways. Two points at one place leave the second no slack in its search for the nearest line. */
static void points_in_mid_edge_are_on_their_line_in_every_model(void) {
  enum { EDGES = 45 };
  for (int round = 0; round < rounds(24); round++) {
    random_state random = 2450U + (unsigned)round;
    const int model = round % 3, edges_in_line = round % 2 ? 1 : 15;
    chart map = chart_open(model ? GEOX_EDGES_STRAIGHT : GEOX_EDGES_RHUMB,
                           model == 2 ? "+proj=stere +lat_0=90 +ellps=WGS84" : NULL, 1);
    const double step = random_scale(&random, 1e-3, 1), south = random_between(&random, 20, 80);
    sketch drawn = {0};
    geox_point at[2 * EDGES], ends[2] = {{0, 0}, {south, 0}};
    for (size_t i = 0; i < EDGES; i++) {
      ends[0] = ends[1];
      ends[1] = (geox_point){south + step * random_unit(&random), step * (double)(i + 1)};
      if (i % (size_t)edges_in_line == 0) sketch_point(&drawn, ends[0]);
      sketch_point(&drawn, ends[1]);
      if ((i + 1) % (size_t)edges_in_line == 0) sketch_end_line(&drawn);
      at[2 * i] = at[2 * i + 1] = chart_between(&map, ends, random_between(&random, 0.2, 0.8));
    }
    geox_lines *lines = chart_lines_from_degrees(&map, &drawn);
    geox_points *points = points_of(body(WGS84), at, GX_COUNT(at));
    for (int is_nearest = 0; is_nearest < 2; is_nearest++) {
      gx_rows rows = ask(is_nearest ? geox_point_search_nearest : geox_point_search_crossings, points, lines, NULL,
                         (geox_point_options){0});
      if (CHECK_THAT(rows.count == GX_COUNT(at), "%zu rows in round %d", rows.count, round))
        for (size_t i = 0; i < rows.count; i++)
          CHECK(rows.at[i].b.line == i / 2 / (size_t)edges_in_line && rows.at[i].gap <= 1e-6);
      free(rows.at);
    }
    geox_points_destroy(points);
    geox_lines_destroy(lines);
    sketch_free(&drawn);
    chart_close(&map);
  }
}

static geox_lines *in_plane(const geox_point *const *lines, const size_t *counts, size_t count) {
  chart map = {.edges = GEOX_EDGES_STRAIGHT, .is_plane = true};
  sketch drawn = {0};
  for (size_t i = 0; i < count; i++) sketch_line(&drawn, lines[i], counts[i]);
  geox_lines *made = chart_lines(&map, &drawn, 0);
  sketch_free(&drawn);
  return made;
}

static void check_rows(gx_rows rows, const char *expected) {
  char text[512] = "";
  for (const geox_row *row = rows.at; row < rows.at + rows.count; row++)
    snprintf(text + strlen(text), sizeof text - strlen(text), "%s %d/%d at %g,%g gap %g; ", geox_kind_name(row->kind),
             (int)row->a.feature, (int)row->b.feature, row->point.lon, row->point.lat, row->gap);
  CHECK_THAT(strcmp(text, expected) == 0, "%s", text);
  free(rows.at);
}

static void points_meet_snap_and_dangle_as_either_input(void) {
  geox_lines *lines =
      in_plane((const geox_point *[]){(geox_point[]){{0, 0}, {0, 50}, {0, 100}}, (geox_point[]){{7, 100}, {7, 0}}},
               (size_t[]){3, 2}, 2);
  geox_points *points = points_of(NULL, (geox_point[]){{4, 60}, {0, 50}, {-4, 3}, {50, 50}}, 4);
  geox_search_options options = default_options();
  options.snap = 5;
  options.kinds |= GEOX_KIND_BIT(GEOX_DANGLE);
  check_rows(ask(geox_point_search_crossings, points, lines, &options, (geox_point_options){0}),
             "junction 0/0 at 60,0 gap 4; junction 0/1 at 60,7 gap 3; junction 1/0 at 50,0 gap 0; "
             "end 2/0 at 0,0 gap 5; dangle 3/-1 at 50,50 gap 0; ");
  options.near = 8;
  check_rows(
      ask(geox_point_search_crossings, points, lines, &options, (geox_point_options){true, true}),
      "end 0/2 at 0,0 gap 5; junction 0/1 at 50,0 gap 0; near 0/0 at 60,0 gap 4; dangle 0/-1 at 100,0 gap 0; "
      "dangle 1/-1 at 100,7 gap 0; junction 1/0 at 60,7 gap 3; near 1/1 at 50,7 gap 7; dangle 1/-1 at 0,7 gap 0; ");
  geox_points_destroy(points);
  geox_lines_destroy(lines);
}

static void ties_go_to_the_earlier_line_and_place(void) {
  const geox_point ring[] = {{-5, 5}, {5, 5}, {5, -5}, {-5, -5}, {-5, 5}};
  geox_lines *lines = in_plane((const geox_point *[]){(geox_point[]){{100 + 5e-8, -1}, {100 + 5e-8, 1}},
                                                      (geox_point[]){{90, 1}, {90, -1}}, ring,
                                                      (geox_point[]){{1000, -9}, {1000, -0.002}, {1000, 9}}},
                               (size_t[]){2, 2, 5, 3}, 4);
  /* The last is as near to a vertex, within the tie, but that is no minimum. */
  geox_points *points = points_of(NULL, (geox_point[]){{95, 0}, {0, 0}, {1100, 0}}, 3);
  check_rows(ask(geox_point_search_nearest, points, lines, NULL, (geox_point_options){0}),
             "near 0/0 at 0,100 gap 5; near 1/2 at 5,0 gap 5; near 2/3 at 0,1000 gap 100; ");
  geox_points_destroy(points);
  geox_lines_destroy(lines);

  chart degrees = {.edges = GEOX_EDGES_STRAIGHT};
  sketch parallel = {0};
  sketch_line(&parallel, (geox_point[]){{89.9, -180}, {89.9, 180}}, 2);
  lines = chart_lines(&degrees, &parallel, 0);
  points = points_of(body(WGS84), (geox_point[]){{90, 0}}, 1);
  geox_search_options options = default_options();
  options.near = 2e4;
  for (int i = 0; i < 2; i++) {
    gx_rows rows = ask(i ? geox_point_search_nearest : geox_point_search_crossings, points, lines, &options,
                       (geox_point_options){0});
    CHECK(rows.count == 1 && rows.at[0].b.distance == 0);
    free(rows.at);
  }
  sketch_free(&parallel);
  geox_points_destroy(points);
  geox_lines_destroy(lines);
}

static bool is_same_class(int64_t point, int64_t line, void *user) { return user && point % 5 == line % 5; }
static bool row_is_of_one_class(const geox_row *row, void *user) {
  return is_same_class(row->a.feature, row->b.feature, user);
}

/* Each line alone is the brute force here, for an index with several levels, long edges and more than one batch. */
static void the_walk_finds_what_each_line_alone_gives(void) {
  enum { POINTS = 400 };
  random_state random = 2500;
  sketch drawn = sketch_tangle(body(WGS84), &random, (geox_point){70, 179.99}, 200, 300);
  for (int i = 0; i < 40; i++) sketch_line(&drawn, (geox_point[]){random_point(&random), random_point(&random)}, 2);
  geox_point at[POINTS];
  scatter(&(world){.on = body(WGS84), .drawn = drawn}, &random, 500, at, POINTS);
  geox_points *points = points_of(body(WGS84), at, POINTS);
  double least[2][POINTS];
  for (size_t i = 0; i < POINTS; i++) least[0][i] = least[1][i] = INFINITY;
  for (size_t line = 0; line < drawn.ends.count; line++) {
    sketch one = {0};
    sketch_line(&one, drawn.points.at + sketch_start(&drawn, line), drawn.ends.at[line] - sketch_start(&drawn, line));
    geox_lines *alone = lines_of(body(WGS84), &one);
    gx_rows rows =
        ask(geox_point_search_nearest, points, alone,
            &(geox_search_options){.threads = 1, .max_dz = INFINITY, .max_dm = INFINITY}, (geox_point_options){0});
    for (size_t i = 0; i < rows.count; i++)
      for (size_t k = 0; k <= (i % 5 == line % 5); k++) least[k][i] = fmin(least[k][i], rows.at[i].gap);
    free(rows.at);
    geox_lines_destroy(alone);
    sketch_free(&one);
  }
  geox_lines *lines = lines_of(body(WGS84), &drawn);
  for (int filter = 0; filter < 3; filter++) {
    geox_search_options options = default_options();
    options.threads = 3;
    if (filter == 2) options.keep = row_is_of_one_class;
    gx_rows rows = ask(geox_point_search_nearest, points, lines, &options,
                       (geox_point_options){.may_pair = filter == 1 ? is_same_class : NULL});
    CHECK(rows.count == POINTS);
    for (size_t i = 0; i < rows.count; i++) CHECK_NEAR(rows.at[i].gap, least[filter > 0][i], 1e-7);
    free(rows.at);
  }
  geox_lines_destroy(lines);
  geox_points_destroy(points);
  sketch_free(&drawn);
}

static bool accept_row(const geox_row *row, void *user) { return row || user; }
static bool accept_section(const geox_section *section, void *user) { return section || user; }
static bool stop_at_once(double fraction, void *user) { return fraction < 0 && user; }

static geox_status ask_everything(void *user, geox_error *error) {
  geox_points *points = NULL;
  geox_point_search *search = NULL;
  geox_sides *sides = NULL;
  geox_search_options options = default_options();
  options.near = 5e4;
  options.threads = 2;
  geox_status status = geox_points_create(body(WGS84), &points, error);
  for (int i = 0; status == GEOX_OK && i < 70; i++)
    status = geox_points_add(points, &(geox_site){{0.01 * i, 0.01 * i}, i, i}, error);
  if (status == GEOX_OK) status = geox_point_search_create(points, user, &search, error);
  if (status == GEOX_OK)
    status = geox_point_search_crossings(search, &options, &(geox_point_options){true}, accept_row, NULL, error);
  options.noded = GEOX_NODED_YES;
  if (status == GEOX_OK) status = geox_point_search_nearest(search, &options, NULL, accept_row, NULL, error);
  if (status == GEOX_OK) status = geox_point_search_inside(search, &options, accept_section, NULL, error);
  if (status == GEOX_OK) status = geox_sides_create_for_points(points, user, &options, NULL, &sides, error);
  geox_sides_destroy(sides);
  geox_point_search_destroy(search);
  geox_points_destroy(points);
  return status;
}

static void questions_stop_and_fail_cleanly(void) {
  geox_lines *lines = NULL;
  const geox_point ring[] = {{0, 0}, {0, 2}, {1, 2}, {1, 0}, {0, 0}};
  CHECK_OK(geox_lines_create(body(WGS84), &lines, NULL));
  CHECK_OK(geox_lines_add(lines, &(geox_line){.points = ring, .count = 5, .is_ring = true}, NULL));
  CHECK(fail_each(ask_everything, NULL, lines) > 40);
  /* Apart from those, since a stop may come before a failure on another thread is seen. */
  geox_points *points = points_of(body(WGS84), ring, GX_COUNT(ring));
  geox_point_search *search = NULL;
  geox_search_options options = default_options();
  options.progress = stop_at_once;
  CHECK_OK(geox_point_search_create(points, lines, &search, NULL));
  CHECK(geox_point_search_nearest(search, &options, NULL, accept_row, NULL, NULL) == GEOX_STOPPED);
  geox_point_search_destroy(search);
  geox_points_destroy(points);
  geox_lines_destroy(lines);
}

static void bad_points_and_pairings_are_refused(void) {
  geox_points *points = points_of(body(SPHERE), (geox_point[]){{1, 361}}, 1);
  geox_site site;
  CHECK(geox_points_add(points, &(geox_site){{NAN, 0}}, NULL) == GEOX_ERROR_DATA);
  CHECK(geox_points_add(points, &(geox_site){{91, 0}}, NULL) == GEOX_ERROR_DATA);
  CHECK(geox_points_count(points) == 1 && geox_points_get(points, 0, &site) && site.point.lon == 1 && isnan(site.m));
  geox_lines *lines = NULL;
  geox_point_search *search = NULL;
  CHECK_OK(geox_lines_create(body(WGS84), &lines, NULL));
  CHECK(geox_point_search_create(points, lines, &search, NULL) == GEOX_ERROR_ARGUMENT && !search);
  geox_lines_destroy(lines);
  geox_points_destroy(points);
}

CU_TestInfo points_tests[] = {TEST(geodesics_agree_with_brute_force),
                              TEST(other_edges_agree_with_brute_force),
                              TEST(points_in_mid_edge_are_on_their_line_in_every_model),
                              TEST(points_meet_snap_and_dangle_as_either_input),
                              TEST(ties_go_to_the_earlier_line_and_place),
                              TEST(the_walk_finds_what_each_line_alone_gives),
                              TEST(questions_stop_and_fail_cleanly),
                              TEST(bad_points_and_pairings_are_refused),
                              CU_TEST_INFO_NULL};
