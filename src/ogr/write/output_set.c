#include "ogr/write/output_set.h"
#include "ogr/write/container.h"
#include "ogr/write/guard.h"

#include <cpl_string.h>

gx_out_layer *gx_output_set_layer(gx_output_set *outputs, const char *option) {
  for (size_t i = 0; i < outputs->layer_count; i++)
    if (strcmp(outputs->layers[i].request.option, option) == 0) return &outputs->layers[i];
  return NULL;
}

static geox_status refuse_sharing(gx_context *context, const gx_out_layer *layer) {
  return GX_REFUSE(context, GEOX_ERROR_ARGUMENT,
                   "%s: two outputs would go to one layer; give each its own file, or share a GeoPackage",
                   layer->dataset->staged.label);
}

geox_status gx_output_set_plan_layer(gx_context *context, gx_output_set *outputs, const gx_layer_request *request) {
  const size_t index = outputs->layer_count++;
  gx_out_layer *layer = &outputs->layers[index];
  const geox_output *output = &request->output;
  layer->request = *request;
  layer->name = output->layer;
  layer->options = output->layer_options;
  layer->dataset = &outputs->datasets[outputs->dataset_count];
  for (size_t i = 0; i < outputs->dataset_count; i++)
    if (strcmp(outputs->datasets[i].path, output->path) == 0) layer->dataset = &outputs->datasets[i];
  if (!layer->dataset->path) {
    const bool is_main = strcmp(request->option, "output") == 0;
    GX_TRY(gx_out_dataset_plan(context, output->path, is_main ? output : NULL, layer->dataset));
  }
  bool is_shared = false;
  for (size_t i = 0; i < index; i++) {
    const gx_out_layer *earlier = &outputs->layers[i];
    if (earlier->dataset != layer->dataset && !gx_out_dataset_same(earlier->dataset, layer->dataset)) continue;
    if (earlier->dataset->format.quirks.container == GX_ONE_LAYER) return refuse_sharing(context, earlier);
    layer->dataset = earlier->dataset;
    is_shared = true;
  }
  if (is_shared)
    outputs->datasets[outputs->dataset_count] = (gx_out_dataset){0};
  else
    outputs->dataset_count++;
  return GEOX_OK;
}

static geox_status plan_file(gx_context *context, const char *path, const char *extension, gx_staged_file *staged) {
  staged->may_replace = gx_has_flag(context, GEOX_JOB_OVERWRITE);
  return path ? gx_staged_locate(context, path, extension, staged) : GEOX_OK;
}

static size_t list_files(gx_output_set *outputs, gx_staged_file *files[GX_MAX_OUT_LAYERS + 2]) {
  size_t count = 0;
  for (; count < outputs->dataset_count; count++) files[count] = &outputs->datasets[count].staged;
  if (outputs->map.label) files[count++] = &outputs->map;
  if (outputs->summary.label) files[count++] = &outputs->summary;
  return count;
}

geox_status gx_output_set_plan_files(gx_context *context, gx_output_set *outputs) {
  const gx_settings *settings = context->settings;
  if (settings->map_path && !gx_ends_with(settings->map_path, ".svg") && !gx_is_stream(settings->map_path))
    return GX_REFUSE(context, GEOX_ERROR_ARGUMENT, "%s: a map's name must end in .svg", settings->map_path);
  GX_TRY(plan_file(context, settings->map_path, "svg", &outputs->map));
  GX_TRY(plan_file(context, settings->summary_path, "json", &outputs->summary));
  gx_staged_file *files[GX_MAX_OUT_LAYERS + 2];
  const size_t count = list_files(outputs, files);
  for (size_t i = 0; i < count; i++)
    for (size_t k = 0; k < count; k++)
      if (i != k && ((files[i]->stream && files[k]->stream) ||
                     (!files[k]->is_stream && gx_staged_covers(files[i], files[k]->place))))
        return GX_REFUSE(context, GEOX_ERROR_ARGUMENT, "%s: two outputs would go there; give each its own file",
                         files[k]->label);
  return GEOX_OK;
}

