/* Fails each of libgeox's allocations in turn. */
#include "unit/failing.h"
#include "unit/scene.h"

#include <geox/geox.h>

static bool accept_intersection(const geox_intersection *intersection, void *user) { return intersection || user; }
static bool accept_piece(const geox_piece *piece, void *user) { return piece || user; }

static geox_status list_intersections(void *user, geox_error *error) {
  geox_ellipsoid *on = NULL;
  geox_status status = geox_ellipsoid_create(1, 0.01, 0, &on, error);
  if (status == GEOX_OK)
    status = geox_intersect_all(on, &(geox_geodesic){0, 0, 10}, &(geox_geodesic){5, 5, 70}, NULL, 20,
                                accept_intersection, user, error);
  geox_ellipsoid_destroy(on);
  return status;
}

static void intersections_fail_cleanly(void) { CHECK(fail_each(list_intersections, NULL, NULL) > 2); }

typedef struct {
  sketch drawn;
  int threads;
  geox_splitter *splitter;
  geox_error split_error;
} search;

static bool cut_at_row(const geox_row *row, void *user) {
  search *work = user;
  return geox_splitter_add(work->splitter, row, &work->split_error) == GEOX_OK;
}

static geox_status search_and_split(void *user, geox_error *error) {
  static const double VALUES[256];
  search *work = user;
  geox_lines *lines = NULL;
  work->splitter = NULL;
  geox_status status = geox_lines_create(body(WGS84), &lines, error);
  for (size_t i = 0; status == GEOX_OK && i < work->drawn.ends.count; i++) {
    const size_t start = sketch_start(&work->drawn, i);
    status = geox_lines_add(
        lines, &(geox_line){work->drawn.points.at + start, VALUES, VALUES, work->drawn.ends.at[i] - start}, error);
  }
  geox_search_options options = default_options();
  options.threads = work->threads;
  const geox_lines *other = work->threads > 1 ? lines : NULL;
  if (status == GEOX_OK) status = geox_splitter_create(lines, other, &work->splitter, error);
  if (status == GEOX_OK) status = geox_find_crossings(lines, other, &options, cut_at_row, work, error);
  if (status == GEOX_STOPPED) status = (*error = work->split_error).status;
  if (status == GEOX_OK) status = geox_splitter_visit(work->splitter, 0, accept_piece, NULL, error);
  geox_splitter_destroy(work->splitter);
  geox_lines_destroy(lines);
  return status;
}

static void searches_fail_cleanly(void) {
  random_state random = 90;
  search work = {.drawn = sketch_tangle(body(WGS84), &random, (geox_point){0, 0}, 100, 14)};
  sketch_line(&work.drawn, (geox_point[]){{1, -89}, {1, -89}, {-1, 89}}, 3);
  sketch_line(&work.drawn, (geox_point[]){{80, 1}, {-80, -1}}, 2);
  for (work.threads = 1; work.threads <= 2; work.threads++) CHECK(fail_each(search_and_split, NULL, &work) > 30);
  sketch_free(&work.drawn);
}

static bool accept_row(const geox_row *row, void *user) { return row || user; }
static bool accept_section(const geox_section *section, void *user) { return section || user; }

static geox_status ask_everything(void *user, geox_error *error) {
  static const geox_point RING[] = {{0, 0}, {0, 2}, {1, 2}, {1, 0}, {0, 0}},
                          HOOK[] = {{-1, 1}, {2, 1}, {2, 2}, {-1, 2}, {-1, 1.001}};
  geox_lines *lines = NULL;
  geox_search_options options = default_options();
  options.kinds |= GEOX_KIND_BIT(GEOX_DANGLE);
  options.near = 1000;
  options.threads = 1;
  geox_status status =
      geox_lines_create_with(body(WGS84), &(geox_lines_options){.edges = GEOX_EDGES_STRAIGHT}, &lines, error);
  if (status == GEOX_OK) status = geox_lines_add(lines, &(geox_line){RING, .count = 5, .is_ring = true}, error);
  if (status == GEOX_OK) status = geox_lines_add(lines, &(geox_line){HOOK, .count = 5, .feature = 1}, error);
  if (status == GEOX_OK) status = geox_find_crossings(lines, NULL, &options, accept_row, user, error);
  if (status == GEOX_OK) status = geox_find_overlaps(lines, NULL, &options, accept_section, user, error);
  if (status == GEOX_OK) status = geox_find_inside(lines, lines, &options, accept_section, user, error);
  geox_lines_destroy(lines);
  return status;
}

static void near_misses_and_sections_fail_cleanly(void) { CHECK(fail_each(ask_everything, NULL, NULL) > 50); }

CU_TestInfo allocation_tests[] = {TEST(near_misses_and_sections_fail_cleanly), TEST(intersections_fail_cleanly),
                                  TEST(searches_fail_cleanly), CU_TEST_INFO_NULL};
