#include "ogr/tracks/track_fields.h"

#include "ogr/text/timestamps.h"

static bool holds_dates(const gx_out_layer *layer) {
  return !layer->dataset->is_own_csv && gx_format_holds(&layer->dataset->format, OFTDateTime);
}

geox_status gx_add_time_field(gx_context *context, gx_out_layer *layer, const char *name, bool is_dated, int *index) {
  if (is_dated && gx_quirks_of(layer)->rounds_times && gx_quirks_of(layer)->rounds_times(layer->options))
    gx_warn(context, GX_WARN_CHANGED_VALUES, "%s: field %s: the format rounds times to the second",
            layer->dataset->staged.label, name);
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

/* Two times, and the seconds between them. */
static geox_status add_times(gx_context *context, const gx_track_fields *fields, const char *const names[3],
                             int indexes[3]) {
  GX_TRY(gx_add_time_field(context, fields->layer, names[0], fields->is_dated, &indexes[0]));
  GX_TRY(gx_add_time_field(context, fields->layer, names[1], fields->is_dated, &indexes[1]));
  return gx_out_layer_add_own_field(context, fields->layer, names[2], OFTReal, &indexes[2]);
}

static void set_times(const gx_track_fields *fields, const int indexes[3], double first, double second,
                      double seconds) {
  gx_set_time(fields->layer, indexes[0], fields->is_dated, first);
  gx_set_time(fields->layer, indexes[1], fields->is_dated, second);
  gx_set_real(&fields->layer->record, indexes[2], seconds);
}

/* True if even the greatest of an input's values would lose digits to the format's fixed decimals. */
static bool is_too_small(const gx_out_layer *layer, const gx_quantities *quantities, int value) {
  const double least_kept = gx_quirks_of(layer)->real_step / 2 / GX_REAL_LOSS;
  if (value < 0) return false;
  double greatest = 0;
  for (size_t i = (size_t)value; i < quantities->values.count && greatest < least_kept; i += gx_value_count(quantities))
    greatest = fmax(greatest, fabs(quantities->values.at[i]));
  return greatest > 0 && greatest < least_kept;
}

static geox_status add_value(gx_context *context, gx_track_fields *fields, const char *name) {
  gx_track_column column = {
      {gx_value_named(&fields->inputs[0]->quantities, name), gx_value_named(&fields->inputs[1]->quantities, name)},
      {-1, -1, -1}};
  const bool has[] = {column.values[0] >= 0, column.values[1] >= 0, column.values[0] >= 0 && column.values[1] >= 0};
  for (int i = 0; i < 3; i++)
    if (has[i])
      GX_TRY(gx_out_layer_add_own_field(context, fields->layer, CPLSPrintf("%c_%.1000s", "abd"[i], name), OFTReal,
                                        &column.fields[i]));
  if (is_too_small(fields->layer, &fields->inputs[0]->quantities, column.values[0]) ||
      is_too_small(fields->layer, &fields->inputs[1]->quantities, column.values[1]))
    gx_warn(context, GX_WARN_CHANGED_VALUES, "%s: the values of '%s' are so small that the format rounds them, to %g",
            fields->layer->dataset->staged.label, name, gx_quirks_of(fields->layer)->real_step);
  return GX_PUSH(fields->columns, column) ? GEOX_OK : GX_OUT_OF_MEMORY(context);
}

geox_status gx_track_fields_add(gx_context *context, gx_track_fields *fields, gx_out_layer *layer, const gx_input *a,
                                const gx_input *b) {
  *fields = (gx_track_fields){.layer = layer,
                              .inputs = {a, b},
                              .has_times = a->tracks || b->tracks,
                              .is_dated = a->quantities.is_dated || b->quantities.is_dated,
                              .wants_nearest = context->settings->max_dt > 0,
                              .interval = {-1, -1, -1}};
  if (fields->has_times) GX_TRY(add_times(context, fields, (const char *[]){"time_a", "time_b", "dt"}, fields->times));
  if (context->settings->encounter > 0)
    GX_TRY(add_times(context, fields, (const char *[]){"time_in", "time_out", "seconds"}, fields->interval));
  for (char **name = a->quantities.names; name && *name; name++) GX_TRY(add_value(context, fields, *name));
  for (char **name = b->quantities.names; name && *name; name++)
    if (gx_value_named(&a->quantities, *name) < 0) GX_TRY(add_value(context, fields, *name));
  return GEOX_OK;
}

/* At a stop, a track's edge is the one that leaves it, or else the last. A line without times has a time of NaN. */
static geox_moment moment_at(const gx_input *input, const geox_position *at) {
  geox_moment arrival, departure;
  if (geox_tracks_moments_at(input->tracks, at, &arrival, &departure)) return at->vertex == 2 ? arrival : departure;
  const bool interpolates = !at->vertex && input->quantities.count;
  return (geox_moment){at->line, at->edge + (at->vertex == 2),
                       interpolates ? geox_lines_part_before(input->lines, at) : 0, NAN};
}

static void find_moments(const gx_track_fields *fields, const geox_row *row, geox_moment moments[2]) {
  const gx_input *a = fields->inputs[0], *b = fields->inputs[1];
  if (fields->wants_nearest && geox_tracks_nearest_moments(a->tracks, b->tracks, row, &moments[0], &moments[1])) return;
  moments[0] = moment_at(a, &row->a);
  moments[1] = moment_at(b, &row->b);
}

void gx_track_fields_set(const gx_track_fields *fields, const geox_row *row, const geox_encounter *encounter) {
  if (!fields->has_times && !fields->columns.count) return;
  geox_moment moments[2];
  if (encounter)
    memcpy(moments, (geox_moment[]){encounter->a, encounter->b}, sizeof moments);
  else
    find_moments(fields, row, moments);
  if (fields->has_times)
    set_times(fields, fields->times, moments[0].time, moments[1].time, moments[0].time - moments[1].time);
  const double time_in = encounter ? encounter->time_in : NAN, time_out = encounter ? encounter->time_out : NAN;
  if (fields->interval[0] >= 0) set_times(fields, fields->interval, time_in, time_out, time_out - time_in);
  for (size_t i = 0; i < fields->columns.count; i++) {
    const gx_track_column *column = &fields->columns.at[i];
    double values[2] = {NAN, NAN};
    for (int side = 0; side < 2; side++) {
      if (column->values[side] >= 0 && (side ? row->b : row->a).feature >= 0)
        values[side] = gx_value_at(&fields->inputs[side]->quantities, (size_t)column->values[side], &moments[side]);
      gx_set_real(&fields->layer->record, column->fields[side], values[side]);
    }
    gx_set_real(&fields->layer->record, column->fields[2], values[0] - values[1]);
  }
}
