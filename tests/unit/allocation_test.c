/* Fails each of the libraries' own allocations in turn. The linker sends them here; LeakSanitizer finds the leaks. */
#include "unit/scene.h"

#include <cpl_string.h>
#include <geox/ogr.h>
#include <geox/split.h>
#include <stdatomic.h>

/* The allocation that takes this from 1 to 0 fails. */
static atomic_long countdown;

static bool is_granted(void) { return atomic_fetch_sub(&countdown, 1) != 1; }

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's names */
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size);
void *__real_aligned_alloc(size_t alignment, size_t size);
void *__wrap_aligned_alloc(size_t alignment, size_t size) {
  return is_granted() ? __real_aligned_alloc(alignment, size) : NULL;
}
void *__wrap_malloc(size_t size) { return is_granted() ? __real_malloc(size) : NULL; }
void *__wrap_calloc(size_t count, size_t size) { return is_granted() ? __real_calloc(count, size) : NULL; }
void *__wrap_realloc(void *block, size_t size) { return is_granted() ? __real_realloc(block, size) : NULL; }
/* NOLINTEND(bugprone-reserved-identifier) */

typedef geox_status (*task)(void *user, geox_error *error);

/* after_failure may be NULL. Returns how many allocations the task makes. */
static long fail_each(task run, void (*after_failure)(void *user), void *user) {
  for (long failing = 1;; failing++) {
    geox_error error = {0};
    countdown = failing;
    const geox_status status = run(user, &error);
    if (atomic_exchange(&countdown, 0) > 0) {
      CHECK_THAT(status == GEOX_OK, "%s", error.message);
      return failing - 1;
    }
    CHECK_THAT(status == GEOX_ERROR_MEMORY && strstr(error.message, "out of memory"), "allocation %ld: status %d, '%s'",
               failing, (int)status, error.message);
    if (after_failure) after_failure(user);
  }
}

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

enum { POINTS, SPLIT, MAP, SUMMARY, INPUT, FILE_COUNT };

typedef struct {
  const char *folder;
  char paths[FILE_COUNT][64];
  geox_job job;
} workplace;

static const char OLD_CONTENTS[] = "the previous output\n";

static void write_file(const char *path, const char *contents) {
  FILE *file = fopen(path, "w");
  CHECK(file && fputs(contents, file) >= 0 && fclose(file) == 0);
}

static geox_status run_job(void *user, geox_error *error) {
  return geox_job_run(&((workplace *)user)->job, NULL, error);
}

static void check_untouched(void *user) {
  const workplace *place = user;
  VSIStatBufL file;
  for (int i = 0; i < INPUT; i++)
    CHECK(VSIStatL(place->paths[i], &file) == 0 && file.st_size == sizeof OLD_CONTENTS - 1);
  char **entries = VSIReadDirRecursive(place->folder);
  CHECK(CSLCount(entries) == FILE_COUNT);
  CSLDestroy(entries);
}

static void jobs_fail_cleanly_and_replace_nothing(void) {
  static const char *const NAMES[FILE_COUNT] = {"points.csv", "split.geojson", "map.svg", "summary.json", "lines.csv"};
  static const char *const NAME[] = {"name", NULL};
  char folder[] = "/tmp/geox-memory-XXXXXX";
  workplace place = {.folder = folder};
  if (!mkdtemp(folder)) CU_FAIL_FATAL("no temporary folder");
  for (int i = 0; i < FILE_COUNT; i++) snprintf(place.paths[i], sizeof place.paths[i], "%s/%s", folder, NAMES[i]);
  write_file(place.paths[INPUT],
             "WKT,name\n\"LINESTRING ZM(0 0 1 2,2 2 3 4)\",=a\n\"LINESTRING(0 2,2 0)\",b\n,null\nbad,c\n");
  for (int sharded = 0; sharded < 2; sharded++) {
    for (int i = 0; i < INPUT; i++) write_file(place.paths[i], OLD_CONTENTS);
    geox_job *job = &place.job;
    geox_job_init(job);
    job->input = job->other = (geox_input){.path = place.paths[INPUT], .crs = "EPSG:4326"};
    job->input.split_path = sharded ? NULL : place.paths[SPLIT];
    job->shard = job->shard_count = 2 * sharded;
    job->output.path = place.paths[POINTS];
    job->map_path = place.paths[MAP];
    job->summary_path = place.paths[SUMMARY];
    job->differ = NAME;
    job->search.threads = 1 + sharded;
    job->flags = GEOX_JOB_OVERWRITE | GEOX_JOB_SKIP_INVALID;
    CHECK(fail_each(run_job, check_untouched, &place) > 60);
  }
  VSIRmdirRecursive(place.folder);
}

CU_TestInfo allocation_tests[] = {TEST(intersections_fail_cleanly), TEST(searches_fail_cleanly),
                                  TEST(jobs_fail_cleanly_and_replace_nothing), CU_TEST_INFO_NULL};
