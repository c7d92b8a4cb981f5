#include "ogr/source.h"

#include "base/vector.h"

#include <inttypes.h>

/* Progress is reported after about a millisecond of reading. */
enum { VERTICES_PER_REPORT = 1 << 15, VERTICES_PER_FEATURE = 32, MAX_LISTED_INVALID = 10 };

geox_status gx_source_open(gx_context *context, gx_source *source, const gx_source *twin) {
  const geox_input *input = source->input;
  gx_layer *layer = &source->layer;
  GX_TRY(gx_dataset_open(context, input, twin ? &twin->layer.dataset : NULL, &layer->dataset));
  GX_TRY(gx_layer_choose(context, input, layer));
  snprintf(source->layer_name, sizeof source->layer_name, "%s", OGR_L_GetName(layer->handle));
  const bool needs_fields = !input->fields || strcmp(input->fields, "none") != 0;
  GX_TRY(gx_audit_start(context, layer, needs_fields, &source->audit));
  if (gx_gdal_failed(context)) return GX_DAMAGED(context, layer, "%s", gx_gdal_cause(context));
  GX_TRY(gx_crs_of_layer(context, layer, input->crs, &source->crs, &source->transform.is_swapped));
  GX_TRY(gx_attributes_choose(context, layer, input, &source->attributes));
  const OGRwkbGeometryType type = OGR_GFld_GetType(gx_layer_geometry(layer));
  source->has_z = OGR_GT_HasZ(type);
  source->has_m = OGR_GT_HasM(type);
  source->is_filtered = input->where;
  return gx_layer_filter(context, layer, input->where);
}

/* Fills the shape, in degrees, and hands it on. */
static geox_status take_lines(gx_source *source, OGRFeatureH feature, gx_feature_handler handle, void *user,
                              geox_error *error) {
  gx_shape *shape = &source->shape;
  OGRGeometryH geometry = OGR_F_GetGeomFieldRef(feature, source->layer.geometry);
  if (gx_is_malformed(&source->layer, &source->audit, feature))
    return GX_FAIL(error, GEOX_ERROR_DATA, "its geometry is malformed");
  if (!shape->points.count) {
    source->skipped[!geometry ? GX_NULL : OGR_G_IsEmpty(geometry) ? GX_EMPTY : GX_POINT]++;
    return GEOX_OK;
  }
  for (size_t i = 0; source->transform.is_swapped && i < shape->points.count; i++)
    shape->points.at[i] = (geox_point){shape->points.at[i].lon, shape->points.at[i].lat};
  source->unconverted.points.count = 0;
  if (source->keeps_vertices && !GX_APPEND(source->unconverted.points, shape->points.at, shape->points.count))
    return GX_NO_MEMORY(error);
  GX_TRY(gx_shape_to_degrees(&source->transform, shape, error));
  return handle(source, feature, user, error);
}

static geox_status take_feature(gx_context *context, gx_source *source, OGRFeatureH feature, gx_feature_handler handle,
                                void *user) {
  const gx_layer *layer = &source->layer;
  const int64_t fid = OGR_F_GetFID(feature);
  geox_error *error = &context->error;
  if (gx_gdal_failed(context) && !gx_is_malformed(layer, &source->audit, feature))
    return GX_DAMAGED(context, layer, "feature %" PRId64 ": %s", fid, gx_gdal_cause(context));
  geox_status status = gx_shape_fill(&source->shape, OGR_F_GetGeomFieldRef(feature, layer->geometry), error);
  if (status == GEOX_OK) {
    GX_TRY(gx_audit_feature(context, layer, &source->audit, feature, &source->shape));
    status = take_lines(source, feature, handle, user, error);
  }
  gx_forget_gdal(context); /* a failed transformation has been dealt with */
  if (status == GEOX_OK || status == GEOX_ERROR_MEMORY) return status;
  gx_set_error(error, status, "%s, feature %" PRId64 ": %s", layer->name, fid, error->message);
  if (status != GEOX_ERROR_DATA) return status;
  if (!gx_has_flag(context, GEOX_JOB_SKIP_INVALID))
    return GX_FAIL(error, status, "%s; mend it, or skip such features with --skip-invalid", error->message);
  if (source->skipped[GX_INVALID]++ < MAX_LISTED_INVALID) gx_text_format(&source->invalid, "%s\n", error->message);
  return GEOX_OK;
}

geox_status gx_source_scan(gx_context *context, gx_source *source, gx_feature_handler handle, void *user) {
  const gx_layer *layer = &source->layer;
  context->subject = layer->name;
  source->features = 0;
  memset(source->skipped, 0, sizeof source->skipped);
  gx_text_clear(&source->invalid);
  gx_forget_gdal(context);
  OGR_L_ResetReading(layer->handle);
  size_t unreported = 0;
  for (OGRFeatureH feature; (feature = OGR_L_GetNextFeature(layer->handle));) {
    source->features++;
    const geox_status status = take_feature(context, source, feature, handle, user);
    OGR_F_Destroy(feature);
    GX_TRY(status);
    unreported += source->shape.points.count + VERTICES_PER_FEATURE;
    if (unreported < VERTICES_PER_REPORT) continue;
    unreported = 0;
    const double declared = (double)source->audit.declared;
    GX_TRY(gx_progress(context, GEOX_PHASE_READ, declared > 0 ? gx_min((double)source->features / declared, 1) : 0));
  }
  if (context->from_gdal.status == GEOX_ERROR_MEMORY || source->invalid.failed) return GX_OUT_OF_MEMORY(context);
  if (gx_gdal_failed(context))
    return GX_DAMAGED(context, layer, "after %" PRId64 " features: %s", source->features, gx_gdal_cause(context));
  return source->is_filtered ? GEOX_OK : gx_audit_count(context, layer, &source->audit, source->features);
}

