#include "ogr/tracks/table_rows.h"

#include "ogr/formats/csv/rows.h"
#include "ogr/tracks/fixes.h"

typedef struct {
  gx_row_taker take;
  void *user;
  bool is_below_top;
} row_pass;

static void note_place(row_pass *pass, gx_fix_row *row) {
  row->is_at_top = !pass->is_below_top;
  if (row->is_at_top) pass->is_below_top = !gx_is_blank_row(row);
}

static bool is_filtered_out(gx_reader *reader, const gx_fix_row *row) {
  const gx_in_layer *layer = &reader->input->layer;
  if (!layer->number_filter || gx_is_blank_row(row)) return false;
  return !(row->is_at_top && gx_is_row_of_units(&layer->fixes, row)) && gx_filter_drops(reader, row->feature);
}

static geox_status take_feature(gx_context *context, gx_reader *reader, OGRFeatureH *feature, void *user) {
  row_pass *pass = user;
  gx_fix_row row = {.id = OGR_F_GetFID(*feature), .feature = *feature, .definition = OGR_F_GetDefnRef(*feature)};
  note_place(pass, &row);
  if (is_filtered_out(reader, &row)) return GEOX_OK;
  const geox_status status = pass->take(context, reader, &row, pass->user);
  *feature = row.feature;
  return status;
}

static geox_status take_plain_rows(gx_context *context, gx_reader *reader, gx_csv_rows *rows, row_pass pass) {
  enum { ROWS_PER_REPORT = 1 << 12 };
  gx_input *input = reader->input;
  gx_fix_row row = {.cells = rows->cells, .definition = OGR_L_GetLayerDefn(input->layer.handle)};
  gx_pass_start(context, reader);
  while (gx_csv_rows_next(rows)) {
    row.id = ++input->features;
    note_place(&pass, &row);
    GX_TRY(pass.take(context, reader, &row, pass.user));
    if (row.id % ROWS_PER_REPORT == 0) GX_TRY(gx_pass_progress(context, reader));
  }
  return gx_pass_finish(context, reader, input->layer.handle);
}

geox_status gx_each_table_row(gx_context *context, gx_reader *reader, OGRLayerH layer, bool needs_features,
                              gx_row_taker take, void *user) {
  row_pass pass = {take, user, false};
  gx_csv_rows *rows = needs_features ? NULL : gx_csv_rows_open(&reader->input->layer);
  if (!rows) return gx_each_feature(context, reader, layer, take_feature, &pass);
  const geox_status status = take_plain_rows(context, reader, rows, pass);
  gx_csv_rows_close(rows);
  return status;
}
