/* What the table of options drives, for every option in it: the listing, the twins and the fingerprint. */
#include "unit/check.h"

#include "ogr/job/usage.h"
#include "ogr/run/counts.h"
#include "ogr/settings/option_list.h"
#include "ogr/shard/fingerprint.h"

/* Gives an option a value that is not its default. False if it takes none of these. */
static bool set_to_something(geox_job *job, const geox_option *option) {
  static const char *const VALUES[] = {"2.5", "2", "2,0.125", "1/2", "dangle", "only", "no", "rhumb", "1,2,3,4"};
  geox_job_init(job);
  job->input.path = "lines.gpkg";
  if (!option->value) return geox_job_set(job, option->name, NULL, NULL) == GEOX_OK;
  for (size_t i = 0; i < GX_COUNT(VALUES); i++)
    if (geox_job_set(job, option->name, VALUES[i], NULL) == GEOX_OK) return true;
  return false;
}

static uint64_t hash_of(const geox_job *job) {
  const gx_settings settings = gx_settings_of(job);
  uint64_t hash = 0;
  gx_hash_options(&hash, &settings);
  return hash;
}

typedef struct {
  geox_job copy;
  const gx_option *last;
  int count;
} listing;

static void copy_option(const gx_option *option, const char *text, void *user) {
  listing *list = user;
  list->last = option;
  list->count++;
  CHECK_OK(geox_job_set(&list->copy, option->shown.name, option->shown.value ? text : NULL, NULL));
}

static void check_option(const geox_job *job, const gx_option *option) {
  const char *name = option->shown.name;
  const gx_settings settings = gx_settings_of(job);
  listing list = {0};
  geox_job_init(&list.copy);
  const uint64_t plain = hash_of(&list.copy);
  gx_each_option(&settings, copy_option, &list);
  CHECK_THAT(list.count == 1 && list.last == option, "%s is not listed alone", name);
  CHECK_THAT(hash_of(&list.copy) == hash_of(job), "%s is listed with another value", name);
  geox_job_release(&list.copy);
  /* A layer is hashed by its real name, once the input is open. */
  const bool is_hashed =
      option->effect != GX_LEAVES_ROWS && strcmp(name, "layer") != 0 && strcmp(name, "other-layer") != 0;
  CHECK_THAT((hash_of(job) != plain) == is_hashed, "%s and the fingerprint", name);
  const char *fault = gx_fault_in(&settings);
  CHECK_THAT((fault && strstr(fault, "options need a second input")) ==
                 (STARTS_WITH(name, "other-") && !gx_has_other(&settings)),
             "%s and a second input", name);
}

static void each_option_is_listed_hashed_and_checked_as_its_row_says(void) {
  enum { RELEASED_OPTIONS = 60 };
  int checked = 0;
  for (size_t i = 0; gx_option_at(i); i++) {
    geox_job job;
    if (set_to_something(&job, geox_option_at(i))) {
      check_option(&job, gx_option_at(i));
      checked++;
    }
    geox_job_release(&job);
  }
  CHECK_THAT(checked >= RELEASED_OPTIONS, "only %d options", checked);
}

static void a_count_of_zero_differs_from_none(void) {
  geox_job_result result = {0};
  uint64_t count = 7;
  gx_set_count(&result, "inside", 0);
  CHECK(!geox_job_result_count(&result, "overlaps", &count) && !geox_job_result_count(&result, "x", &count));
  CHECK(geox_job_result_count(&result, "inside", &count) && count == 0);
}

CU_TestInfo ogr_settings_tests[] = {TEST(each_option_is_listed_hashed_and_checked_as_its_row_says),
                                    TEST(a_count_of_zero_differs_from_none), CU_TEST_INFO_NULL};
