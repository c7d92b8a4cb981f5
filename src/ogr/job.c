/* A job from end to end: read, search, write, commit. */
#include "ogr/inputs.h"
#include "ogr/map.h"
#include "ogr/outputs.h"
#include "ogr/pair_filter.h"
#include "ogr/summary.h"

#include <cpl_string.h>
#include <time.h>

enum { KNOWN_FLAGS = GEOX_JOB_OVERWRITE | GEOX_JOB_SKIP_INVALID | GEOX_JOB_RAW_TEXT };

typedef struct {
  atomic_bool stop;
  gx_context context;
  gx_inputs inputs;
  gx_outputs outputs;
  gx_shard shard;
  gx_pair_filter filter;
  geox_splitter *splitter;
  gx_marks marks;
  geox_job_result result;
  geox_status row_status; /* why a callback stopped the search */
  double phase_started, seconds[GX_PHASES];
} run;

void geox_job_init(geox_job *job) {
  if (!job) return;
  *job = (geox_job){0};
  geox_search_options_init(&job->search);
}

static bool are_assignments(const char *const *options) {
  while (options && *options && strchr(*options, '=')) options++;
  return !options || !*options;
}

static const char *fault_in(const geox_job *job) {
  const geox_input *other = &job->other;
  if (!job->input.path) return "the job has no input";
  if (job->flags & ~(unsigned)KNOWN_FLAGS) return "the job has unknown flags";
  if (job->search.region || job->search.progress) return "a job's search takes no region or progress of its own";
  if (!gx_has_other(job) &&
      (other->where || other->fields || other->crs || other->split_path || CSLCount((char **)other->open_options)))
    return "the --other- options need a second input, or --other-layer";
  if (gx_has_other(job) && job->search.self != GEOX_SELF_INCLUDE) return "--self applies to one input only";
  if (!are_assignments(job->input.open_options) || !are_assignments(other->open_options) ||
      !are_assignments(job->output.layer_options) || !are_assignments(job->output.dataset_options))
    return "--oo, --lco and --dsco each take KEY=VALUE";
  if (job->shard_count < 0 || job->shard_count > GEOX_MAX_SHARDS || job->shard > job->shard_count ||
      job->shard < (job->shard_count > 0))
    return "--shard K/N needs 1 <= K <= N <= 65536";
  if (job->shard_count && (job->input.split_path || other->split_path))
    return "--split does not go with --shard: a line is cut at all its rows, and a shard finds only those in its own "
           "region";
  if (job->output.layer && !*job->output.layer) return "--output-layer needs a name";
  return NULL;
}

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

static geox_status take_row(run *state, const geox_row *row) {
  gx_context *context = &state->context;
  const bool passes = gx_pair_passes(&state->filter, row);
  if (state->filter.texts[0].failed || state->filter.texts[1].failed) return GX_OUT_OF_MEMORY(context);
  if (!passes) return GEOX_OK;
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
  const gx_source *a = &state->inputs.sources[0], *b = &state->inputs.sources[state->inputs.count - 1];
  const geox_lines *other = a == b ? NULL : b->lines;
  GX_TRY(gx_progress(context, GEOX_PHASE_SEARCH, 0));
  GX_TRY(gx_outputs_open(context, &state->outputs));
  if (job->output.path) GX_TRY(gx_points_start(context, &state->outputs.points, a, b));
  if (job->input.split_path || job->other.split_path)
    GX_TRY(geox_splitter_create(a->lines, other, &state->splitter, &context->error));
  gx_deliver_warnings(context);
  state->filter =
      (gx_pair_filter){.a = &a->attributes, .b = &b->attributes, .same_count = (size_t)CSLCount((char **)job->same)};
  geox_search_options options = job->search;
  options.region = a->region;
  options.progress = on_progress;
  geox_error error;
  const geox_status status = geox_find_crossings(a->lines, other, &options, on_row, state, &error);
  GX_TRY(state->row_status);
  if (status != GEOX_OK) context->error = error;
  return status;
}

static geox_status write_map(run *state) {
  gx_text svg = {0};
  geox_status status = gx_map_draw(&state->context, &state->inputs, &state->marks, &svg);
  if (status == GEOX_OK) status = gx_stage_write(&state->context, &state->outputs.map, &svg);
  gx_text_free(&svg);
  return status;
}

static geox_status write_summary(run *state) {
  gx_text json = {0};
  gx_summary_format(
      state->context.job,
      &(gx_summary){state->inputs.sources, state->inputs.count, &state->result, state->seconds, &state->shard}, &json);
  const geox_status status = gx_stage_write(&state->context, &state->outputs.summary, &json);
  gx_text_free(&json);
  return status;
}

