/* Rows within a bound in time: against the plain search, and at stops. */
#include "unit/failing.h"
#include "unit/voyages.h"

typedef GX_ARRAY(geox_row) row_list;

static bool keep_row(const geox_row *row, void *user) { return GX_PUSH(*(row_list *)user, *row); }

static geox_status find_in_time(const track_set *a, const track_set *b, double max_dt,
                                const geox_search_options *options, row_list *rows, geox_error *error) {
  geox_search *search = NULL;
  geox_status status = geox_search_create(a->lines, b ? b->lines : NULL, &search, error);
  if (status == GEOX_OK)
    status =
        geox_search_crossings_in_time(search, a->tracks, b ? b->tracks : NULL, max_dt, options, keep_row, rows, error);
  geox_search_destroy(search);
  return status;
}

/* Returns how many rows are within the bound. */
static size_t check_against_plain(const track_set *a, const track_set *b, double max_dt, double snap, int round) {
  geox_search_options options = default_options();
  options.snap = snap;
  row_list plain = {0}, timed = {0};
  CHECK_OK(geox_find_crossings(a->lines, b ? b->lines : NULL, &options, keep_row, &plain, NULL));
  CHECK_OK(find_in_time(a, b, max_dt, &options, &timed, NULL));
  size_t kept = 0;
  for (size_t i = 0; i < plain.count; i++) {
    geox_moment on_a, on_b;
    CHECK(geox_tracks_nearest_moments(a->tracks, b ? b->tracks : NULL, &plain.at[i], &on_a, &on_b));
    if (fabs(on_a.time - on_b.time) > max_dt) continue;
    CHECK_THAT(kept < timed.count && timed.at[kept].a.distance == plain.at[i].a.distance &&
                   timed.at[kept].b.distance == plain.at[i].b.distance,
               "round %d: a %s is lost", round, geox_kind_name(plain.at[i].kind));
    kept++;
  }
  CHECK(kept == timed.count);
  free(plain.at);
  free(timed.at);
  return kept;
}

static void pruning_loses_no_row(void) {
  random_state random = 26;
  size_t rows = 0;
  for (int round = 0; round < rounds(60); round++) {
    fleet *all = fleet_create(&random, round);
    /* Some go back to where they or another started. */
    for (voyage *track = all->voyages; track < all->voyages + all->count; track++)
      if (random_below(&random, 2)) track->points[track->count - 1] = all->voyages[0].points[0];
    track_set whole = track_set_of(all, 0, all->count, 0), half = track_set_of(all, 0, all->count / 2, 1);
    const double max_dt = all->seconds * random_scale(&random, 0.01, 0.3);
    rows += check_against_plain(&whole, round % 5 ? NULL : &half, max_dt, all->size / 100, round);
    track_set_free(&whole);
    track_set_free(&half);
    fleet_free(all);
  }
  CHECK((int)rows > rounds(1000));
}

/* A waits at the origin from 10 to 110 s, while it climbs from 0 to 100. B passes at a time, at a height of 40. */
static track_set wait_and_pass(double passing) {
  static const geox_point WAITING[] = {{0, -1}, {0, 0}, {0, 0}, {0, 0}, {0, 1}}, PASSING[] = {{-1, 0}, {1, 0}};
  track_set set = {0};
  CHECK_OK(geox_lines_create_with(NULL, &(geox_lines_options){.edges = GEOX_EDGES_STRAIGHT}, &set.lines, NULL));
  CHECK_OK(geox_tracks_create(set.lines, &set.tracks, NULL));
  CHECK_OK(geox_tracks_add(set.tracks, &(geox_line){WAITING, (double[]){0, 0, 20, 100, 100}, NULL, 5, 0},
                           (double[]){0, 10, 30, 110, 120}, NULL));
  CHECK_OK(geox_tracks_add(set.tracks, &(geox_line){PASSING, (double[]){40, 40}, NULL, 2, 1},
                           (double[]){passing - 1, passing + 1}, NULL));
  return set;
}

static void a_stop_has_the_moment_nearest_the_others(void) {
  static const struct {
    double passing, max_dz, waiting; /* the last is NaN for no row */
  } CASES[] = {{50, 0, 50}, {60, 5, NAN}, {7, 40, 10}, {4, 40, NAN}, {115, 60, 110}, {116, 60, NAN}};
  for (size_t i = 0; i < GX_COUNT(CASES); i++) {
    track_set set = wait_and_pass(CASES[i].passing);
    geox_search_options options = default_options();
    options.max_dz = CASES[i].max_dz;
    row_list rows = {0};
    geox_moment a, b;
    CHECK_OK(find_in_time(&set, NULL, 5, &options, &rows, NULL));
    if (CHECK(rows.count == !isnan(CASES[i].waiting)) && rows.at &&
        CHECK(geox_tracks_nearest_moments(set.tracks, NULL, rows.at, &a, &b)))
      CHECK(a.time == CASES[i].waiting && b.time == CASES[i].passing && rows.at->a.z == a.time - 10);
    free(rows.at);
    track_set_free(&set);
  }
}

static geox_status search_for_nothing(void *user, geox_error *error) {
  return find_in_time(user, NULL, 1, NULL, &(row_list){0}, error);
}

static void searches_fail_cleanly(void) {
  track_set set = wait_and_pass(115);
  CHECK(fail_each(search_for_nothing, NULL, &set) > 5);
  track_set_free(&set);
}

CU_TestInfo in_time_tests[] = {TEST(pruning_loses_no_row), TEST(a_stop_has_the_moment_nearest_the_others),
                               TEST(searches_fail_cleanly), CU_TEST_INFO_NULL};
