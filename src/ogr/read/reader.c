#include "ogr/read/reader.h"

#include "base/vector.h"
#include "ogr/read/audit.h"
#include "ogr/read/choose_fields.h"
#include "ogr/read/choose_layer.h"
#include "ogr/read/open_dataset.h"

#include <cpl_conv.h>
#include <inttypes.h>

/* Progress is reported after about a millisecond of reading. */
enum { VERTICES_PER_REPORT = 1 << 15, VERTICES_PER_FEATURE = 32, MAX_LISTED_INVALID = 10 };

geox_status gx_input_open(gx_context *context, gx_input *input, const gx_input *twin) {
  const geox_input *options = input->options;
  gx_in_layer *layer = &input->layer;
  GX_TRY(gx_dataset_open(context, options, twin ? &twin->layer.dataset : NULL, &layer->dataset));
  GX_TRY(gx_layer_choose(context, options, layer));
  snprintf(input->layer_name, sizeof input->layer_name, "%s", OGR_L_GetName(layer->handle));
  GX_TRY(gx_audit_start(context, layer));
  if (gx_gdal_failed(context)) return GX_DAMAGED(context, layer, "%s", gx_gdal_cause(context));
  GX_TRY(gx_crs_of_layer(context, layer, options->crs, &input->crs, &input->transform.is_swapped));
  GX_TRY(gx_attributes_choose(context, layer, options, &input->attributes));
  const OGRwkbGeometryType type = OGR_GFld_GetType(gx_layer_geometry(layer));
  input->has_z = OGR_GT_HasZ(type);
  input->has_m = OGR_GT_HasM(type);
  input->is_filtered = options->where;
  return gx_layer_filter(context, layer, options->where);
}

/* Makes the shape ready for the search, and hands it on. */
static geox_status take_lines(gx_reader *reader, OGRFeatureH feature, gx_feature_handler handle, void *user,
                              geox_error *error) {
  gx_input *input = reader->input;
  gx_shape *shape = &reader->shape;
  OGRGeometryH geometry = OGR_F_GetGeomFieldRef(feature, input->layer.geometry);
  if (gx_is_malformed(&input->layer, feature)) return GX_FAIL(error, GEOX_ERROR_DATA, "its geometry is malformed");
  if (!shape->points.count) {
    input->skipped[!geometry ? GX_NULL : OGR_G_IsEmpty(geometry) ? GX_EMPTY : GX_POINT]++;
    return GEOX_OK;
  }
  for (size_t i = 0; input->transform.is_swapped && i < shape->points.count; i++)
    shape->points.at[i] = (geox_point){shape->points.at[i].lon, shape->points.at[i].lat};
  GX_TRY(gx_find_seams(input, shape, &reader->seams, error));
  reader->unconverted.points.count = 0;
  if (input->keeps_vertices && !GX_APPEND(reader->unconverted.points, shape->points.at, shape->points.count))
    return GX_NO_MEMORY(error);
  GX_TRY(gx_is_on_own_map(input) && !reader->wants_degrees ? gx_shape_check(&input->transform, shape, error)
                                                           : gx_shape_to_degrees(&input->transform, shape, error));
  return handle(reader, feature, user, error);
}

static geox_status take_feature(gx_context *context, gx_reader *reader, OGRFeatureH feature, gx_feature_handler handle,
                                void *user) {
  gx_input *input = reader->input;
  const gx_in_layer *layer = &input->layer;
  const int64_t fid = OGR_F_GetFID(feature);
  geox_error *error = &context->error;
  if (gx_gdal_failed(context) && !gx_is_malformed(layer, feature))
    return GX_DAMAGED(context, layer, "feature %" PRId64 ": %s", fid, gx_gdal_cause(context));
  geox_status status = gx_shape_fill(&reader->shape, OGR_F_GetGeomFieldRef(feature, layer->geometry), error);
  if (status == GEOX_OK) {
    const gx_read_quirks *quirks = &layer->dataset.format->read;
    if (quirks->audit_feature) GX_TRY(quirks->audit_feature(context, layer, feature, &reader->shape));
    status = take_lines(reader, feature, handle, user, error);
  }
  gx_forget_gdal(context); /* a failed transformation has been dealt with */
  if (status == GEOX_OK || status == GEOX_ERROR_MEMORY) return status;
  gx_set_error(error, status, "%s, feature %" PRId64 ": %s", layer->name, fid, error->message);
  if (status != GEOX_ERROR_DATA) return status;
  if (!gx_has_flag(context, GEOX_JOB_SKIP_INVALID))
    return GX_FAIL(error, status, "%s; mend it, or skip such features with " GX_OPTION("skip-invalid"), error->message);
  if (input->skipped[GX_INVALID]++ < MAX_LISTED_INVALID) gx_text_format(&reader->invalid, "%s\n", error->message);
  return GEOX_OK;
}

