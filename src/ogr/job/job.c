/* A job from end to end: read, search, write, commit. */
#include "ogr/job/pair_filter.h"
#include "ogr/job/summary.h"
#include "ogr/map/map.h"
#include "ogr/read/loader.h"
#include "ogr/write/output_set.h"

#include "ogr/job/usage.h"
#include "ogr/write/merge.h"
#include <cpl_string.h>
#include <time.h>

typedef struct {
  atomic_bool stop;
  gx_context context;
  gx_scene scene;
  gx_output_set outputs;
  gx_shard shard;
  const char *const *merged; /* the files of shards */
  gx_pair_filter filter;
  geox_splitter *splitter;
  gx_marks marks;
  geox_job_result result;
  geox_status row_status; /* why a callback stopped the search */
  double phase_started, seconds[GX_PHASES];
} run;

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

static void end_phase(run *state, geox_phase phase) {
  const double ended = now();
  state->seconds[phase] = ended - state->phase_started;
  state->phase_started = ended;
  gx_deliver_warnings(&state->context);
}

static bool is_pair_kept(int64_t record_a, int64_t record_b, void *user) {
  return gx_pair_passes(&((run *)user)->filter, record_a, record_b);
}

static bool is_row_kept(const geox_row *row, void *user) {
  run *state = user;
  const geox_job *job = state->context.job;
  const bool is_landing = job->search.keep_ends && (row->kind == GEOX_JUNCTION || row->kind == GEOX_END);
  if (!is_landing && !is_pair_kept(row->a.feature, row->b.feature, user)) return false;
  const gx_input *a = &state->scene.inputs[0], *b = &state->scene.inputs[state->scene.count - 1];
  return job->max_dt == 0 ||
         fabs(gx_time_at(&a->channels, a->lines, &row->a) - gx_time_at(&b->channels, b->lines, &row->b)) <= job->max_dt;
}

static geox_status take_row(run *state, const geox_row *row) {
  gx_context *context = &state->context;
  state->result.rows[row->kind]++;
  state->result.total_rows++;
  if (state->splitter) GX_TRY(geox_splitter_add(state->splitter, row, &context->error));
  if (context->job->map_path && !gx_marks_add(&state->marks, row)) return GX_OUT_OF_MEMORY(context);
  return context->job->output.path ? gx_points_write(context, &state->outputs.points, row) : GEOX_OK;
}

static bool on_row(const geox_row *row, void *user) {
  run *state = user;
  return (state->row_status = take_row(state, row)) == GEOX_OK;
}

static bool on_progress(double fraction_done, void *user) {
  run *state = user;
  return (state->row_status = gx_progress(&state->context, GEOX_PHASE_SEARCH, fraction_done)) == GEOX_OK;
}

static geox_status search(run *state) {
  gx_context *context = &state->context;
  const geox_job *job = context->job;
  const gx_input *a = &state->scene.inputs[0], *b = &state->scene.inputs[state->scene.count - 1];
  const geox_lines *other = a == b ? NULL : b->lines;
  GX_TRY(gx_progress(context, GEOX_PHASE_SEARCH, 0));
  GX_TRY(gx_output_set_open(context, &state->outputs));
  if (job->output.path) GX_TRY(gx_points_start(context, &state->outputs.points, a, b));
  if (job->input.split_path || job->other.split_path)
    GX_TRY(geox_splitter_create(a->lines, other, &state->splitter, &context->error));
  gx_deliver_warnings(context);
  state->filter =
      (gx_pair_filter){.a = &a->attributes, .b = &b->attributes, .same_count = (size_t)CSLCount((char **)job->same)};
  geox_search_options options = job->search;
  options.region = a->region;
  options.progress = on_progress;
  if (CSLCount((char **)job->same) || CSLCount((char **)job->differ) || job->max_dt > 0) options.keep = is_row_kept;
  state->result.kinds = GEOX_ALL_KINDS | options.kinds | (options.near > 0 ? GEOX_KIND_BIT(GEOX_NEAR) : 0);
  geox_error error;
  const geox_status status = geox_find_crossings(a->lines, other, &options, on_row, state, &error);
  GX_TRY(state->row_status);
  if (status != GEOX_OK) context->error = error;
  return status;
}

static geox_status write_map(run *state) {
  gx_text svg = {0};
  geox_status status = gx_map_draw(&state->context, &state->scene, &state->marks, state->result.kinds, &svg);
  if (status == GEOX_OK) status = gx_staged_write(&state->context, &state->outputs.map, &svg);
  gx_text_free(&svg);
  return status;
}

static geox_status write_summary(run *state) {
  gx_text json = {0};
  gx_summary_format(state->context.job,
                    &(gx_summary){state->scene.inputs, state->scene.count, &state->result, state->seconds,
                                  &state->shard, state->outputs.sections[GX_OVERLAPS].layer.count,
                                  state->outputs.sections[GX_INSIDE].layer.count},
                    &json);
  const geox_status status = gx_staged_write(&state->context, &state->outputs.summary, &json);
  gx_text_free(&json);
  return status;
}

static bool shade(const geox_section *section, void *user) { return gx_marks_shade(&((run *)user)->marks, section); }

