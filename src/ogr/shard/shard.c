#include "ogr/shard/shard.h"

#include "ogr/shard/fingerprint.h"
#include "ogr/shard/partition.h"

#include "ogr/formats/format.h"
#include <cpl_string.h>
#include <inttypes.h>

/* Features that the first pass takes from a GeoPackage, at least, where it has that many. */
enum { SAMPLED_FEATURES = 1 << 16 };

typedef struct {
  gx_sample sample;
  uint64_t weight, hash;
  bool hashes_contents;
} first_pass;

static geox_status sample_feature(gx_reader *reader, OGRFeatureH feature, void *user, geox_error *error) {
  gx_input *input = reader->input;
  first_pass *pass = user;
  const int64_t facts[] = {OGR_F_GetFID(feature), (int64_t)reader->shape.points.count};
  gx_hash_bytes(&pass->hash, facts, sizeof facts);
  if (pass->hashes_contents) gx_hash_fields(&pass->hash, reader, feature);
  const geox_point *points = reader->shape.points.at;
  input->has_lines |=
      reader->shape.points.count > 1 && (points[0].lat != points[1].lat || points[0].lon != points[1].lon);
  return gx_sample_add(&pass->sample, points, reader->shape.points.count, pass->weight) ? GEOX_OK : GX_NO_MEMORY(error);
}

/* A table with a key, whose type says for all its features whether they have Z and M. */
static bool is_keyed_table(const gx_input *input) {
  const gx_in_layer *layer = &input->layer;
  return !layer->is_query && !gx_is_tracks(input->options) && layer->dataset.format->read.near_region &&
         OGR_L_TestCapability(layer->handle, OLCFastSpatialFilter) && *OGR_L_GetFIDColumn(layer->handle) &&
         OGR_GT_Flatten(OGR_L_GetGeomType(layer->handle)) != wkbUnknown &&
         !strchr(CPLSPrintf("%s%s%s", input->layer_name, OGR_L_GetFIDColumn(layer->handle),
                            OGR_L_GetGeometryColumn(layer->handle)),
                 '"');
}

/* Filters by the user's --where and by a condition on the key, which may be NULL. */
static geox_status narrow(gx_context *context, gx_input *input, const char *condition) {
  const char *where = input->options->where;
  gx_text sql = {0};
  if (condition)
    gx_text_format(&sql, "\"%s\" %s%s", OGR_L_GetFIDColumn(input->layer.handle), condition, where ? " AND " : "");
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
  if (pass->weight > 1) GX_TRY(narrow(context, input, CPLSPrintf("%% %" PRIu64 " = 0", pass->weight)));
  gx_reader reader = {.input = input, .wants_degrees = true};
  const geox_status status = gx_reader_pass(context, &reader, sample_feature, pass);
  gx_reader_free(&reader);
  GX_TRY(status);
  return pass->weight > 1 ? narrow(context, input, NULL) : GEOX_OK;
}

/* Leaves out only the features that the index proves to be clear of the region. */
static geox_status use_index(gx_context *context, gx_input *input, double radius) {
  const gx_in_layer *layer = &input->layer;
  const bool is_in_degrees = radius > 0 && !gx_transform_moves(&input->transform) && !input->transform.is_swapped;
  if (!is_keyed_table(input) || !is_in_degrees || !input->has_lines ||
      OGR_GT_IsNonLinear(OGR_L_GetGeomType(layer->handle)))
    return GEOX_OK;
  gx_text near = {0};
  layer->dataset.format->read.near_region(layer, input->region, (input->reach + 2 * context->job->tolerance) / radius,
                                          &near);
  geox_status status = near.failed ? GX_OUT_OF_MEMORY(context) : GEOX_OK;
  if (status == GEOX_OK && near.bytes.count) status = narrow(context, input, gx_text_string(&near));
  gx_text_free(&near);
  return status;
}

static geox_status choose_region(gx_context *context, first_pass *pass, gx_shard *shard) {
  const size_t count = (size_t)context->job->shard_count;
  geox_region *regions = calloc(count, sizeof *regions);
  if (!regions) return GX_OUT_OF_MEMORY(context);
  gx_partition(&pass->sample, regions, count);
  gx_hash_bytes(&pass->hash, regions, count * sizeof *regions);
  gx_hash_options(&pass->hash, context->job);
  *shard = (gx_shard){regions[context->job->shard - 1], pass->hash};
  free(regions);
  return GEOX_OK;
}

geox_status gx_shard_plan(gx_context *context, gx_input *inputs, int input_count, double radius, gx_shard *shard) {
  first_pass pass = {0};
  geox_status status = GEOX_OK;
  for (int i = 0; i < input_count && status == GEOX_OK; i++) status = sample_input(context, &inputs[i], &pass);
  if (status == GEOX_OK) status = choose_region(context, &pass, shard);
  free(pass.sample.points.at);
  for (int i = 0; i < input_count && status == GEOX_OK && context->job->shard_count > 1; i++) {
    /* A run that starts in the region may lead anywhere. */
    if (i == 1 && context->job->inside_path) break;
    inputs[i].region = &shard->region;
    inputs[i].reach = gx_max(context->job->search.snap, context->job->search.near);
    status = use_index(context, &inputs[i], radius);
  }
  return status;
}