geox_status gx_reader_pass(gx_context *context, gx_reader *reader, gx_feature_handler handle, void *user) {
  gx_input *input = reader->input;
  const gx_in_layer *layer = &input->layer;
  context->subject = layer->name;
  input->features = 0;
  memset(input->skipped, 0, sizeof input->skipped);
  gx_text_clear(&reader->invalid);
  gx_forget_gdal(context);
  OGR_L_ResetReading(layer->handle);
  size_t unreported = 0;
  for (OGRFeatureH feature; (feature = OGR_L_GetNextFeature(layer->handle));) {
    input->features++;
    const geox_status status = take_feature(context, reader, feature, handle, user);
    OGR_F_Destroy(feature);
    GX_TRY(status);
    unreported += reader->shape.points.count + VERTICES_PER_FEATURE;
    if (unreported < VERTICES_PER_REPORT) continue;
    unreported = 0;
    const double declared = (double)input->layer.audit.declared;
    GX_TRY(gx_progress(context, GEOX_PHASE_READ, declared > 0 ? gx_min((double)input->features / declared, 1) : 0));
  }
  if (context->from_gdal.status == GEOX_ERROR_MEMORY || reader->invalid.failed) return GX_OUT_OF_MEMORY(context);
  if (gx_gdal_failed(context))
    return GX_DAMAGED(context, layer, "after %" PRId64 " features: %s", input->features, gx_gdal_cause(context));
  return input->is_filtered ? GEOX_OK : gx_audit_count(context, layer, input->features);
}

/* Z and M stand beside the points, so a part without them leaves a gap. */
static bool keep_vertices(gx_shape *kept, const geox_point *points, const geox_line *line) {
  const gx_part part = {kept->points.count, line->count, line->z, line->m, false};
  if ((line->z && !GX_RESERVE(kept->z, part.first + part.count)) ||
      (line->m && !GX_RESERVE(kept->m, part.first + part.count)))
    return false;
  if (line->z) memcpy(kept->z.at + part.first, line->z, part.count * sizeof *line->z);
  if (line->m) memcpy(kept->m.at + part.first, line->m, part.count * sizeof *line->m);
  return GX_APPEND(kept->points, points, part.count) && GX_PUSH(kept->parts, part);
}

static geox_status add_part(gx_reader *reader, size_t index, double snap, bool *has_length, geox_error *error) {
  gx_input *input = reader->input;
  const gx_shape *shape = &reader->shape;
  const gx_part *part = &shape->parts.at[index];
  const geox_line line = {.points = shape->points.at + part->first,
                          .z = part->has_z ? shape->z.at + part->first : NULL,
                          .m = part->has_m ? shape->m.at + part->first : NULL,
                          .count = part->count,
                          .feature = (int64_t)input->attributes.fids.count,
                          .part = (int32_t)index,
                          .seams = reader->seams.edges.count ? reader->seams.edges.at + part->first : NULL};
  const size_t place = geox_lines_count(input->lines);
  GX_TRY(geox_lines_add(input->lines, &line, error));
  if (geox_lines_count(input->lines) == place) return GEOX_OK;
  *has_length = true;
  input->has_z |= part->has_z;
  input->has_m |= part->has_m;
  if (input->region && !geox_lines_may_reach(input->lines, place, input->region, snap)) {
    geox_lines_truncate(input->lines, place);
    return GEOX_OK;
  }
  for (size_t i = 0; i < reader->seams.added.count; i++) {
    const size_t vertex = reader->seams.added.at[i] - part->first;
    if (vertex < part->count && !GX_PUSH(input->added, (gx_added_vertex){(uint32_t)place, (uint32_t)vertex}))
      return GX_NO_MEMORY(error);
  }
  const bool is_kept =
      !input->keeps_vertices || keep_vertices(&input->vertices, reader->unconverted.points.at + part->first, &line);
  return is_kept ? GEOX_OK : GX_NO_MEMORY(error);
}

