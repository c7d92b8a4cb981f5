/* geox-crossings: runs a job, and reports on it. */
#include "geox-crossings/arguments.h"
#include "geox-crossings/display.h"
#include "geox-crossings/help.h"
#include "system/program.h"
#include "system/signals.h"
#include "system/streams.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
  display screen;
  bool is_writing;
  bool rows_fill_screen; /* so a bar would be drawn into them */
} watcher;

static void on_warning(const char *message, void *user) {
  clear_progress(&((watcher *)user)->screen);
  fprintf(stderr, "%s: warning: %s\n", PROGRAM.name, message);
}

static bool on_progress(geox_phase phase, double fraction_done, void *user) {
  watcher *watch = user;
  if (phase != GEOX_PHASE_READ && !watch->is_writing) {
    watch->is_writing = true;
    gx_defer_signals();
  }
  if (watch->is_writing && watch->rows_fill_screen)
    clear_progress(&watch->screen);
  else
    show_progress(&watch->screen, phase, fraction_done);
  return !gx_has_deferred_signal();
}

static int report_failure(const geox_error *error) {
  if (error->status == GEOX_ERROR_ARGUMENT) {
    usage_error(&PROGRAM, "%s", error->message);
    return EXIT_BAD_USAGE;
  }
  /* Only an I/O error can come after an output has been replaced, and it says so. */
  const bool is_io = error->status == GEOX_ERROR_IO;
  if (!is_io || !gx_has_lost_reader(stdout))
    fprintf(stderr, "%s: %s\n", PROGRAM.name,
            gx_has_deferred_signal() && !is_io ? "interrupted; no output was replaced" : error->message);
  gx_obey_deferred_signal();
  return EXIT_BAD_DATA;
}

static int print_fingerprint(const geox_job *job) {
  uint64_t fingerprint = 0;
  geox_error error;
  if (geox_job_fingerprint(job, &fingerprint, &error) != GEOX_OK) return report_failure(&error);
  printf("%016" PRIx64 "\n", fingerprint);
  return finish_standard_output(&PROGRAM, 0);
}

static void print_counts(const geox_job_result *result) {
  for (int kind = 0; kind < GEOX_MAX_KINDS; kind++)
    if (result->kinds & GEOX_KIND_BIT(kind))
      printf("%s\t%" PRIu64 "\n", geox_kind_name((geox_kind)kind), result->rows[kind]);
  uint64_t count = 0;
  if (geox_job_result_count(result, "new", &count)) printf("new\t%" PRIu64 "\n", count);
  if (geox_job_result_count(result, "gone", &count)) printf("gone\t%" PRIu64 "\n", count);
}

/* Against a baseline, only new rows count. */
static bool has_found(const geox_job_result *result) {
  uint64_t count = 0;
  return geox_job_result_count(result, "new", &count) ? count > 0 : result->total_rows > 0;
}

/* ogr2ogr takes its output as an operand, and ogrinfo a layer's name. Here either is an input that does not exist. */
static bool may_have_mistaken_operand(const arguments *given, const geox_error *error) {
  return given->operand_count == 2 && !given->has[MERGE] && !given->has_outputs && !given->has[COUNT] &&
         strstr(error->message, strerror(ENOENT));
}

/* A reader that leaves early, as head does, needs no message, unless that has cost the user some files. */
static void report_lost_files(const arguments *given, const geox_error *error) {
  const char *points = given->job.output.path;
  if (!ferror(stdout))
    fprintf(stderr, "%s: %s\n", PROGRAM.name, error->message);
  else
    fprintf(stderr, "%s: the pipe on standard output closed early, so no file was written; %s\n", PROGRAM.name,
            points && strcmp(points, "-") == 0 ? "--count or -o FILE avoids that" : "give a file in place of '-'");
}

static int report_failed_run(const arguments *given, const geox_error *error) {
  if (given->has_files && error->status == GEOX_ERROR_IO && gx_has_lost_reader(stdout)) report_lost_files(given, error);
  const int status = report_failure(error);
  if (may_have_mistaken_operand(given, error))
    fputs("Both names are read as inputs. Name an output with -o, or a layer with --layer.\n", stderr);
  return status;
}

