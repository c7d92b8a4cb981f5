#include "ogr/inputs.h"

#include <math.h>
#include <pthread.h>
#include <time.h>

enum { REPORT_NANOSECONDS = 20000000, NANOSECONDS = 1000000000 };

static geox_status make_ellipsoid(gx_context *context, gx_inputs *inputs) {
  const geox_job *job = context->job;
  const double inverse = OSRGetInvFlattening(inputs->degrees, NULL);
  inputs->radius = job->radius != 0 ? job->radius : OSRGetSemiMajor(inputs->degrees, NULL);
  const double flattening = job->radius != 0 ? job->flattening : inverse != 0 ? 1 / inverse : 0;
  const geox_status status = geox_ellipsoid_create(inputs->radius, flattening, 0, &inputs->ellipsoid, &context->error);
  if (status != GEOX_ERROR_ARGUMENT) return status;
  if (job->radius != 0) return GX_REFUSE(context, status, "--ellipsoid: %s", context->error.message);
  return GX_REFUSE(context, GEOX_ERROR_DATA, "%s: its CRS's %s; give another with --ellipsoid",
                   inputs->sources[0].layer.name, context->error.message);
}

geox_status gx_inputs_open(gx_context *context, gx_inputs *inputs) {
  const geox_job *job = context->job;
  inputs->count = gx_has_other(job) ? 2 : 1;
  inputs->other = job->other;
  if (!inputs->other.path) inputs->other.path = job->input.path;
  for (int i = 0; i < inputs->count; i++) {
    gx_source *source = &inputs->sources[i];
    source->input = i ? &inputs->other : &job->input;
    source->layer.option = i ? "--other-" : "--";
    source->keeps_vertices = source->input->split_path;
    GX_TRY(gx_source_open(context, source,
                          i && strcmp(inputs->other.path, job->input.path) == 0 ? &inputs->sources[0] : NULL));
    if (!i && !(inputs->degrees = gx_crs_in_degrees(source->crs)))
      return GX_REFUSE(context, GEOX_ERROR_DATA, "%s: its CRS has no datum; name another with --crs",
                       source->layer.name);
    if (!i) GX_TRY(make_ellipsoid(context, inputs));
    GX_TRY(gx_transform_create(context, source->layer.name, source->crs, inputs->degrees, &source->transform));
    GX_TRY(geox_lines_create(inputs->ellipsoid, &source->lines, &context->error));
  }
  return GEOX_OK;
}

typedef struct {
  gx_context context;
  gx_source *source;
  geox_status status;
} helper;

static void *read_on_helper(void *argument) {
  helper *work = argument;
  gx_context_enter(&work->context);
  work->status = gx_source_read(&work->context, work->source);
  gx_context_leave(&work->context);
  return NULL;
}

/* Goes on reporting progress meanwhile, which is how the caller can stop the job. */
static void await(gx_context *context, pthread_t thread) {
  while (!*context->stop) {
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_sec += (until.tv_nsec + REPORT_NANOSECONDS) / NANOSECONDS;
    until.tv_nsec = (until.tv_nsec + REPORT_NANOSECONDS) % NANOSECONDS;
    if (pthread_timedjoin_np(thread, NULL, &until) == 0) return;
    if (gx_progress(context, GEOX_PHASE_READ, 1) != GEOX_OK) *context->stop = true;
  }
  pthread_join(thread, NULL);
}

/* The first input's error, and its warnings, come first whichever thread is faster. */
static geox_status read_all(gx_context *context, gx_inputs *inputs) {
  helper work = {.context = {.job = context->job, .stop = context->stop}, .source = &inputs->sources[1]};
  pthread_t thread;
  /* Readers of one file in memory or in an archive would share more than GDAL allows. */
  const bool may_share =
      inputs->count == 2 && context->job->search.threads != 1 && !STARTS_WITH(work.source->layer.dataset.path, "/vsi");
  const bool is_shared = may_share && pthread_create(&thread, NULL, read_on_helper, &work) == 0;
  geox_status status = gx_source_read(context, &inputs->sources[0]);
  if (!is_shared) return status == GEOX_OK && inputs->count == 2 ? gx_source_read(context, work.source) : status;
  if (status != GEOX_OK) *context->stop = true;
  await(context, thread);
  if (status == GEOX_OK) gx_text_add(&context->warnings, gx_text_string(&work.context.warnings));
  context->warnings.failed |= work.context.warnings.failed;
  gx_text_free(&work.context.warnings);
  if (status == GEOX_OK && work.status != GEOX_OK) context->error = work.context.error;
  return status == GEOX_OK ? work.status : status;
}

/* A bound on what one input lacks would drop every row. */
static geox_status check_bounds(gx_context *context, const gx_source *source) {
  const geox_search_options *search = &context->job->search;
  const bool lacks_z = search->max_dz < INFINITY && !source->has_z,
             lacks_m = search->max_dm < INFINITY && !source->has_m;
  if (!source->has_lines || (!lacks_z && !lacks_m)) return GEOX_OK;
  return GX_REFUSE(context, GEOX_ERROR_DATA, "%s has no %s values, so %s cannot apply", source->layer.name,
                   lacks_z ? "Z" : "M", lacks_z ? "--max-dz" : "--max-dm");
}

geox_status gx_inputs_read(gx_context *context, gx_inputs *inputs) {
  GX_TRY(read_all(context, inputs));
  for (int i = inputs->count - 1; i >= 0; i--) gx_source_close(&inputs->sources[i]);
  for (int i = 0; i < inputs->count; i++) GX_TRY(check_bounds(context, &inputs->sources[i]));
  return GEOX_OK;
}

void gx_inputs_free(gx_inputs *inputs) {
  for (int i = inputs->count - 1; i >= 0; i--) gx_source_free(&inputs->sources[i]);
  gx_crs_release(inputs->degrees);
  geox_ellipsoid_destroy(inputs->ellipsoid);
}