static geox_status add_feature(gx_reader *reader, OGRFeatureH feature, void *user, geox_error *error) {
  gx_input *input = reader->input;
  const gx_context *context = user;
  const size_t lines = geox_lines_count(input->lines), points = input->vertices.points.count,
               added = input->added.count;
  bool has_length = false;
  for (size_t i = 0; i < reader->shape.parts.count; i++) {
    const geox_status status = add_part(reader, i, context->job->search.snap, &has_length, error);
    if (status == GEOX_OK) continue;
    gx_shape_name_part(&reader->shape, i, error);
    geox_lines_truncate(input->lines, lines);
    input->vertices.points.count = points;
    input->added.count = added;
    if (input->keeps_vertices) input->vertices.parts.count = lines;
    return status;
  }
  input->has_lines |= has_length;
  input->skipped[GX_ZERO_LENGTH] += !has_length;
  const bool is_kept = geox_lines_count(input->lines) > lines;
  return !is_kept || gx_attributes_add(&input->attributes, feature) ? GEOX_OK : GX_NO_MEMORY(error);
}

static geox_status report_skipped(gx_context *context, const gx_reader *reader) {
  const gx_input *input = reader->input;
  static const char *const CAUSES[GX_SKIP_CAUSES] = {"null", "empty", "point", "zero-length", "invalid"};
  for (const char *line = gx_text_string(&reader->invalid); *line; line += strcspn(line, "\n") + 1)
    gx_warn(context, "%.*s; skipped", (int)strcspn(line, "\n"), line);
  char counts[256] = "";
  int64_t total = 0;
  for (int i = 0; i < GX_SKIP_CAUSES; total += input->skipped[i++])
    if (input->skipped[i])
      snprintf(counts + strlen(counts), sizeof counts - strlen(counts), "%s%" PRId64 " %s", total ? ", " : "",
               input->skipped[i], CAUSES[i]);
  if (total && !input->has_lines)
    return GX_REFUSE(context, GEOX_ERROR_DATA, "%s has features but no lines (%s); give a layer of lines or polygons",
                     input->layer.name, counts);
  if (total)
    gx_warn(context, "%s: skipped %" PRId64 " of %" PRId64 " features: %s", input->layer.name, total, input->features,
            counts);
  return GEOX_OK;
}

static geox_status read_all(gx_context *context, gx_reader *reader) {
  const gx_input *input = reader->input;
  GX_TRY(gx_reader_pass(context, reader, add_feature, context));
  gx_warn_of_shift(context, input->layer.name, &input->transform.shift);
  if (input->attributes.was_recoded)
    gx_warn(context, "%s: text that is not UTF-8 was read as Windows-1252; if that is wrong, give " GX_OPTION("%sencoding NAME"), input->layer.name, input->layer.dataset.option);
  return report_skipped(context, reader);
}

geox_status gx_input_read(gx_context *context, gx_input *input) {
  gx_reader reader = {.input = input};
  const geox_status status = read_all(context, &reader);
  gx_reader_free(&reader);
  return status;
}

void gx_input_close(gx_input *input) {
  gx_audit_free(&input->layer.audit);
  gx_dataset_close(&input->layer.dataset);
  input->layer.handle = NULL;
}

void gx_input_free(gx_input *input) {
  gx_input_close(input);
  gx_dataset_free(&input->layer.dataset);
  CPLFree(input->layer.crs);
  gx_crs_release(input->crs);
  gx_transform_free(&input->transform);
  gx_attributes_free(&input->attributes);
  geox_lines_destroy(input->lines);
  gx_shape_free(&input->vertices);
  free(input->added.at);
}

void gx_reader_free(gx_reader *reader) {
  gx_shape_free(&reader->shape);
  gx_shape_free(&reader->unconverted);
  gx_text_free(&reader->invalid);
  gx_seams_free(&reader->seams);
}
