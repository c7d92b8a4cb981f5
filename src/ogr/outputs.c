#include "ogr/outputs.h"

#include <cpl_string.h>

static gx_table *table_at(gx_outputs *outputs, int index) {
  return index ? &outputs->pieces[index - 1].table : &outputs->points.table;
}

static geox_status plan_table(gx_context *context, gx_outputs *outputs, int index, const char *path, const char *name) {
  if (!path) return GEOX_OK;
  gx_table *table = table_at(outputs, index);
  table->name = name;
  table->options = index ? NULL : context->job->output.layer_options;
  table->target = &outputs->targets[outputs->target_count];
  for (int i = 0; i < index; i++)
    if (table_at(outputs, i)->target && strcmp(table_at(outputs, i)->target->path, path) == 0)
      table->target = table_at(outputs, i)->target;
  if (!table->target->path) GX_TRY(gx_target_plan(context, path, index ? NULL : &context->job->output, table->target));
  bool is_shared = false;
  for (int i = 0; i < index; i++) {
    const gx_table *earlier = table_at(outputs, i);
    if (!earlier->target || (earlier->target != table->target && !gx_target_same(earlier->target, table->target)))
      continue;
    if (earlier->target->format.traits.container == GX_ONE_LAYER || EQUAL(earlier->name, name))
      return GX_REFUSE(context, GEOX_ERROR_ARGUMENT,
                       "%s: two outputs would go to one layer; give each its own file, or share a GeoPackage",
                       earlier->target->stage.label);
    table->target = earlier->target;
    is_shared = true;
  }
  if (is_shared)
    outputs->targets[outputs->target_count] = (gx_target){0};
  else
    outputs->target_count++;
  return GEOX_OK;
}

static geox_status plan_file(gx_context *context, const char *path, const char *extension, gx_stage *stage) {
  stage->may_replace = gx_has_flag(context, GEOX_JOB_OVERWRITE);
  return path ? gx_stage_locate(context, path, extension, stage) : GEOX_OK;
}

static size_t list_stages(gx_outputs *outputs, gx_stage *stages[GX_MAX_TABLES + 2]) {
  size_t count = 0;
  for (; count < outputs->target_count; count++) stages[count] = &outputs->targets[count].stage;
  if (outputs->map.label) stages[count++] = &outputs->map;
  if (outputs->summary.label) stages[count++] = &outputs->summary;
  return count;
}

geox_status gx_outputs_plan(gx_context *context, gx_outputs *outputs) {
  const geox_job *job = context->job;
  GX_TRY(plan_table(context, outputs, 0, job->output.path, job->output.layer ? job->output.layer : "crossings"));
  GX_TRY(plan_table(context, outputs, 1, job->input.split_path, "split"));
  GX_TRY(plan_table(context, outputs, 2, job->other.split_path, "other_split"));
  if (job->map_path && !gx_ends_with(job->map_path, ".svg") && !gx_is_stream(job->map_path))
    return GX_REFUSE(context, GEOX_ERROR_ARGUMENT, "%s: a map's name must end in .svg", job->map_path);
  GX_TRY(plan_file(context, job->map_path, "svg", &outputs->map));
  GX_TRY(plan_file(context, job->summary_path, "json", &outputs->summary));
  gx_stage *stages[GX_MAX_TABLES + 2];
  const size_t count = list_stages(outputs, stages);
  for (size_t i = 0; i < count; i++)
    for (size_t k = 0; k < count; k++) {
      char path[PATH_MAX];
      CPLStrlcpy(path, gx_stage_target(stages[k]), sizeof path);
      if (i != k &&
          ((stages[i]->stream && stages[k]->stream) || (!stages[k]->is_stream && gx_stage_covers(stages[i], path))))
        return GX_REFUSE(context, GEOX_ERROR_ARGUMENT, "%s: two outputs would go there; give each its own file",
                         stages[k]->label);
    }
  return GEOX_OK;
}

static geox_status check_table(gx_context *context, gx_table *table, OGRSpatialReferenceH crs,
                               OGRSpatialReferenceH degrees, gx_transform *transform) {
  const char *label = table->target->stage.label;
  GX_TRY(gx_table_choose_crs(context, table, crs));
  GX_TRY(gx_transform_create(context, label, table->crs, degrees, transform));
  gx_warn_if_ballpark(context, label, transform);
  return GEOX_OK;
}

geox_status gx_outputs_check(gx_context *context, gx_outputs *outputs, const gx_source *sources, int source_count,
                             OGRSpatialReferenceH degrees) {
  for (int i = 0; i < GX_MAX_TABLES; i++) {
    gx_table *table = table_at(outputs, i);
    if (!table->target) continue;
    GX_TRY(gx_target_check(context, table->target, table->name, sources, source_count));
    const char *asked = i ? NULL : context->job->output.crs;
    OGRSpatialReferenceH crs = NULL;
    geox_status status = asked ? gx_crs_parse(context, asked, "--output-", &crs) : GEOX_OK;
    if (status == GEOX_OK)
      status = check_table(context, table, asked ? crs : sources[i == 2].crs, degrees,
                           i ? &outputs->pieces[i - 1].transform : &outputs->points.transform);
    gx_crs_release(crs);
    GX_TRY(status);
  }
  if (outputs->map.label) GX_TRY(gx_check_file(context, &outputs->map, sources, source_count));
  return outputs->summary.label ? gx_check_file(context, &outputs->summary, sources, source_count) : GEOX_OK;
}

geox_status gx_outputs_open(gx_context *context, gx_outputs *outputs) {
  for (size_t i = 0; i < outputs->target_count; i++) GX_TRY(gx_target_open(context, &outputs->targets[i]));
  return GEOX_OK;
}

geox_status gx_outputs_finish(gx_context *context, gx_outputs *outputs) {
  for (size_t i = 0; i < outputs->target_count; i++) {
    int64_t features = 0;
    for (int k = 0; k < GX_MAX_TABLES; k++)
      if (table_at(outputs, k)->target == &outputs->targets[i]) features += table_at(outputs, k)->count;
    GX_TRY(gx_target_finish(context, &outputs->targets[i], features));
  }
  return GEOX_OK;
}

/* Streams and transactions can still fail for want of space, so they go first. Renames hardly can. The summary is the
 * last of those, so that it marks a finished run. */
geox_status gx_outputs_commit(gx_context *context, gx_outputs *outputs) {
  gx_stage *stages[GX_MAX_TABLES + 2];
  const size_t count = list_stages(outputs, stages);
  for (size_t i = outputs->target_count; i < count; i++) GX_TRY(gx_stage_prepare(context, stages[i]));
  GX_TRY(gx_progress(context, GEOX_PHASE_WRITE, 1));
  for (int round = 0; round < 3; round++)
    for (size_t i = 0; i < count; i++) {
      gx_target *target = i < outputs->target_count ? &outputs->targets[i] : NULL;
      const int turn = stages[i]->is_stream ? 0 : target && gx_target_is_in_place(target) ? 1 : 2;
      if (turn == round) GX_TRY(target ? gx_target_commit(context, target) : gx_stage_commit(context, stages[i]));
    }
  return GEOX_OK;
}

void gx_outputs_discard(gx_context *context, gx_outputs *outputs) {
  gx_points_free(&outputs->points);
  for (int i = 0; i < 2; i++) gx_pieces_free(&outputs->pieces[i]);
  for (size_t i = 0; i < outputs->target_count; i++) gx_target_discard(context, &outputs->targets[i]);
  gx_stage_discard(context, &outputs->map);
  gx_stage_discard(context, &outputs->summary);
}