static geox_status check_layer(gx_context *context, gx_out_layer *layer, OGRSpatialReferenceH crs, gx_inputs *inputs) {
  GX_TRY(gx_out_layer_choose_crs(context, layer, crs));
  GX_TRY(gx_guard_layer(context, layer, inputs));
  return gx_reprojection_create(context, layer->dataset->staged.label, layer->crs, inputs, &layer->reprojection);
}

static geox_status check_apart(gx_context *context, gx_output_set *outputs, size_t index) {
  gx_out_layer *layer = &outputs->layers[index];
  for (size_t i = 0; i < index; i++) {
    gx_out_layer *earlier = &outputs->layers[i];
    if (earlier->dataset == layer->dataset && EQUAL(earlier->table.name, layer->table.name) &&
        strcmp(earlier->table.schema, layer->table.schema) == 0)
      return refuse_sharing(context, earlier);
    GX_TRY(gx_guard_shared_crs(context, earlier, layer));
  }
  return GEOX_OK;
}

geox_status gx_output_set_check(gx_context *context, gx_output_set *outputs, gx_inputs *inputs) {
  for (size_t i = 0; i < outputs->layer_count; i++) {
    gx_out_layer *layer = &outputs->layers[i];
    const char *asked = layer->request.output.crs;
    OGRSpatialReferenceH crs = NULL;
    geox_status status = asked ? gx_crs_parse(context, asked, "output-", &crs) : GEOX_OK;
    if (status == GEOX_OK)
      status = check_layer(context, layer, asked ? crs : inputs->at[layer->request.input].crs, inputs);
    gx_crs_release(crs);
    GX_TRY(status);
    GX_TRY(check_apart(context, outputs, i));
  }
  if (outputs->map.label) GX_TRY(gx_guard_file(context, &outputs->map, inputs));
  return outputs->summary.label ? gx_guard_file(context, &outputs->summary, inputs) : GEOX_OK;
}

geox_status gx_output_set_open(gx_context *context, gx_output_set *outputs) {
  for (size_t i = 0; i < outputs->dataset_count; i++) GX_TRY(gx_out_dataset_open(context, &outputs->datasets[i]));
  return GEOX_OK;
}

geox_status gx_output_set_finish(gx_context *context, gx_output_set *outputs) {
  for (size_t i = 0; i < outputs->dataset_count; i++) GX_TRY(gx_out_dataset_finish(context, &outputs->datasets[i]));
  return GEOX_OK;
}

/* One output's turn in the commit. */
typedef struct {
  gx_staged_file *file;
  gx_out_dataset *dataset; /* NULL for the map and the summary */
  enum { STREAM, SUMMARY_STREAM, TRANSACTION, RENAME, SUMMARY } stage;
} turn;

/* Streams and transactions can still fail for want of space, so they go first. Renames hardly can. The summary is the
 * last of those, so that it marks a finished run. Within a stage all runs take their locks in one order, so that no two
 * wait for each other. */
static int compare_turns(const void *left, const void *right) {
  const turn *a = left, *b = right;
  if (a->stage != b->stage) return GX_ORDER(a->stage, b->stage);
  const int by_folder = strcmp(a->file->folder, b->file->folder);
  return by_folder ? by_folder : strcmp(a->file->name, b->file->name);
}

static size_t list_turns(gx_output_set *outputs, turn turns[GX_MAX_OUT_LAYERS + 2]) {
  gx_staged_file *files[GX_MAX_OUT_LAYERS + 2];
  const size_t count = list_files(outputs, files);
  for (size_t i = 0; i < count; i++) {
    gx_out_dataset *dataset = i < outputs->dataset_count ? &outputs->datasets[i] : NULL;
    turns[i] = (turn){files[i], dataset, files[i]->is_stream ? STREAM : RENAME};
    if (files[i] == &outputs->summary) turns[i].stage = files[i]->is_stream ? SUMMARY_STREAM : SUMMARY;
    if (dataset && (dataset->sqlite.catalog || gx_out_dataset_is_in_place(dataset))) turns[i].stage = TRANSACTION;
  }
  qsort(turns, count, sizeof *turns, compare_turns);
  return count;
}

