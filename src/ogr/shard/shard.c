#include "ogr/shard/shard.h"

#include "ogr/shard/fingerprint.h"
#include "ogr/shard/index_check.h"
#include "ogr/shard/partition.h"

#include "ogr/formats/format.h"
#include "ogr/shard/plan.h"
#include "ogr/shard/window.h"
#include <cpl_string.h>
#include <inttypes.h>

/* Features that the first pass takes from a GeoPackage, at least, where it has that many. */
enum { SAMPLED_FEATURES = 1 << 16 };

typedef struct {
  gx_sample sample;
  uint64_t weight, hash;
  bool hashes_contents;
  gx_layer_facts *facts; /* of the input in hand */
} first_pass;

static void note_bounds(gx_layer_facts *facts, const gx_shape *shape) {
  OGREnvelope box = {INFINITY, -INFINITY, INFINITY, -INFINITY};
  for (const geox_point *at = shape->points.at; at < shape->points.at + shape->points.count; at++)
    gx_envelope_extend(&box, &(OGREnvelope){at->lon, at->lon, at->lat, at->lat});
  gx_envelope_extend(&facts->extent, &box);
  facts->greatest_size = gx_max(facts->greatest_size, gx_max(box.MaxX - box.MinX, box.MaxY - box.MinY));
}

static geox_status sample_feature(gx_reader *reader, void *user, geox_error *error) {
  gx_input *input = reader->input;
  first_pass *pass = user;
  const int64_t facts[] = {reader->fid, (int64_t)reader->shape.points.count};
  gx_hash_bytes(&pass->hash, facts, sizeof facts);
  if (pass->hashes_contents) gx_hash_fields(&pass->hash, reader, reader->feature);
  const geox_point *points = reader->shape.points.at;
  note_bounds(pass->facts, gx_transform_moves(&input->transform) ? &reader->unconverted : &reader->shape);
  for (size_t i = 0; i < reader->shape.parts.count; i++) {
    input->has_z |= reader->shape.parts.at[i].has_z;
    input->has_m |= reader->shape.parts.at[i].has_m;
    input->has_rings |= reader->shape.parts.at[i].is_ring;
  }
  input->has_points |= input->layer.holds_points;
  input->has_lines |= !input->has_points && reader->shape.points.count > 1 &&
                      (points[0].lat != points[1].lat || points[0].lon != points[1].lon);
  return gx_sample_add(&pass->sample, points, reader->shape.points.count, pass->weight) ? GEOX_OK : GX_NO_MEMORY(error);
}

/* A table with a key, whose type says for all its features whether they have Z and M. */
static bool is_keyed_table(const gx_input *input) {
  const gx_in_layer *layer = &input->layer;
  return !layer->is_query && !layer->dataset.series && !gx_is_tracks(input->options) &&
         layer->dataset.format->read.batches && OGR_L_TestCapability(layer->handle, OLCFastSpatialFilter) &&
         *OGR_L_GetFIDColumn(layer->handle) && OGR_GT_Flatten(OGR_L_GetGeomType(layer->handle)) != wkbUnknown &&
         !strchr(CPLSPrintf("%s%s%s", input->layer_name, OGR_L_GetFIDColumn(layer->handle),
                            OGR_L_GetGeometryColumn(layer->handle)),
                 '"');
}

/* Filters by the user's --where and by a condition, which may be NULL. */
static geox_status narrow(gx_context *context, gx_input *input, const char *condition) {
  const char *where = input->options->where;
  gx_text sql = {0};
  if (condition) gx_text_format(&sql, "%s%s", condition, where ? " AND " : "");
  if (where) {
    gx_text_add(&sql, "(");
    gx_text_add(&sql, where);
    gx_text_add(&sql, "\n)");
  }
  input->is_filtered = where || condition;
  const bool accepted =
      sql.failed ||
      OGR_L_SetAttributeFilter(input->layer.handle, input->is_filtered ? gx_text_string(&sql) : NULL) == OGRERR_NONE;
  gx_text_free(&sql);
  if (sql.failed) return GX_OUT_OF_MEMORY(context);
  return accepted ? GEOX_OK : GX_DAMAGED(context, &input->layer, "%s", gx_gdal_cause(context));
}