static geox_status write_after_search(run *state) {
  gx_context *context = &state->context;
  gx_output_set *outputs = &state->outputs;
  gx_scene *scene = &state->scene;
  GX_TRY(gx_progress(context, GEOX_PHASE_WRITE, 0));
  if (context->job->output.path) GX_TRY(gx_out_layer_finish(context, &outputs->points.layer));
  for (int i = 0; i < scene->count; i++)
    if (outputs->pieces[i].layer.dataset) GX_TRY(gx_pieces_write(context, &outputs->pieces[i], state->splitter, i));
  for (int i = 0; i < GX_SECTION_LAYERS; i++) {
    const gx_section_hooks hooks = {is_pair_kept, i == GX_INSIDE && context->job->map_path ? shade : NULL, state};
    if (outputs->sections[i].layer.dataset) GX_TRY(gx_sections_write(context, &outputs->sections[i], i, &hooks));
  }
  if (state->filter.texts[0].failed || state->filter.texts[1].failed) return GX_OUT_OF_MEMORY(context);
  GX_TRY(gx_output_set_finish(context, outputs));
  return context->job->map_path ? write_map(state) : GEOX_OK;
}

static bool stop_at_once(const geox_row *row, void *user) {
  (void)row;
  (void)user;
  return false;
}

static geox_status open_inputs(run *state) {
  GX_TRY(gx_scene_open(&state->context, &state->scene));
  /* A search of no lines checks the options, before the time is spent on reading. */
  return geox_find_crossings(state->scene.inputs[0].lines, NULL, &state->context.job->search, stop_at_once, NULL,
                             &state->context.error);
}

static geox_status plan_shard(run *state, bool is_planning) {
  return gx_shard_plan(&state->context, state->scene.inputs, state->scene.count, is_planning, &state->shard);
}

static geox_status run_job(run *state) {
  gx_context *context = &state->context;
  gx_scene *scene = &state->scene;
  GX_TRY(gx_output_set_plan(context, &state->outputs));
  GX_TRY(open_inputs(state));
  GX_TRY(gx_output_set_check(context, &state->outputs, scene));
  if (context->job->shard_count) GX_TRY(plan_shard(state, false));
  GX_TRY(gx_scene_read(context, scene));
  end_phase(state, GEOX_PHASE_READ);
  GX_TRY(search(state));
  end_phase(state, GEOX_PHASE_SEARCH);
  GX_TRY(write_after_search(state));
  end_phase(state, GEOX_PHASE_WRITE);
  if (context->job->summary_path) GX_TRY(write_summary(state));
  return gx_output_set_commit(context, &state->outputs);
}

static geox_status take_fingerprint(run *state) {
  GX_TRY(open_inputs(state));
  return plan_shard(state, true);
}

static geox_status merge(run *state) { return gx_merge(&state->context, &state->outputs, state->merged); }

static void free_run(run *state) {
  gx_output_set_discard(&state->context, &state->outputs);
  geox_splitter_destroy(state->splitter);
  gx_marks_free(&state->marks);
  gx_text_free(&state->filter.texts[0]);
  gx_text_free(&state->filter.texts[1]);
  gx_scene_free(&state->scene);
}

static geox_status report(const geox_job *job, geox_status status, const char *message, geox_error *error) {
  if (status == GEOX_ERROR_MEMORY)
    message = "out of memory; do the job in parts, one after another, with " GX_OPTION("shard K/N") " (geox-shards runs and merges them)";
  gx_set_error(error, status, "%s", message);
  if (error) gx_clean_message(job, error->message, sizeof error->message);
  return status;
}

static geox_status run_in_context(const geox_job *job, geox_status (*task)(run *), const char *const *merged,
                                  geox_job_result *result, uint64_t *fingerprint, geox_error *error) {
  const char *fault = merged ? NULL : gx_fault_in(job);
  if (fault) return report(job, GEOX_ERROR_ARGUMENT, fault, error);
  run *state = calloc(1, sizeof *state);
  if (!state) return GX_NO_MEMORY(error);
  gx_context *context = &state->context;
  *context = (gx_context){.job = job, .stop = &state->stop, .is_caller = true};
  state->merged = merged;
  state->phase_started = now();
  gx_context_enter(context);
  gx_register_drivers();
  const geox_status status = task(state);
  free_run(state);
  gx_context_leave(context);
  gx_deliver_warnings(context);
  if (status != GEOX_OK) report(job, status, context->error.message, error);
  if (status == GEOX_OK && result) *result = state->result;
  if (status == GEOX_OK && fingerprint) *fingerprint = state->shard.fingerprint;
  gx_text_free(&context->warnings);
  free(state);
  return status;
}

geox_status geox_job_run(const geox_job *job, geox_job_result *result, geox_error *error) {
  return job ? run_in_context(job, run_job, NULL, result, NULL, error) : GX_NULL_ARGUMENT(error);
}

geox_status geox_job_fingerprint(const geox_job *job, uint64_t *fingerprint, geox_error *error) {
  if (!job || !fingerprint) return GX_NULL_ARGUMENT(error);
  geox_job sharded = *job;
  if (!sharded.shard_count) sharded.shard = sharded.shard_count = 1;
  return run_in_context(&sharded, take_fingerprint, NULL, NULL, fingerprint, error);
}

geox_status geox_job_merge(const geox_job *job, const char *const *paths, geox_error *error) {
  if (!job || !paths || !*paths || !job->output.path) return GX_NULL_ARGUMENT(error);
  const geox_job plain = {.output = job->output,
                          .flags = job->flags & GEOX_JOB_OVERWRITE,
                          .stream = job->stream,
                          .warn = job->warn,
                          .progress = job->progress,
                          .user = job->user,
                          .spell = job->spell};
  return run_in_context(&plain, merge, paths, NULL, NULL, error);
}
