/* Setting a job through the table of options. */
#include "unit/check.h"

#include <geox/ogr.h>

static void values_are_copied_and_lists_grow(void) {
  geox_job job;
  geox_job_init(&job);
  char text[] = "level";
  CHECK_OK(geox_job_set(&job, "same", text, NULL));
  text[0] = 'b';
  CHECK_OK(geox_job_set(&job, "same", text, NULL));
  CHECK_OK(geox_job_set(&job, "overwrite", NULL, NULL));
  CHECK_OK(geox_job_set(&job, "ellipsoid", "100,1/4", NULL));
  CHECK(strcmp(job.same[0], "level") == 0 && strcmp(job.same[1], "bevel") == 0 && !job.same[2]);
  CHECK(job.flags == GEOX_JOB_OVERWRITE && job.radius == 100 && job.flattening == 0.25);
  geox_job_release(&job);
  CHECK(!job.same && !job.flags);
}

static void a_refused_value_changes_nothing(void) {
  geox_job job;
  geox_job_init(&job);
  const char *const wrong[][2] = {{"snap", "-1"}, {"snap", NULL}, {"overwrite", "yes"}, {"kinds", "end,"}, {"x", "1"}};
  for (size_t i = 0; i < GX_COUNT(wrong); i++)
    CHECK(geox_job_set(&job, wrong[i][0], wrong[i][1], NULL) == GEOX_ERROR_ARGUMENT);
  CHECK(job.search.snap == 0.001 && job.search.kinds == GEOX_ALL_KINDS && !job.flags);
}

static void every_listed_choice_is_taken(void) {
  geox_job job;
  geox_job_init(&job);
  for (size_t i = 0; geox_option_at(i); i++)
    for (const char *rest = geox_option_at(i)->choices; rest && *rest; rest += strspn(rest, " ")) {
      char choice[32];
      rest += snprintf(choice, sizeof choice, "%.*s", (int)strcspn(rest, " "), rest);
      CHECK_THAT(geox_job_set(&job, geox_option_at(i)->name, choice, NULL) == GEOX_OK, "%s is refused", choice);
    }
  geox_job_release(&job);
}

static void no_option_is_listed_twice(void) {
  for (size_t i = 0; geox_option_at(i); i++)
    for (size_t k = 0; k < i; k++)
      CHECK_THAT(strcmp(geox_option_at(i)->name, geox_option_at(k)->name) != 0, "%s", geox_option_at(i)->name);
}

static void spell_in_brackets(const char *name, const char *value, char *text, size_t size, void *user) {
  (void)user;
  snprintf(text, size, "[%s=%s]", name, value ? value : "");
}

static void a_front_end_spells_options_its_own_way(void) {
  geox_job job;
  geox_error error;
  geox_job_init(&job);
  job.input.path = "lines.gpkg";
  job.shard = 1;
  CHECK(geox_job_run(&job, NULL, &error) && strstr(error.message, "--shard K/N needs"));
  job.spell = spell_in_brackets;
  CHECK(geox_job_run(&job, NULL, &error) && strstr(error.message, "[shard=K/N] needs"));
  CHECK(geox_job_set(&job, "snap", "far", &error) && strstr(error.message, "[snap=] needs"));
}

CU_TestInfo ogr_options_tests[] = {TEST(values_are_copied_and_lists_grow),       TEST(a_refused_value_changes_nothing),
                                   TEST(every_listed_choice_is_taken),           TEST(no_option_is_listed_twice),
                                   TEST(a_front_end_spells_options_its_own_way), CU_TEST_INFO_NULL};
