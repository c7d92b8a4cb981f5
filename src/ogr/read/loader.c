#include "ogr/read/loader.h"

#include "ogr/context/watch.h"
#include "ogr/read/drawn_straight.h"
#include "ogr/read/point_pairing.h"
#include "ogr/read/reader.h"
#include "ogr/read/surface.h"

#include <math.h>

geox_status gx_inputs_open(gx_context *context, gx_inputs *inputs) {
  const gx_settings *settings = context->settings;
  inputs->count = gx_has_other(settings) ? 2 : 1;
  inputs->other = settings->other;
  if (!inputs->other.path) {
    inputs->other.path = settings->input.path;
    inputs->other.table = settings->input.table;
  }
  if (!inputs->other.edges) inputs->other.edges = settings->input.edges;
  for (int i = 0; i < inputs->count; i++) {
    gx_input *input = &inputs->at[i];
    input->options = i ? &inputs->other : &settings->input;
    input->edges = input->options->edges ? (geox_edges)gx_edge_model_named(input->options->edges) : GEOX_EDGES_GEODESIC;
    input->layer.dataset.table = input->options->table;
    input->layer.dataset.option = i ? "other-" : "";
    GX_TRY(gx_input_open(context, input,
                         i && strcmp(inputs->other.path, settings->input.path) == 0 ? &inputs->at[0] : NULL));
  }
  GX_TRY(gx_check_point_pairing(context, inputs));
  return gx_choose_surface(context, inputs);
}

typedef struct {
  gx_context context;
  gx_input *input;
  geox_status status;
} helper;

static void read_on_helper(void *argument) {
  helper *work = argument;
  gx_context_enter(&work->context);
  work->status = gx_input_read(&work->context, work->input);
  gx_context_leave(&work->context);
}

/* The first input's error, and its warnings, come first whichever thread is faster. */
static geox_status read_all(gx_context *context, gx_inputs *inputs) {
  helper work = {.context = {.settings = context->settings, .stop = context->stop}, .input = &inputs->at[1]};
  gx_watched_thread thread;
  /* Readers of one file in memory or in an archive would share more than GDAL allows. */
  const bool may_share = inputs->count == 2 && context->settings->search.threads != 1 &&
                         !STARTS_WITH(work.input->layer.dataset.path, "/vsi");
  GDALDatasetH watched = work.input->layer.dataset.handle;
  const bool is_shared = may_share && gx_watched_thread_start(&thread, read_on_helper, &work);
  geox_status status = gx_input_read(context, &inputs->at[0]);
  if (!is_shared) return status == GEOX_OK && inputs->count == 2 ? gx_input_read(context, work.input) : status;
  if (status != GEOX_OK) *context->stop = true;
  _Atomic double fraction_done = 1;
  gx_watch_thread(context, watched, &thread, &fraction_done);
  if (status == GEOX_OK) gx_text_add(&context->warnings, gx_text_string(&work.context.warnings));
  context->warnings.failed |= work.context.warnings.failed;
  gx_text_free(&work.context.warnings);
  if (status == GEOX_OK && *context->stop) return GX_CALLER_STOPPED(&context->error);
  if (status == GEOX_OK && work.status != GEOX_OK) context->error = work.context.error;
  return status == GEOX_OK ? work.status : status;
}

/* A bound on Z or M would drop every row if an input had no such values. */
static geox_status check_bounds(gx_context *context, const gx_input *input) {
  const geox_search_options *search = &context->settings->search;
  const bool lacks_z = search->max_dz < INFINITY && !input->has_z, lacks_m = search->max_dm < INFINITY && !input->has_m;
  if (!(input->has_lines || input->has_points) || (!lacks_z && !lacks_m)) return GEOX_OK;
  return GX_REFUSE(context, GEOX_ERROR_DATA, "%s has no %s values, so %s cannot apply", input->layer.name,
                   lacks_z ? "Z" : "M", lacks_z ? GX_OPTION("max-dz") : GX_OPTION("max-dm"));
}

static geox_status check_pairing(gx_context *context, const gx_input *a, const gx_input *b) {
  if (context->settings->inside_path && b->has_lines && !b->has_rings)
    return GX_REFUSE(context, GEOX_ERROR_DATA,
                     "%s has no polygons, so " GX_OPTION("inside") " has nothing to be inside of; give the lines first and the polygons second",
                         b->layer.name);
  if (a->quantities.has_time && b->quantities.has_time && a->quantities.is_dated != b->quantities.is_dated &&
      a->has_lines && b->has_lines)
    return GX_REFUSE(context, GEOX_ERROR_DATA,
                     "%s has date-times, which cannot be compared with the other input's plain seconds; if those count "
                     "from 1970, give " GX_OPTION("%stime-format unix"), (a->quantities.is_dated ? a : b)->layer.name,
                                                  (a->quantities.is_dated ? b : a)->layer.dataset.option);
  return GEOX_OK;
}

geox_status gx_inputs_read(gx_context *context, gx_inputs *inputs) {
  GX_TRY(read_all(context, inputs));
  for (int i = inputs->count - 1; i >= 0; i--) gx_input_close(&inputs->at[i]);
  GX_TRY(gx_check_point_pairing(context, inputs));
  for (int i = 0; i < inputs->count; i++) GX_TRY(check_bounds(context, &inputs->at[i]));
  GX_TRY(check_pairing(context, &inputs->at[0], &inputs->at[inputs->count - 1]));
  const gx_settings *settings = context->settings;
  /* Only the first of a job's shards gives this warning, and it is about meetings. */
  const bool seeks_no_meeting =
      settings->search.kinds == GEOX_KIND_BIT(GEOX_ENCOUNTER) && !(settings->needs & GX_NEEDS_SEARCH);
  return seeks_no_meeting || settings->input.edges || settings->other.edges || settings->shard > 1
             ? GEOX_OK
             : gx_warn_if_drawn_straight(context, inputs);
}

void gx_inputs_free(gx_inputs *inputs) {
  for (int i = inputs->count - 1; i >= 0; i--) gx_input_free(&inputs->at[i]);
  gx_crs_release(inputs->degrees);
  geox_ellipsoid_destroy(inputs->ellipsoid);
}
