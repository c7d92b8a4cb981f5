#include "ogr/read/pass.h"

#include "base/vector.h"
#include "ogr/formats/format.h"
#include "ogr/read/audit.h"
#include "ogr/read/number_filter.h"
#include "system/files.h"

/* Progress is reported after about a millisecond of reading. */
enum { VERTICES_PER_REPORT = 1 << 15, VERTICES_PER_FEATURE = 32, MAX_LISTED_INVALID = 10 };

bool gx_reader_view(gx_reader *reader, OGRFeatureH feature) {
  const gx_attributes *attributes = &reader->input->attributes;
  if (!GX_RESERVE(reader->own_values, attributes->fields.count)) return false;
  for (size_t i = 0; i < attributes->fields.count; i++) {
    reader->own_values.at[i] = *OGR_F_GetRawFieldRef(feature, attributes->fields.at[i]);
    if (!OGR_F_IsFieldSetAndNotNull(feature, attributes->fields.at[i])) OGR_RawField_SetNull(&reader->own_values.at[i]);
  }
  reader->fid = OGR_F_GetFID(feature);
  reader->values = reader->own_values.at;
  reader->feature = feature;
  reader->projected = NULL;
  return true;
}

geox_status gx_deliver_feature(gx_reader *reader, gx_feature_handler handle, void *user, geox_error *error) {
  gx_input *input = reader->input;
  gx_shape *shape = &reader->shape;
  reader->fid = gx_id_in_input(reader, reader->fid);
  for (size_t i = 0; input->transform.is_swapped && i < shape->points.count; i++)
    shape->points.at[i] = (geox_point){shape->points.at[i].lon, shape->points.at[i].lat};
  GX_TRY(gx_find_seams(input, shape, &reader->seams, error));
  reader->unconverted.points.count = 0;
  if ((input->keeps_vertices || reader->wants_degrees) &&
      !GX_APPEND(reader->unconverted.points, shape->points.at, shape->points.count))
    return GX_NO_MEMORY(error);
  if (reader->projected)
    memcpy(shape->points.at, reader->projected, shape->points.count * sizeof *reader->projected);
  else
    GX_TRY(gx_is_on_own_map(input) && !reader->wants_degrees ? gx_shape_check(&input->transform, shape, error)
                                                             : gx_shape_to_degrees(&input->transform, shape, error));
  return handle(reader, user, error);
}

geox_status gx_name_bad_feature(gx_context *context, gx_reader *reader, geox_status status, const char *noun,
                                int64_t id) {
  geox_error *error = &context->error;
  gx_forget_gdal(context); /* a failed transformation has been dealt with */
  if (status == GEOX_OK || status == GEOX_ERROR_MEMORY) return status;
  gx_set_error(error, status, "%s, %s %" PRId64 ": %s", reader->input->layer.name, noun, id, error->message);
  if (status != GEOX_ERROR_DATA) return status;
  if (!gx_has_flag(context, GEOX_JOB_SKIP_INVALID))
    return GX_FAIL(error, status,
                   "%s; mend it, or skip such %ss with " GX_OPTION("skip-invalid"), error->message, noun);
  if (reader->input->skipped[GX_INVALID]++ < MAX_LISTED_INVALID)
    gx_text_format(&reader->invalid, "%s\n", error->message);
  return GEOX_OK;
}

void gx_pass_start(gx_context *context, gx_reader *reader) {
  gx_input *input = reader->input;
  context->subject = input->layer.name;
  input->features = 0;
  gx_forget_gdal(context);
  if (reader->file) return;
  memset(input->skipped, 0, sizeof input->skipped);
  gx_text_clear(&reader->invalid);
}

geox_status gx_pass_progress(gx_context *context, const gx_reader *reader) {
  const double declared = (double)reader->input->layer.audit.declared;
  const double of_file = declared > 0 ? gx_min((double)reader->input->features / declared, 1) : 0;
  return gx_progress(context, GEOX_PHASE_READ, reader->files ? (reader->file + of_file) / reader->files : of_file);
}

geox_status gx_pass_finish(gx_context *context, gx_reader *reader, OGRLayerH layer) {
  const gx_input *input = reader->input;
  if (context->from_gdal.status == GEOX_ERROR_MEMORY || reader->invalid.failed) return GX_OUT_OF_MEMORY(context);
  const gx_in_dataset *dataset = &input->layer.dataset;
  if (gx_gdal_failed(context) && dataset->format->read.reads_subfolders && gx_is_folder(dataset->path))
    return GX_MISMATCHED(context, dataset);
  if (gx_gdal_failed(context))
    return GX_DAMAGED(context, &input->layer, "after %" PRId64 " features: %s", input->features,
                      gx_gdal_cause(context));
  if (input->layer.number_filter) GX_TRY(gx_number_filter_finish(context, &input->layer));
  if (reader->xy_numbers) GX_TRY(gx_xy_check_marks(context, &input->layer, reader->xy_numbers));
  return input->is_filtered || layer != input->layer.handle ? GEOX_OK
                                                            : gx_audit_count(context, &input->layer, input->features);
}