/* Z and M stand beside the points, so a part without them leaves a gap. */
static bool keep_vertices(gx_shape *kept, const geox_point *points, const geox_line *line) {
  const gx_part part = {kept->points.count, line->count, line->z, line->m};
  if ((line->z && !GX_RESERVE(kept->z, part.first + part.count)) ||
      (line->m && !GX_RESERVE(kept->m, part.first + part.count)))
    return false;
  if (line->z) memcpy(kept->z.at + part.first, line->z, part.count * sizeof *line->z);
  if (line->m) memcpy(kept->m.at + part.first, line->m, part.count * sizeof *line->m);
  return GX_APPEND(kept->points, points, part.count) && GX_PUSH(kept->parts, part);
}

static geox_status add_part(gx_source *source, size_t index, double snap, bool *has_length, geox_error *error) {
  const gx_shape *shape = &source->shape;
  const gx_part *part = &shape->parts.at[index];
  const geox_line line = {.points = shape->points.at + part->first,
                          .z = part->has_z ? shape->z.at + part->first : NULL,
                          .m = part->has_m ? shape->m.at + part->first : NULL,
                          .count = part->count,
                          .feature = (int64_t)source->attributes.fids.count,
                          .part = (int32_t)index};
  const size_t place = geox_lines_count(source->lines);
  GX_TRY(geox_lines_add(source->lines, &line, error));
  if (geox_lines_count(source->lines) == place) return GEOX_OK;
  *has_length = true;
  source->has_z |= part->has_z;
  source->has_m |= part->has_m;
  if (source->region && !geox_lines_may_reach(source->lines, place, source->region, snap))
    geox_lines_truncate(source->lines, place);
  else if (source->keeps_vertices &&
           !keep_vertices(&source->vertices, source->unconverted.points.at + part->first, &line))
    return GX_NO_MEMORY(error);
  return GEOX_OK;
}

static geox_status add_feature(gx_source *source, OGRFeatureH feature, void *user, geox_error *error) {
  const gx_context *context = user;
  const size_t lines = geox_lines_count(source->lines), points = source->vertices.points.count;
  bool has_length = false;
  for (size_t i = 0; i < source->shape.parts.count; i++) {
    const geox_status status = add_part(source, i, context->job->search.snap, &has_length, error);
    if (status == GEOX_OK) continue;
    gx_shape_name_part(&source->shape, i, error);
    geox_lines_truncate(source->lines, lines);
    source->vertices.points.count = points;
    if (source->keeps_vertices) source->vertices.parts.count = lines;
    return status;
  }
  source->has_lines |= has_length;
  source->skipped[GX_ZERO_LENGTH] += !has_length;
  const bool is_kept = geox_lines_count(source->lines) > lines;
  return !is_kept || gx_attributes_add(&source->attributes, feature) ? GEOX_OK : GX_NO_MEMORY(error);
}

static geox_status report_skipped(gx_context *context, const gx_source *source) {
  static const char *const CAUSES[GX_SKIP_CAUSES] = {"null", "empty", "point", "zero-length", "invalid"};
  for (const char *line = gx_text_string(&source->invalid); *line; line += strcspn(line, "\n") + 1)
    gx_warn(context, "%.*s; skipped", (int)strcspn(line, "\n"), line);
  char counts[256] = "";
  int64_t total = 0;
  for (int i = 0; i < GX_SKIP_CAUSES; total += source->skipped[i++])
    if (source->skipped[i])
      snprintf(counts + strlen(counts), sizeof counts - strlen(counts), "%s%" PRId64 " %s", total ? ", " : "",
               source->skipped[i], CAUSES[i]);
  if (total && !source->has_lines)
    return GX_REFUSE(context, GEOX_ERROR_DATA, "%s has features but no lines (%s); give a layer of lines or polygons",
                     source->layer.name, counts);
  if (total)
    gx_warn(context, "%s: skipped %" PRId64 " of %" PRId64 " features: %s", source->layer.name, total, source->features,
            counts);
  return GEOX_OK;
}

geox_status gx_source_read(gx_context *context, gx_source *source) {
  GX_TRY(gx_source_scan(context, source, add_feature, context));
  gx_shape_free(&source->shape);
  gx_shape_free(&source->unconverted);
  gx_warn_if_ballpark(context, source->layer.name, &source->transform);
  if (source->attributes.was_recoded)
    gx_warn(context,
            "%s: text that is not UTF-8 was read as Windows-1252; if that is wrong, convert the file or, for a "
            "shapefile, give %soo ENCODING=NAME",
            source->layer.name, source->layer.option);
  return report_skipped(context, source);
}

void gx_source_close(gx_source *source) {
  gx_audit_free(&source->audit);
  gx_dataset_close(&source->layer.dataset);
  source->layer.handle = NULL;
}

void gx_source_free(gx_source *source) {
  gx_source_close(source);
  gx_crs_release(source->crs);
  gx_transform_free(&source->transform);
  gx_attributes_free(&source->attributes);
  geox_lines_destroy(source->lines);
  gx_shape_free(&source->vertices);
  gx_shape_free(&source->shape);
  gx_shape_free(&source->unconverted);
  gx_text_free(&source->invalid);
}