static geox_status sample_input(gx_context *context, gx_input *input, first_pass *pass) {
  pass->hashes_contents = !gx_hash_files(&pass->hash, input);
  const bool can_skip =
      is_keyed_table(input) && !pass->hashes_contents && !input->options->where && input->layer.audit.declared > 0;
  /* Odd, so that ids which go up in twos or fours are still sampled evenly. */
  pass->weight = can_skip ? (uint64_t)input->layer.audit.declared / SAMPLED_FEATURES | 1 : 1;
  *pass->facts = (gx_layer_facts){{INFINITY, -INFINITY, INFINITY, -INFINITY}, pass->weight > 1 ? INFINITY : 0, false};
  if (pass->weight > 1)
    GX_TRY(narrow(context, input,
                  CPLSPrintf("\"%s\" %% %" PRIu64 " = 0", OGR_L_GetFIDColumn(input->layer.handle), pass->weight)));
  gx_reader reader = {
      .input = input, .wants_degrees = true, .every = (int64_t)pass->weight, .needs_features = pass->hashes_contents};
  const geox_status status = gx_reader_pass(context, &reader, sample_feature, pass);
  gx_reader_free(&reader);
  GX_TRY(status);
  return pass->weight > 1 ? narrow(context, input, NULL) : GEOX_OK;
}

/* For a format that can filter by one box only. Null geometries go uncounted. */
static geox_status filter_by_box(gx_context *context, gx_input *input, const gx_layer_facts *facts) {
  const gx_in_layer *layer = &input->layer;
  const gx_read_quirks *quirks = &layer->dataset.format->read;
  OGREnvelope box;
  if (!gx_window_box(input, &facts->extent, facts->greatest_size, &box)) return GEOX_OK;
  input->is_filtered = true;
  if (!quirks->near_box) {
    OGR_L_SetSpatialFilterRectEx(layer->handle, layer->geometry, box.MinX, box.MinY, box.MaxX, box.MaxY);
    return GEOX_OK;
  }
  gx_text near = {0};
  quirks->near_box(layer, &box, &near);
  const geox_status status = near.failed ? GX_OUT_OF_MEMORY(context) : narrow(context, input, gx_text_string(&near));
  gx_text_free(&near);
  return status;
}

/* Leaves out only the features that are proved to be clear of the region. */
static geox_status use_index(gx_context *context, gx_input *input, const gx_layer_facts *facts) {
  const gx_in_layer *layer = &input->layer;
  const gx_read_quirks *quirks = &layer->dataset.format->read;
  if (layer->is_query || layer->dataset.series || gx_is_tracks(input->options) || !input->has_lines ||
      OGR_GT_IsNonLinear(OGR_L_GetGeomType(layer->handle)))
    return GEOX_OK;
  if (facts->has_stale_index) {
    gx_warn(context, GX_WARN_STALE_INDEX,
            "%s: its spatial index is out of date, so %s reads all of it; copy it with ogr2ogr", layer->name,
            context->settings->shard_count > 1 ? "each shard" : GX_OPTION("bbox"));
    return GEOX_OK;
  }
  if (is_keyed_table(input)) {
    OGREnvelope extent;
    const bool has_extent = OGR_L_GetExtent(layer->handle, &extent, FALSE) == OGRERR_NONE;
    GX_TRY(gx_window_create(context, input, has_extent ? &extent : NULL));
    input->is_filtered |= input->may_matter != NULL;
    return GEOX_OK;
  }
  if (!quirks->keeps_order_in_box && !quirks->near_box) return GEOX_OK;
  GX_TRY(gx_window_create(context, input, &facts->extent));
  return filter_by_box(context, input, facts);
}

static geox_status make_plan(gx_context *context, gx_input *inputs, int input_count, gx_plan *plan) {
  first_pass pass = {0};
  geox_status status = GEOX_OK;
  for (int i = 0; i < input_count && status == GEOX_OK; i++) {
    pass.facts = &plan->layers[i];
    status = sample_input(context, &inputs[i], &pass);
  }
  const size_t count = (size_t)context->settings->shard_count;
  if (status == GEOX_OK) gx_partition(&pass.sample, plan->regions, count);
  free(pass.sample.points.at);
  gx_hash_bytes(&pass.hash, plan->regions, count * sizeof *plan->regions);
  gx_hash_options(&pass.hash, context->settings);
  plan->fingerprint = pass.hash;
  return status;
}

static geox_status check_indexes(gx_context *context, gx_input *inputs, int input_count, bool is_thorough,
                                 gx_plan *plan) {
  for (int i = 0; i < input_count && context->settings->shard_count > 1; i++)
    if (is_keyed_table(&inputs[i]))
      GX_TRY(gx_check_index(context, &inputs[i].layer, is_thorough, &plan->layers[i].has_stale_index));
  return GEOX_OK;
}