geox_status gx_each_feature(gx_context *context, gx_reader *reader, OGRLayerH layer, gx_feature_taker take,
                            void *user) {
  gx_pass_start(context, reader);
  OGR_L_ResetReading(layer);
  size_t unreported = 0;
  gx_audit *audit = &reader->input->layer.audit;
  audit->place = 0;
  for (OGRFeatureH feature; (feature = gx_next_feature(context, layer)); audit->place++) {
    reader->input->features++;
    const geox_status status = take(context, reader, &feature, user);
    OGR_F_Destroy(feature);
    GX_TRY(status);
    unreported += reader->shape.points.count + VERTICES_PER_FEATURE;
    if (unreported < VERTICES_PER_REPORT) continue;
    unreported = 0;
    GX_TRY(gx_pass_progress(context, reader));
  }
  return gx_pass_finish(context, reader, layer);
}

bool gx_filter_drops(gx_reader *reader, OGRFeatureH feature) {
  gx_number_filter *filter = reader->input->layer.number_filter;
  const bool drops = filter && !gx_number_filter_passes(filter, feature);
  reader->input->features -= drops;
  return drops;
}

static geox_status take_xy_line(gx_context *context, gx_reader *reader, OGRFeatureH row, gx_feature_handler handle,
                                void *user) {
  gx_input *input = reader->input;
  const size_t columns = input->layer.xy.count;
  if (!reader->xy_numbers && !(reader->xy_numbers = calloc(columns, sizeof *reader->xy_numbers)))
    return GX_OUT_OF_MEMORY(context);
  for (size_t i = 0; i < columns; i++) reader->xy_numbers[i].is_small = input->transform.degrees_per_unit > 0;
  OGRGeometryH line = NULL;
  geox_status status = gx_xy_line_of(&input->layer, row, reader->xy_numbers, &line, &context->error);
  if (status == GEOX_OK) status = gx_shape_fill(&reader->shape, line, &context->error);
  if (status == GEOX_OK && line) status = gx_deliver_feature(reader, handle, user, &context->error);
  input->skipped[GX_NULL] += status == GEOX_OK && !line;
  OGR_G_DestroyGeometry(line);
  return gx_name_bad_feature(context, reader, status, "feature", OGR_F_GetFID(row));
}

geox_status gx_take_lines(gx_context *context, gx_reader *reader, OGRFeatureH feature, gx_feature_handler handle,
                          void *user) {
  const gx_in_layer *layer = &reader->input->layer;
  if (!gx_reader_view(reader, feature)) return GX_OUT_OF_MEMORY(context);
  const int64_t fid = OGR_F_GetFID(feature);
  const bool is_malformed = gx_is_malformed(layer, feature);
  if (gx_gdal_failed(context) && !is_malformed)
    return GX_DAMAGED(context, layer, "feature %" PRId64 ": %s", fid, gx_gdal_cause(context));
  if (gx_has_xy_lines(layer))
    return is_malformed ? gx_name_bad_feature(context, reader, GX_REFUSE(context, GEOX_ERROR_DATA, "it is malformed"),
                                              "feature", fid)
                        : take_xy_line(context, reader, feature, handle, user);
  OGRGeometryH geometry = OGR_F_GetGeomFieldRef(feature, layer->geometry);
  geox_status status = (layer->holds_points && !is_malformed ? gx_shape_fill_points : gx_shape_fill)(
      &reader->shape, geometry, &context->error);
  if (status != GEOX_OK) return gx_name_bad_feature(context, reader, status, "feature", fid);
  if (reader->shape.had_open_ring && !reader->unclosed.count++) reader->unclosed.first_fid = fid;
  const gx_read_quirks *quirks = &layer->dataset.format->read;
  if (quirks->audit_feature && !layer->is_query) GX_TRY(quirks->audit_feature(context, layer, feature, &reader->shape));
  if (is_malformed)
    status = GX_REFUSE(context, GEOX_ERROR_DATA, "its geometry is malformed");
  else if (reader->shape.points.count)
    status = gx_deliver_feature(reader, handle, user, &context->error);
  else
    reader->input->skipped[!geometry ? GX_NULL : OGR_G_IsEmpty(geometry) ? GX_EMPTY : GX_POINT]++;
  return gx_name_bad_feature(context, reader, status, "feature", fid);
}

typedef struct {
  gx_feature_handler handle;
  void *user;
} handler;

static geox_status take_lines(gx_context *context, gx_reader *reader, OGRFeatureH *feature, void *user) {
  const handler *next = user;
  return gx_filter_drops(reader, *feature) ? GEOX_OK
                                           : gx_take_lines(context, reader, *feature, next->handle, next->user);
}

geox_status gx_pass_lines(gx_context *context, gx_reader *reader, gx_feature_handler handle, void *user) {
  return gx_each_feature(context, reader, reader->input->layer.handle, take_lines, &(handler){handle, user});
}

void gx_reader_free(gx_reader *reader) {
  gx_shape_free(&reader->shape);
  gx_shape_free(&reader->unconverted);
  gx_text_free(&reader->invalid);
  free(reader->quantities.at);
  free(reader->own_values.at);
  free(reader->xy_numbers);
  gx_seams_free(&reader->seams);
}
