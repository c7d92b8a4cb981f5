#include "ogr/read/points.h"

#include "ogr/formats/format.h"
#include "ogr/read/batches.h"
#include "ogr/read/series.h"
#include "ogr/tracks/fixes.h"
#include "ogr/tracks/keep_track.h"
#include "ogr/tracks/table_rows.h"

bool gx_found_only_points(const gx_input *input) {
  return !input->layer.holds_points && !gx_is_tracks(input->options) && !input->has_lines && input->skipped[GX_POINT] &&
         !input->skipped[GX_ZERO_LENGTH];
}

static void keep_first(gx_input *input, size_t count) {
  geox_points_truncate(input->points, count);
  if (input->tracks) gx_truncate_tracks(input, count);
  if (input->vertices.points.count > count) input->vertices.points.count = count;
}

/* For encounters, a point is a track that stands there at all times. */
static geox_status add_as_track(gx_input *input, const geox_site *site, geox_point given, geox_error *error) {
  const geox_line line = {.points = gx_is_on_own_map(input) ? &given : &site->point,
                          .z = &site->z,
                          .m = &site->m,
                          .count = 1,
                          .feature = site->feature,
                          .part = site->part};
  const gx_standing_track track = {(uint32_t)geox_tracks_count(input->tracks), site->feature, site->part, site->point,
                                   given};
  GX_TRY(geox_tracks_add(input->tracks, &line, NULL, error));
  return GX_PUSH(input->standing, track) ? GEOX_OK : GX_NO_MEMORY(error);
}

static geox_status add_point(gx_reader *reader, size_t index, geox_error *error) {
  gx_input *input = reader->input;
  const gx_shape *shape = &reader->shape;
  const gx_part *part = &shape->parts.at[index];
  const geox_site site = {.point = shape->points.at[index],
                          .z = part->has_z ? shape->z.at[index] : NAN,
                          .m = part->has_m ? shape->m.at[index] : NAN,
                          .feature = (int64_t)input->attributes.fids.count,
                          .part = (int32_t)index};
  const size_t place = geox_points_count(input->points);
  GX_TRY(geox_points_add(input->points, &site, error));
  input->has_points = true;
  input->has_z |= part->has_z;
  input->has_m |= part->has_m;
  if (input->region && !geox_points_may_reach(input->points, place, input->region, input->reach)) {
    geox_points_truncate(input->points, place);
    return GEOX_OK;
  }
  const geox_point given = reader->unconverted.points.at[index];
  if (input->tracks) GX_TRY(add_as_track(input, &site, given, error));
  return !input->keeps_vertices || GX_PUSH(input->vertices.points, given) ? GEOX_OK : GX_NO_MEMORY(error);
}

geox_status gx_keep_point_feature(gx_reader *reader, void *user, geox_error *error) {
  (void)user;
  gx_input *input = reader->input;
  const size_t before = geox_points_count(input->points);
  for (size_t i = 0; i < reader->shape.parts.count; i++) {
    const geox_status status = add_point(reader, i, error);
    if (status == GEOX_OK) continue;
    gx_shape_name_part(&reader->shape, i, error);
    keep_first(input, before);
    return status;
  }
  const bool is_kept = geox_points_count(input->points) > before;
  return !is_kept || gx_attributes_add(&input->attributes, reader->fid, reader->values) ? GEOX_OK : GX_NO_MEMORY(error);
}

typedef struct {
  gx_fix_reader fixes; /* a table's coordinates are read as those of a track's fixes are */
  gx_feature_handler handle;
  void *user;
  int64_t blank_rows; /* and rows of units, in all files so far */
} point_pass;

static bool view_cells(gx_reader *reader, const gx_fix_row *row) {
  const gx_attributes *attributes = &reader->input->attributes;
  if (!GX_RESERVE(reader->own_values, attributes->fields.count)) return false;
  for (size_t i = 0; i < attributes->fields.count; i++) {
    const char *cell = row->cells[attributes->fields.at[i]];
    reader->own_values.at[i] = (OGRField){.Set = {0, 0, 0}};
    reader->own_values.at[i].String = (char *)cell;
    if (!cell) OGR_RawField_SetNull(&reader->own_values.at[i]);
  }
  reader->values = reader->own_values.at;
  reader->feature = NULL;
  reader->projected = NULL;
  return true;
}

