#include "ogr/read/loader.h"

#include "ogr/common/watch.h"
#include "ogr/read/drawn_straight.h"
#include "ogr/read/ground.h"
#include "ogr/read/reader.h"

#include <math.h>

geox_status gx_scene_open(gx_context *context, gx_scene *scene) {
  const geox_job *job = context->job;
  scene->count = gx_has_other(job) ? 2 : 1;
  scene->other = job->other;
  if (!scene->other.path) scene->other.path = job->input.path;
  if (!scene->other.edges) scene->other.edges = job->input.edges;
  for (int i = 0; i < scene->count; i++) {
    gx_input *input = &scene->inputs[i];
    input->options = i ? &scene->other : &job->input;
    input->edges = input->options->edges ? (geox_edges)gx_edge_model_named(input->options->edges) : GEOX_EDGES_GEODESIC;
    input->break_after = job->break_after[i];
    input->break_beyond = job->break_beyond[i];
    input->layer.dataset.table = job->tables[i && job->other.path];
    input->layer.dataset.option = i ? "other-" : "";
    GX_TRY(
        gx_input_open(context, input, i && strcmp(scene->other.path, job->input.path) == 0 ? &scene->inputs[0] : NULL));
  }
  return gx_scene_ground(context, scene);
}

typedef struct {
  gx_context context;
  gx_input *input;
  geox_status status;
} helper;

static void *read_on_helper(void *argument) {
  helper *work = argument;
  gx_context_enter(&work->context);
  work->status = gx_input_read(&work->context, work->input);
  gx_context_leave(&work->context);
  return NULL;
}

/* The first input's error, and its warnings, come first whichever thread is faster. */
static geox_status read_all(gx_context *context, gx_scene *scene) {
  helper work = {.context = {.job = context->job, .stop = context->stop}, .input = &scene->inputs[1]};
  pthread_t thread;
  /* Readers of one file in memory or in an archive would share more than GDAL allows. */
  const bool may_share =
      scene->count == 2 && context->job->search.threads != 1 && !STARTS_WITH(work.input->layer.dataset.path, "/vsi");
  const bool is_shared = may_share && pthread_create(&thread, NULL, read_on_helper, &work) == 0;
  geox_status status = gx_input_read(context, &scene->inputs[0]);
  if (!is_shared) return status == GEOX_OK && scene->count == 2 ? gx_input_read(context, work.input) : status;
  if (status != GEOX_OK) *context->stop = true;
  gx_watch_thread(context, work.input->layer.dataset.handle, thread, &(_Atomic double){1});
  if (status == GEOX_OK) gx_text_add(&context->warnings, gx_text_string(&work.context.warnings));
  context->warnings.failed |= work.context.warnings.failed;
  gx_text_free(&work.context.warnings);
  if (status == GEOX_OK && *context->stop) return GX_CALLER_STOPPED(&context->error);
  if (status == GEOX_OK && work.status != GEOX_OK) context->error = work.context.error;
  return status == GEOX_OK ? work.status : status;
}

/* A bound on what one input lacks would drop every row. */
static geox_status check_bounds(gx_context *context, const gx_input *input) {
  const geox_search_options *search = &context->job->search;
  const bool lacks_z = search->max_dz < INFINITY && !input->has_z, lacks_m = search->max_dm < INFINITY && !input->has_m;
  if (!input->has_lines || (!lacks_z && !lacks_m)) return GEOX_OK;
  return GX_REFUSE(context, GEOX_ERROR_DATA, "%s has no %s values, so %s cannot apply", input->layer.name,
                   lacks_z ? "Z" : "M", lacks_z ? GX_OPTION("max-dz") : GX_OPTION("max-dm"));
}

static geox_status check_pairing(gx_context *context, const gx_input *a, const gx_input *b) {
  if (context->job->inside_path && b->has_lines && !b->has_rings)
    return GX_REFUSE(context, GEOX_ERROR_DATA,
                     "%s has no polygons, so " GX_OPTION("inside") " has nothing to be inside of; give the lines first and the polygons second",
                         b->layer.name);
  if (a->channels.has_time && b->channels.has_time && a->channels.is_dated != b->channels.is_dated && a->has_lines &&
      b->has_lines)
    return GX_REFUSE(context, GEOX_ERROR_DATA,
                     "%s has date-times, which cannot be compared with the other input's plain seconds",
                     (a->channels.is_dated ? a : b)->layer.name);
  return GEOX_OK;
}

geox_status gx_scene_read(gx_context *context, gx_scene *scene) {
  GX_TRY(read_all(context, scene));
  for (int i = scene->count - 1; i >= 0; i--) gx_input_close(&scene->inputs[i]);
  for (int i = 0; i < scene->count; i++) GX_TRY(check_bounds(context, &scene->inputs[i]));
  GX_TRY(check_pairing(context, &scene->inputs[0], &scene->inputs[scene->count - 1]));
  const geox_job *job = context->job;
  /* Of a job's shards, the first speaks for all. */
  return job->input.edges || job->other.edges || job->shard > 1 ? GEOX_OK : gx_warn_if_drawn_straight(context, scene);
}

void gx_scene_free(gx_scene *scene) {
  for (int i = scene->count - 1; i >= 0; i--) gx_input_free(&scene->inputs[i]);
  gx_crs_release(scene->degrees);
  geox_ellipsoid_destroy(scene->ellipsoid);
}