/* A plan is written once for all the shards, so it can afford the thorough check. */
static geox_status write_plan(gx_context *context, gx_input *inputs, int input_count, gx_plan *plan) {
  GX_TRY(make_plan(context, inputs, input_count, plan));
  if (!context->settings->plan_path) return GEOX_OK;
  GX_TRY(check_indexes(context, inputs, input_count, true, plan));
  return gx_plan_save(context, inputs, input_count, plan);
}

/* A stored plan that is not proved to be this job's must have the fingerprint that a first pass gives. */
static geox_status find_plan(gx_context *context, gx_input *inputs, int input_count, gx_plan *plan) {
  const bool is_stored = context->settings->plan_path;
  bool is_proved = false;
  if (is_stored) GX_TRY(gx_plan_load(context, inputs, input_count, plan, &is_proved));
  if (is_proved) return GEOX_OK;
  const uint64_t stored = plan->fingerprint;
  GX_TRY(make_plan(context, inputs, input_count, plan));
  if (is_stored && plan->fingerprint != stored) return gx_plan_refuse(context);
  return check_indexes(context, inputs, input_count, false, plan);
}

static geox_status keep_near(gx_context *context, gx_input *inputs, int input_count, const geox_region *region,
                             const gx_layer_facts *layers) {
  const gx_settings *settings = context->settings;
  /* A free end is within the snap of its row, and the lines that it chooses among are within the snap of that end. */
  const double snap_reach = settings->search.snap * (settings->free_ends ? 2 : 1);
  const int narrowed = settings->needs & GX_NEEDS_ALL_OF_B ? 1 : input_count;
  /* With no bound, the nearest line may be anywhere. */
  if (settings->nearest && settings->search.near == 0) return GEOX_OK;
  for (int i = 0; i < narrowed; i++) {
    inputs[i].region = region;
    inputs[i].reach = gx_max(gx_max(snap_reach, settings->search.near), settings->encounter);
    /* The nearest line to a point may lie on its far side from the region. */
    if (settings->nearest && i) inputs[i].reach *= 2;
    if (gx_may_hold_points(&inputs[i])) inputs[i].reach += settings->tolerance;
    GX_TRY(use_index(context, &inputs[i], &layers[i]));
  }
  return GEOX_OK;
}

geox_status gx_shard_plan(gx_context *context, gx_input *inputs, int input_count, bool is_planning, gx_shard *shard) {
  const gx_settings *settings = context->settings;
  gx_plan plan = {.regions = calloc((size_t)settings->shard_count, sizeof *plan.regions)};
  if (!plan.regions) return GX_OUT_OF_MEMORY(context);
  const geox_status status = (is_planning ? write_plan : find_plan)(context, inputs, input_count, &plan);
  *shard = (gx_shard){plan.regions[settings->shard - 1], plan.fingerprint};
  free(plan.regions);
  GX_TRY(status);
  return settings->shard_count > 1 && !is_planning
             ? keep_near(context, inputs, input_count, &shard->region, plan.layers)
             : GEOX_OK;
}

static geox_status stop_at_a_line(gx_reader *reader, void *user, geox_error *error) {
  GX_TRY(sample_feature(reader, user, error));
  return reader->input->has_lines ? GEOX_STOPPED : GEOX_OK;
}

/* The index may leave out every feature, and the input must not then seem empty. */
static geox_status find_first_line(gx_context *context, gx_input *input, gx_layer_facts *facts) {
  first_pass pass = {.weight = 1, .facts = facts};
  gx_reader reader = {.input = input, .wants_degrees = true};
  const geox_status status = gx_reader_pass(context, &reader, stop_at_a_line, &pass);
  gx_reader_free(&reader);
  free(pass.sample.points.at);
  return status == GEOX_STOPPED && !*context->stop ? GEOX_OK : status;
}

geox_status gx_narrow_to_region(gx_context *context, gx_input *inputs, int input_count, const geox_region *region) {
  gx_layer_facts layers[2] = {0};
  for (int i = 0; i < input_count; i++) {
    if (!is_keyed_table(&inputs[i])) continue;
    GX_TRY(find_first_line(context, &inputs[i], &layers[i]));
    GX_TRY(gx_check_index(context, &inputs[i].layer, false, &layers[i].has_stale_index));
  }
  return keep_near(context, inputs, input_count, region, layers);
}