static geox_status commit_one(gx_context *context, const turn *next) {
  return next->dataset ? gx_out_dataset_commit(context, next->dataset) : gx_staged_commit(context, next->file);
}

typedef enum { PREPARE_DRAFTS, SWAP_DRAFTS } server_step;

static geox_status ask_servers(gx_context *context, gx_output_set *outputs, server_step step) {
  for (const gx_out_dataset *dataset = outputs->datasets; dataset < outputs->datasets + outputs->dataset_count;
       dataset++) {
    const gx_server *server = dataset->format.quirks.server;
    if (!server) continue;
    const gx_db_table *tables[GX_MAX_OUT_LAYERS];
    gx_drafts drafts = {dataset->handle, dataset->path, tables, 0};
    for (size_t i = 0; i < outputs->layer_count; i++)
      if (outputs->layers[i].dataset == dataset) tables[drafts.count++] = &outputs->layers[i].table;
    GX_TRY((step == PREPARE_DRAFTS ? server->prepare : server->swap)(context, &drafts));
  }
  return GEOX_OK;
}

/* Takes every lock and makes every check, so that hardly anything can fail once the first output is replaced. */
static geox_status prepare_all(gx_context *context, gx_output_set *outputs, const turn *turns, size_t count) {
  GX_TRY(ask_servers(context, outputs, PREPARE_DRAFTS));
  for (size_t i = 0; i < outputs->layer_count; i++) {
    const gx_out_layer *layer = &outputs->layers[i];
    if (layer->dataset->sqlite.catalog)
      layer->dataset->sqlite.layers = CSLAddString(layer->dataset->sqlite.layers, layer->table.name);
  }
  for (size_t i = 0; i < count; i++)
    if (turns[i].dataset && turns[i].dataset->sqlite.catalog)
      GX_TRY(gx_sqlite_commit_prepare(context, &turns[i].dataset->sqlite, turns[i].file));
  GX_TRY(ask_servers(context, outputs, SWAP_DRAFTS));
  /* Plain files are checked last, since no lock keeps them from changing afterwards. */
  for (size_t i = 0; i < count; i++)
    if (turns[i].stage > TRANSACTION) GX_TRY(gx_staged_check(context, turns[i].file));
  return GEOX_OK;
}

/* Adds to the error the outputs among these that were replaced, if any. */
static geox_status name_replaced(gx_context *context, geox_status status, const turn *done, size_t count) {
  gx_text names = {0};
  for (size_t i = 0; i < count; i++)
    if (!done[i].file->is_stream) gx_text_add_item(&names, "%s", done[i].file->label);
  const geox_error cause = context->error;
  if (names.bytes.count)
    status = GX_REFUSE(context, GEOX_ERROR_IO, "only some outputs were replaced (%s); %s", gx_text_string(&names),
                       cause.message);
  gx_text_free(&names);
  return status;
}

geox_status gx_output_set_commit(gx_context *context, gx_output_set *outputs) {
  turn turns[GX_MAX_OUT_LAYERS + 2];
  const size_t count = list_turns(outputs, turns);
  for (size_t i = 0; i < count; i++)
    if (!turns[i].dataset) GX_TRY(gx_staged_prepare(context, turns[i].file));
  GX_TRY(gx_progress(context, GEOX_PHASE_WRITE, 1));
  size_t next = 0;
  /* Before any lock is taken, since a pipe's reader may be slow. */
  for (; next < count && turns[next].stage == STREAM; next++) GX_TRY(commit_one(context, &turns[next]));
  GX_TRY(prepare_all(context, outputs, turns + next, count - next));
  for (; next < count; next++) {
    const geox_status status = commit_one(context, &turns[next]);
    if (status != GEOX_OK) return name_replaced(context, status, turns, next);
  }
  return GEOX_OK;
}

void gx_output_set_discard(gx_context *context, gx_output_set *outputs) {
  for (size_t i = 0; i < outputs->layer_count; i++) gx_out_layer_free(&outputs->layers[i]);
  for (size_t i = 0; i < outputs->dataset_count; i++) gx_out_dataset_discard(context, &outputs->datasets[i]);
  gx_staged_discard(context, &outputs->map);
  gx_staged_discard(context, &outputs->summary);
}
