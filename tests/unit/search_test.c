/* A search that answers several questions, and one that is stopped. */
#include "crossings/scan/search.h"
#include "system/clock.h"
#include "unit/scene.h"

static void check_question(geox_search *search, double snap, double near, bool keeps_index) {
  geox_search_options options = default_options();
  options.snap = snap;
  options.near = near;
  const double reach_before = search->prepared_reach;
  gx_rows shared = {0}, alone = {0};
  CHECK_OK(geox_search_crossings(search, &options, collect_row, &shared, NULL));
  CHECK_OK(geox_find_crossings(search->lines, NULL, &options, collect_row, &alone, NULL));
  CHECK(alone.count > 0 && check_same_rows(&shared, &alone));
  CHECK(search->prepared_reach == (keeps_index ? reach_before : snap));
  free(shared.at);
  free(alone.at);
}

static void questions_of_like_reach_share_an_index_and_keep_their_rows(void) {
  random_state random = 7;
  sketch drawn = sketch_tangle(body(WGS84), &random, (geox_point){50, 10}, 100, 40);
  geox_lines *lines = lines_of(body(WGS84), &drawn);
  geox_search *search = NULL;
  CHECK_OK(geox_search_create(lines, NULL, &search, NULL));
  if (!search) abort();
  check_question(search, 0.001, 0, false);
  check_question(search, 0, 0, true);
  check_question(search, 0, 8, true);
  check_question(search, 8, 0, false);
  check_question(search, 5, 0, true);
  check_question(search, 1, 0, false);
  geox_search_destroy(search);
  geox_lines_destroy(lines);
  sketch_free(&drawn);
}

static bool ignore_row(const geox_row *row, void *user) { return row || user; }

static bool stop_once_due(double fraction_done, void *due) {
  (void)fraction_done;
  return gx_clock_seconds() < *(const double *)due;
}

/* Every pass of this ferry shares a stretch with every other, and the whole search takes hours. The deadline is far
 * beyond the promised second, so that a busy machine passes. */
static void a_busy_search_stops_when_told(void) {
  enum { PASSES = 2000, EDGES = 200, DEADLINE_SECONDS = 20 };
  static geox_point points[PASSES * EDGES + 1];
  for (int i = 0; i <= PASSES * EDGES; i++) points[i] = (geox_point){0, 1e-3 * abs(i % (2 * EDGES) - EDGES)};
  sketch drawn = {0};
  sketch_line(&drawn, points, GX_COUNT(points));
  geox_lines *lines = lines_of(body(WGS84), &drawn);
  geox_search_options options = default_options();
  options.progress = stop_once_due;
  for (int i = 0; i < 4; i++) {
    options.threads = 1 + i % 2;
    options.near = i < 2 ? 0 : 500;
    double due = gx_clock_seconds() + 0.3;
    CHECK(geox_find_crossings(lines, NULL, &options, ignore_row, &due, NULL) == GEOX_STOPPED);
    CHECK(gx_clock_seconds() < due + DEADLINE_SECONDS);
  }
  geox_lines_destroy(lines);
  sketch_free(&drawn);
}

CU_TestInfo search_tests[] = {TEST(questions_of_like_reach_share_an_index_and_keep_their_rows),
                              TEST(a_busy_search_stops_when_told), CU_TEST_INFO_NULL};