static int run(arguments *given) {
  geox_job *job = &given->job;
  /* Someone who asks only for another layer does not want a screen full of points. A pipe still gets them. */
  const bool withholds_points = given->prints_by_default && given->has_layers && gx_is_terminal(stdout);
  if (withholds_points) job->output.path = NULL;
  const bool is_terminal = gx_is_terminal(stderr);
  const bool prints_rows = given->prints_layer || (job->output.path && strcmp(job->output.path, "-") == 0);
  watcher watch = {.screen = {.shows_progress = given->has[PROGRESS] || (is_terminal && !given->has[QUIET]),
                              .is_terminal = is_terminal},
                   .rows_fill_screen = prints_rows && gx_is_terminal(stdout)};
  job->user = &watch;
  job->progress = on_progress;
  job->warn = given->has[QUIET] ? NULL : on_warning;
  geox_job_result result = {0};
  geox_error error;
  const geox_status status =
      given->has[MERGE] ? geox_job_merge(job, given->operands, &error) : geox_job_run(job, &result, &error);
  clear_progress(&watch.screen);
  if (status != GEOX_OK) return report_failed_run(given, &error);
  if (given->has[COUNT]) print_counts(&result);
  if (watch.screen.shows_progress && !given->has[COUNT] && !given->has[MERGE])
    show_counts(&result, is_terminal && given->has_layers);
  if (withholds_points && result.total_rows && !given->has[QUIET])
    fprintf(stderr, "The points were not printed. Write them with -o FILE%s\n",
            given->prints_layer ? "" : ", or print them with -o -");
  const int outcome =
      finish_standard_output(&PROGRAM, given->has[FAIL_IF_FOUND] && has_found(&result) ? EXIT_FOUND : 0);
  if (outcome == EXIT_BAD_DATA && (job->output.path || given->has_outputs))
    fprintf(stderr, "%s: the counts are lost, but all other outputs were written\n", PROGRAM.name);
  return outcome;
}

/* For a shell's completion. */
static int print_choices(const char *name) {
  const geox_option *entry = find_job_option(name);
  if (entry && entry->choices) puts(entry->choices);
  return finish_standard_output(&PROGRAM, 0);
}

static int list_options(void) {
  static const char *const TYPES[] = {"switch", "text", "number", "choice", "names", "repeated", "output"};
  const geox_option *entry = NULL;
  for (size_t i = 0; (entry = geox_option_at(i)); i++)
    printf("%s\t%s\t%s\t%s\n", entry->name, TYPES[entry->type], entry->choices ? entry->choices : "", entry->help);
  return finish_standard_output(&PROGRAM, 0);
}

int main(int argc, char **argv) {
  argv = gx_start_program(&argc, argv);
  const char *completed = getenv("GEOX_COMPLETE");
  if (completed && argc == 1) return print_choices(completed);
  gx_ignore_write_signals();
  /* GDAL aborts when one of its own allocations fails. */
  gx_explain_memory_aborts("geox-crossings: out of memory; do the job in parts, one after another, with --shard K/N\n",
                           EXIT_BAD_DATA);
  arguments given;
  int status = parse_arguments(argc, argv, &given);
  if (status == 0 && (given.has[BRIEF_HELP] || given.has[HELP] || given.has[VERSION])) {
    if (given.has[HELP])
      print_full_help(&given.program);
    else if (given.has[BRIEF_HELP])
      print_brief_help(&given.program);
    if (given.has[VERSION]) printf("%s %s\n", PROGRAM.name, geox_version());
    status = finish_standard_output(&PROGRAM, 0);
  } else if (status == 0 && given.has[LIST_OPTIONS]) {
    status = list_options();
  } else if (status == 0) {
    status = given.has[FINGERPRINT] ? print_fingerprint(&given.job) : run(&given);
  }
  free_arguments(&given);
  return status;
}
