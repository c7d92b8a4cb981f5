/* What the library refuses, and what it keeps. */
#include "unit/scene.h"

#include <geox/split.h>

#define CHECK_FAILS(status_wanted, words, call)                                                                        \
  CHECK_THAT((call) == (status_wanted) && error.status == (status_wanted) && strstr(error.message, words), "%s: '%s'", \
             #call, error.message)
#define CHECK_REFUSED(words, call) CHECK_FAILS(GEOX_ERROR_ARGUMENT, words, call)

static bool stop_at_once(const geox_intersection *intersection, void *user) { return !intersection && user; }

static void ellipsoids_outside_the_papers_range_are_refused(void) {
  static const double BAD[][2] = {{1, 0.2001}, {1, -0.2501}, {1, NAN}, {0, 0}, {-1, 0}, {INFINITY, 0}, {NAN, 0}};
  geox_ellipsoid *made = NULL;
  geox_error error = {0};
  for (size_t i = 0; i < GX_COUNT(BAD); i++)
    CHECK_REFUSED(i < 3 ? "flattening" : "radius", geox_ellipsoid_create(BAD[i][0], BAD[i][1], 0, &made, &error));
  CHECK_REFUSED("flags", geox_ellipsoid_create(1, 0, 2, &made, &error));
  CHECK_REFUSED("null", geox_ellipsoid_create(1, 0, 0, NULL, &error));
  for (int end = 0; end < 2; end++) {
    CHECK_OK(geox_ellipsoid_create(1, end ? 0.2 : -0.25, 0, &made, NULL));
    geox_ellipsoid_destroy(made);
  }
}

static void bad_geodesics_are_refused(void) {
  static const geox_geodesic BAD[] = {{90.001, 0, 0}, {NAN, 0, 0}, {0, INFINITY, 0}, {0, 0, NAN}};
  static const char *const CAUSES[] = {"latitude", "latitude", "longitude", "azimuth"};
  const geox_ellipsoid *on = body(WGS84);
  const geox_geodesic good = {10, 20, 30};
  geox_error error = {0};
  geox_intersection found;
  geox_interception nearest;
  for (size_t i = 0; i < GX_COUNT(BAD); i++) {
    CHECK_REFUSED(CAUSES[i], geox_intersect_closest(on, &good, &BAD[i], NULL, &found, &error));
    CHECK_REFUSED(CAUSES[i],
                  geox_intersect_next(on, &(geox_point){BAD[i].lat, BAD[i].lon}, 0, BAD[i].azi, &found, &error));
    CHECK_REFUSED(CAUSES[i], geox_intersect_all(on, &BAD[i], &good, NULL, 1, stop_at_once, NULL, &error));
    CHECK_REFUSED(CAUSES[i], geox_intercept_geodesic(on, &BAD[i], &(geox_point){0, 0}, &nearest, &error));
  }
  CHECK_REFUSED("displacement", geox_intersect_closest(on, &good, &good, &(geox_offset){1e300, 0}, &found, &error));
  CHECK_REFUSED("distance", geox_intersect_all(on, &good, &good, NULL, NAN, stop_at_once, NULL, &error));
  CHECK_FAILS(GEOX_ERROR_LIMIT, "1000000",
              geox_intersect_all(on, &good, &good, NULL, 3e10, stop_at_once, NULL, &error));
  CHECK_FAILS(GEOX_STOPPED, "stopped", geox_intersect_all(on, &good, &good, NULL, 1e7, stop_at_once, NULL, &error));
}

static void segments_must_have_one_shortest_geodesic(void) {
  static const geox_segment AMBIGUOUS[] = {
      {{90, 0}, {-90, 50}}, {{30, 0}, {-30, 180}}, {{0, 0}, {0, 179.7}}, {{30, 0}, {-30, 179.8}}};
  const geox_segment good = {{0, 0}, {0, 179}}, point = {{5, 5}, {5, 5}};
  geox_error error = {0};
  geox_intersection found;
  for (size_t i = 0; i < GX_COUNT(AMBIGUOUS); i++)
    CHECK_REFUSED("unique", geox_intersect_segments(body(WGS84), &good, &AMBIGUOUS[i], &found, &error));
  CHECK_REFUSED("no length", geox_intersect_segments(body(WGS84), &good, &point, &found, &error));
}

static void a_bad_line_is_named_and_leaves_the_set_as_it_was(void) {
  static const geox_point BAD[] = {{91, 0}, {0, NAN}, {-1, 181}};
  geox_lines *lines = lines_of(body(WGS84), &(sketch){0});
  geox_error error = {0};
  geox_point points[] = {{0, 0}, {0, 0}, {1, 1}, {2, 2}};
  const geox_line line = {.points = points, .count = 4, .feature = 7};
  CHECK_OK(geox_lines_add(lines, &line, NULL));
  for (size_t i = 0; i < GX_COUNT(BAD); i++) {
    points[3] = BAD[i];
    CHECK_FAILS(GEOX_ERROR_DATA, "vertex 3", geox_lines_add(lines, &line, &error));
  }
  CHECK_OK(geox_lines_add(lines, &(geox_line){.points = points, .count = 2}, NULL)); /* of no length */
  CHECK(geox_lines_count(lines) == 1 && geox_lines_edge_count(lines) == 2 && geox_lines_feature(lines, 0) == 7);
  geox_lines_destroy(lines);
}

static void bad_searches_are_refused(void) {
  geox_lines *lines = lines_of(body(WGS84), &(sketch){0}), *on_saturn = lines_of(body(SATURN), &(sketch){0});
  geox_search_options options[6];
  for (size_t i = 0; i < GX_COUNT(options); i++) options[i] = default_options();
  options[0].kinds = GEOX_KIND_BIT(GEOX_MAX_KINDS);
  options[1].threads = -1;
  options[2].snap = NAN;
  options[3].min_angle = 91;
  options[4].max_dm = -1;
  options[5].region = &(geox_region){1, 0, 0, 1};
  static const char *const CAUSES[] = {"kinds", "threads", "snap", "angle", "Z or M", "region"};
  geox_error error = {0};
  gx_rows rows = {0};
  for (size_t i = 0; i < GX_COUNT(options); i++)
    CHECK_REFUSED(CAUSES[i], geox_find_crossings(lines, NULL, &options[i], collect_row, &rows, &error));
  CHECK_REFUSED("different ellipsoids", geox_find_crossings(lines, on_saturn, NULL, collect_row, &rows, &error));
  CHECK_OK(geox_find_crossings(lines, lines, NULL, collect_row, &rows, &error));
  CHECK(rows.count == 0);
  geox_splitter *splitter = NULL;
  CHECK_OK(geox_splitter_create(lines, NULL, &splitter, NULL));
  CHECK_REFUSED("not of these lines", geox_splitter_add(splitter, &(geox_row){GEOX_CROSS}, &error));
  geox_splitter_destroy(splitter);
  geox_lines_destroy(lines);
  geox_lines_destroy(on_saturn);
}

CU_TestInfo arguments_tests[] = {TEST(ellipsoids_outside_the_papers_range_are_refused),
                                 TEST(bad_geodesics_are_refused),
                                 TEST(segments_must_have_one_shortest_geodesic),
                                 TEST(a_bad_line_is_named_and_leaves_the_set_as_it_was),
                                 TEST(bad_searches_are_refused),
                                 CU_TEST_INFO_NULL};
