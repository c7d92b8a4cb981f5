#include "ogr/tracks/track_fields.h"

#include "ogr/text/timestamps.h"

static bool holds_dates(const gx_out_layer *layer) {
  return !layer->dataset->is_own_csv && gx_format_holds(&layer->dataset->format, OFTDateTime);
}

geox_status gx_add_time_field(gx_context *context, gx_out_layer *layer, const char *name, bool is_dated, int *index) {
  if (!is_dated || holds_dates(layer))
    return gx_out_layer_add_own_field(context, layer, name, is_dated ? OFTDateTime : OFTReal, index);
  OGRFieldDefnH field = OGR_Fld_Create(name, OFTString);
  OGR_Fld_SetWidth(field, sizeof "2000-01-01T00:00:00.000Z" - 1);
  const geox_status status = gx_out_layer_add_field(context, layer, field, index);
  OGR_Fld_Destroy(field);
  return status;
}

void gx_set_time(gx_out_layer *layer, int index, bool is_dated, double seconds) {
  gx_record *record = &layer->record;
  if (index < 0 || !is_dated || isnan(seconds)) {
    gx_set_real(record, index, seconds);
    return;
  }
  gx_cell *cell = &record->cells.at[index];
  cell->own_raw = gx_timestamp_field(seconds);
  gx_set_value(record, index, OFTDateTime, &cell->own_raw);
  if (OGR_Fld_GetType(OGR_FD_GetFieldDefn(layer->definition, index)) == OFTDateTime) return;
  gx_text_clear(&cell->own_text);
  gx_text_add_timestamp(&cell->own_text, OFTDateTime, &cell->own_raw);
  record->failed |= cell->own_text.failed;
  gx_set_text(record, index, gx_text_string(&cell->own_text));
}

static geox_status add_times(gx_context *context, gx_track_fields *fields) {
  const gx_quantities *a = &fields->inputs[0]->quantities, *b = &fields->inputs[1]->quantities;
  gx_track_column column = {{a->has_time - 1, b->has_time - 1}, {0}, a->is_dated || b->is_dated};
  GX_TRY(gx_add_time_field(context, fields->layer, "time_a", column.is_dated, &column.fields[0]));
  GX_TRY(gx_add_time_field(context, fields->layer, "time_b", column.is_dated, &column.fields[1]));
  GX_TRY(gx_out_layer_add_own_field(context, fields->layer, "dt", OFTReal, &column.fields[2]));
  return GX_PUSH(fields->columns, column) ? GEOX_OK : GX_OUT_OF_MEMORY(context);
}

static geox_status add_value(gx_context *context, gx_track_fields *fields, const char *name) {
  gx_track_column column = {{gx_quantity_named(&fields->inputs[0]->quantities, name),
                             gx_quantity_named(&fields->inputs[1]->quantities, name)},
                            {-1, -1, -1},
                            false};
  const bool has[] = {column.quantities[0] >= 0, column.quantities[1] >= 0,
                      column.quantities[0] >= 0 && column.quantities[1] >= 0};
  for (int i = 0; i < 3; i++)
    if (has[i])
      GX_TRY(gx_out_layer_add_own_field(context, fields->layer, CPLSPrintf("%c_%.1000s", "abd"[i], name), OFTReal,
                                        &column.fields[i]));
  return GX_PUSH(fields->columns, column) ? GEOX_OK : GX_OUT_OF_MEMORY(context);
}

geox_status gx_track_fields_add(gx_context *context, gx_track_fields *fields, gx_out_layer *layer, const gx_input *a,
                                const gx_input *b) {
  *fields = (gx_track_fields){.layer = layer, .inputs = {a, b}};
  if (a->quantities.has_time || b->quantities.has_time) GX_TRY(add_times(context, fields));
  for (char **name = a->quantities.names; name && *name; name++) GX_TRY(add_value(context, fields, *name));
  for (char **name = b->quantities.names; name && *name; name++)
    if (gx_quantity_named(&a->quantities, *name) < 0) GX_TRY(add_value(context, fields, *name));
  return GEOX_OK;
}

void gx_track_fields_set(const gx_track_fields *fields, const geox_row *row) {
  if (!fields->columns.count) return;
  const geox_position *const at[] = {&row->a, &row->b};
  const double parts[] = {geox_lines_part_before(fields->inputs[0]->lines, at[0]),
                          geox_lines_part_before(fields->inputs[1]->lines, at[1])};
  for (const gx_track_column *column = fields->columns.at; column < fields->columns.at + fields->columns.count;
       column++) {
    double values[2] = {NAN, NAN};
    for (int i = 0; i < 2; i++) {
      if (column->quantities[i] >= 0 && at[i]->feature >= 0)
        values[i] = gx_quantity_at(&fields->inputs[i]->quantities, (size_t)column->quantities[i], at[i], parts[i]);
      gx_set_time(fields->layer, column->fields[i], column->is_dated, values[i]);
    }
    gx_set_real(&fields->layer->record, column->fields[2], values[0] - values[1]);
  }
}