static geox_status take_row(gx_context *context, gx_reader *reader, gx_fix_row *row, void *user) {
  point_pass *work = user;
  const gx_in_layer *layer = &reader->input->layer;
  if (gx_gdal_failed(context))
    return GX_DAMAGED(context, layer, "row %" PRId64 ": %s", row->id, gx_gdal_cause(context));
  gx_fix fix;
  geox_status status = gx_read_fix(&work->fixes, row, &fix, NULL, &context->error);
  if (status == GEOX_OK && fix.is_nowhere) status = GX_REFUSE(context, GEOX_ERROR_DATA, "it has no position");
  const bool is_text_table = layer->dataset.format->read.is_text_table;
  const bool is_first = is_text_table || layer->dataset.format->read.is_sheet ? row->is_at_top : row->id <= 1;
  if (status == GEOX_ERROR_DATA && (gx_is_blank_row(row) || (is_first && gx_is_row_of_units(&layer->fixes, row)))) {
    work->blank_rows += is_text_table;
    return GEOX_OK;
  }
  if (status == GEOX_OK) {
    reader->shape.points.count = reader->shape.parts.count = 0;
    if (!gx_shape_add_point(&reader->shape, fix.point, NULL, NULL) ||
        !(row->cells ? view_cells(reader, row) : gx_reader_view(reader, row->feature)))
      return GX_OUT_OF_MEMORY(context);
    reader->fid = row->id - work->blank_rows;
    status = gx_deliver_feature(reader, work->handle, work->user, &context->error);
  }
  return gx_name_bad_feature(context, reader, status, "row", row->id);
}

static geox_status take_table(gx_context *context, gx_reader *reader, void *user) {
  return gx_each_table_row(context, reader, reader->input->layer.handle, reader->needs_features, take_row, user);
}

static geox_status take_tables(gx_context *context, gx_reader *reader, point_pass *work) {
  work->blank_rows = 0;
  const geox_status status = gx_each_file(context, reader, take_table, work);
  reader->input->features -= work->blank_rows;
  return status;
}

/* Only the whole table shows what its commas and points mean, so it may have to be read twice. */
static geox_status take_settled_table(gx_context *context, gx_reader *reader, point_pass *work) {
  gx_input *input = reader->input;
  if (!gx_fix_reader_start(&work->fixes, input)) return GX_OUT_OF_MEMORY(context);
  input->layer.fixes.handle = input->layer.handle;
  OGR_L_SetIgnoredFields(input->layer.handle, NULL);
  bool must_reread = false;
  GX_TRY(take_tables(context, reader, work));
  GX_TRY(gx_fix_reader_settle(context, &work->fixes, &must_reread));
  if (!must_reread) return GEOX_OK;
  keep_first(input, 0);
  input->attributes.fids.count = input->attributes.values.count = 0;
  return take_tables(context, reader, work);
}

static geox_status take_geometries(gx_context *context, gx_reader *reader, void *user) {
  const point_pass *work = user;
  reader->input->layer.holds_points = true; /* each file of a series has its own layer */
  return gx_pass_batches(context, reader, work->handle, work->user);
}

geox_status gx_pass_points(gx_context *context, gx_reader *reader, gx_feature_handler handle, void *user) {
  gx_input *input = reader->input;
  reader->wants_degrees = true;
  /* Their own coordinates are needed only where degrees would lose them. */
  const bool are_written = context->settings->needs & GX_NEEDS_ROW_COORDINATES;
  input->keeps_vertices = are_written && (gx_transform_moves(&input->transform) || context->settings->inside_path);
  if (!input->points) GX_TRY(geox_points_create(input->ellipsoid, &input->points, &context->error));
  if (!input->tracks && context->settings->encounter > 0)
    GX_TRY(geox_tracks_create(input->lines, &input->tracks, &context->error));
  point_pass work = {.handle = handle, .user = user};
  if (input->layer.geometry >= 0) return gx_each_file(context, reader, take_geometries, &work);
  const geox_status status = take_settled_table(context, reader, &work);
  gx_fix_reader_free(&work.fixes);
  return status;
}