static geox_status write_the_rest(run *state) {
  gx_context *context = &state->context;
  gx_outputs *outputs = &state->outputs;
  gx_inputs *inputs = &state->inputs;
  GX_TRY(gx_progress(context, GEOX_PHASE_WRITE, 0));
  if (context->job->output.path) GX_TRY(gx_table_finish(context, &outputs->points.table));
  for (int i = 0; i < inputs->count; i++)
    if (outputs->pieces[i].table.target)
      GX_TRY(gx_pieces_write(context, &outputs->pieces[i], state->splitter, inputs->sources, inputs->count, i));
  GX_TRY(gx_outputs_finish(context, outputs));
  return context->job->map_path ? write_map(state) : GEOX_OK;
}

static bool stop_at_once(const geox_row *row, void *user) {
  (void)row;
  (void)user;
  return false;
}

static geox_status open_inputs(run *state) {
  GX_TRY(gx_inputs_open(&state->context, &state->inputs));
  /* A search of no lines checks the options, before the time is spent on reading. */
  return geox_find_crossings(state->inputs.sources[0].lines, NULL, &state->context.job->search, stop_at_once, NULL,
                             &state->context.error);
}

static geox_status plan_shard(run *state) {
  return gx_shard_plan(&state->context, state->inputs.sources, state->inputs.count, state->inputs.radius,
                       &state->shard);
}

static geox_status do_everything(run *state) {
  gx_context *context = &state->context;
  gx_inputs *inputs = &state->inputs;
  GX_TRY(gx_outputs_plan(context, &state->outputs));
  GX_TRY(open_inputs(state));
  GX_TRY(gx_outputs_check(context, &state->outputs, inputs->sources, inputs->count, inputs->degrees));
  if (context->job->shard_count) GX_TRY(plan_shard(state));
  GX_TRY(gx_inputs_read(context, inputs));
  end_phase(state, GEOX_PHASE_READ);
  GX_TRY(search(state));
  end_phase(state, GEOX_PHASE_SEARCH);
  GX_TRY(write_the_rest(state));
  end_phase(state, GEOX_PHASE_WRITE);
  if (context->job->summary_path) GX_TRY(write_summary(state));
  return gx_outputs_commit(context, &state->outputs);
}

static geox_status take_fingerprint(run *state) {
  GX_TRY(open_inputs(state));
  return plan_shard(state);
}

static void free_run(run *state) {
  gx_outputs_discard(&state->context, &state->outputs);
  geox_splitter_destroy(state->splitter);
  gx_marks_free(&state->marks);
  gx_text_free(&state->filter.texts[0]);
  gx_text_free(&state->filter.texts[1]);
  gx_inputs_free(&state->inputs);
}

static geox_status perform(const geox_job *job, geox_status (*task)(run *), geox_job_result *result,
                           uint64_t *fingerprint, geox_error *error) {
  const char *fault = fault_in(job);
  if (fault) return GX_FAIL(error, GEOX_ERROR_ARGUMENT, "%s", fault);
  run *state = calloc(1, sizeof *state);
  if (!state) return GX_NO_MEMORY(error);
  gx_context *context = &state->context;
  *context = (gx_context){.job = job, .stop = &state->stop, .is_caller = true};
  state->phase_started = now();
  gx_context_enter(context);
  if (GDALGetDriverCount() == 0) GDALAllRegister();
  const geox_status status = task(state);
  free_run(state);
  gx_context_leave(context);
  gx_deliver_warnings(context);
  gx_clean_message(job, context->error.message);
  if (status == GEOX_ERROR_MEMORY)
    gx_set_error(
        error, status,
        "out of memory; do the job in parts, one after another, with --shard K/N (geox-shards runs and merges them)");
  else if (status != GEOX_OK)
    gx_set_error(error, status, "%s", context->error.message);
  if (status == GEOX_OK && result) *result = state->result;
  if (status == GEOX_OK && fingerprint) *fingerprint = state->shard.fingerprint;
  gx_text_free(&context->warnings);
  free(state);
  return status;
}

geox_status geox_job_run(const geox_job *job, geox_job_result *result, geox_error *error) {
  return job ? perform(job, do_everything, result, NULL, error) : GX_NULL_ARGUMENT(error);
}

geox_status geox_job_fingerprint(const geox_job *job, uint64_t *fingerprint, geox_error *error) {
  if (!job || !fingerprint) return GX_NULL_ARGUMENT(error);
  geox_job sharded = *job;
  if (!sharded.shard_count) sharded.shard = sharded.shard_count = 1;
  return perform(&sharded, take_fingerprint, NULL, fingerprint, error);
}
