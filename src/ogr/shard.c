#include "ogr/shard.h"

#include "base/vector.h"
#include "ogr/fingerprint.h"
#include "ogr/partition.h"

#include <cpl_string.h>
#include <inttypes.h>

/* Features that the first pass takes from a GeoPackage, at least, where it has that many. */
enum { SAMPLED_FEATURES = 1 << 16 };

/* The index holds boxes of vertices. An edge that spans under 180 degrees of longitude stays between its ends'
 * meridians, and one of span S radians passes their latitudes by under S^2 / 16 on a sphere. For 2 degrees that is
 * 0.0044 degrees, and no flattening in range triples it. Wider features, and those near a pole, are always read. */
static const double MAX_INDEXED_SPAN = 2, BULGE = 0.05, MAX_INDEXED_LATITUDE = 80;
/* Up to 82 degrees, a parallel's radius and a meridian's radius of curvature are both over this part of the equator's.
 */
static const double LEAST_RADIUS = 0.1;

typedef struct {
  gx_sample sample;
  uint64_t weight, hash;
  bool hashes_contents;
} first_pass;

static geox_status sample_feature(gx_source *source, OGRFeatureH feature, void *user, geox_error *error) {
  first_pass *pass = user;
  const int64_t facts[] = {OGR_F_GetFID(feature), (int64_t)source->shape.points.count};
  gx_hash_bytes(&pass->hash, facts, sizeof facts);
  if (pass->hashes_contents) gx_hash_fields(&pass->hash, source, feature);
  const geox_point *points = source->shape.points.at;
  source->has_lines |=
      source->shape.points.count > 1 && (points[0].lat != points[1].lat || points[0].lon != points[1].lon);
  return gx_sample_add(&pass->sample, points, source->shape.points.count, pass->weight) ? GEOX_OK : GX_NO_MEMORY(error);
}

/* A table with a key, whose type says for all its features whether they have Z and M. */
static bool is_keyed_table(const gx_source *source) {
  const gx_layer *layer = &source->layer;
  return gx_is_driver(layer->dataset.handle, "GPKG") && OGR_L_TestCapability(layer->handle, OLCFastSpatialFilter) &&
         *OGR_L_GetFIDColumn(layer->handle) && OGR_GT_Flatten(OGR_L_GetGeomType(layer->handle)) != wkbUnknown &&
         !strchr(CPLSPrintf("%s%s%s", source->layer_name, OGR_L_GetFIDColumn(layer->handle),
                            OGR_L_GetGeometryColumn(layer->handle)),
                 '"');
}

/* Filters by the user's --where and by a condition on the key, which may be NULL. */
static geox_status narrow(gx_context *context, gx_source *source, const char *condition) {
  const char *where = source->input->where;
  gx_text sql = {0};
  if (condition)
    gx_text_format(&sql, "\"%s\" %s%s", OGR_L_GetFIDColumn(source->layer.handle), condition, where ? " AND " : "");
  if (where) {
    gx_text_add(&sql, "(");
    gx_text_add(&sql, where);
    gx_text_add(&sql, "\n)");
  }
  source->is_filtered = where || condition;
  const bool accepted =
      sql.failed ||
      OGR_L_SetAttributeFilter(source->layer.handle, source->is_filtered ? gx_text_string(&sql) : NULL) == OGRERR_NONE;
  gx_text_free(&sql);
  if (sql.failed) return GX_OUT_OF_MEMORY(context);
  return accepted ? GEOX_OK : GX_DAMAGED(context, &source->layer, "%s", gx_gdal_cause(context));
}

static geox_status sample_source(gx_context *context, gx_source *source, first_pass *pass) {
  pass->hashes_contents = !gx_hash_files(&pass->hash, source);
  const bool can_skip =
      is_keyed_table(source) && !pass->hashes_contents && !source->input->where && source->audit.declared > 0;
  /* Odd, so that ids which go up in twos or fours are still sampled evenly. */
  pass->weight = can_skip ? (uint64_t)source->audit.declared / SAMPLED_FEATURES | 1 : 1;
  if (pass->weight > 1) GX_TRY(narrow(context, source, CPLSPrintf("%% %" PRIu64 " = 0", pass->weight)));
  GX_TRY(gx_source_scan(context, source, sample_feature, pass));
  return pass->weight > 1 ? narrow(context, source, NULL) : GEOX_OK;
}

/* Leaves out only the features that the index proves to be clear of the region. */
static geox_status use_index(gx_context *context, gx_source *source, double radius) {
  const double margin = BULGE + context->job->search.snap / (LEAST_RADIUS * radius) / GX_DEGREE;
  const bool is_in_degrees = !source->transform.to_degrees && !source->transform.is_swapped;
  OGRLayerH layer = source->layer.handle;
  if (!is_keyed_table(source) || !is_in_degrees || !source->has_lines || margin > MAX_INDEXED_SPAN ||
      OGR_GT_IsNonLinear(OGR_L_GetGeomType(layer)))
    return GEOX_OK;
  const geox_region *region = source->region;
  const double west = gx_max(region->west, -180) - margin, east = gx_min(region->east, 180) + margin;
  gx_text clear = {0};
  gx_text_format(&clear,
                 "NOT IN (SELECT id FROM \"rtree_%s_%s\" WHERE maxx - minx <= %g AND minx >= -360 AND maxx <= 360 AND "
                 "miny >= -%g AND maxy <= %g AND (maxy < %.17g OR miny > %.17g OR 1",
                 source->layer_name, OGR_L_GetGeometryColumn(layer), MAX_INDEXED_SPAN, MAX_INDEXED_LATITUDE,
                 MAX_INDEXED_LATITUDE, gx_max(region->south, -90) - margin, gx_min(region->north, 90) + margin);
  for (int turn = -360; turn <= 360; turn += 360)
    gx_text_format(&clear, " AND (maxx < %.17g OR minx > %.17g)", west + turn, east + turn);
  gx_text_add(&clear, "))");
  const geox_status status = clear.failed ? GX_OUT_OF_MEMORY(context) : narrow(context, source, gx_text_string(&clear));
  gx_text_free(&clear);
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

geox_status gx_shard_plan(gx_context *context, gx_source *sources, int source_count, double radius, gx_shard *shard) {
  first_pass pass = {0};
  geox_status status = GEOX_OK;
  for (int i = 0; i < source_count && status == GEOX_OK; i++) status = sample_source(context, &sources[i], &pass);
  if (status == GEOX_OK) status = choose_region(context, &pass, shard);
  free(pass.sample.points.at);
  for (int i = 0; i < source_count && status == GEOX_OK && context->job->shard_count > 1; i++) {
    sources[i].region = &shard->region;
    status = use_index(context, &sources[i], radius);
  }
  return status;
}
