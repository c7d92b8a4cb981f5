#include "ogr/tracks/fixes.h"

#include "ogr/formats/coordinate_columns.h"
#include "ogr/read/choose_layer.h"

#include <math.h>

/* Seconds: the years 1 to 9999, which a date-time can be written in. */
static const double EARLIEST = -62135596800, LATEST = 253402300799;

/* Among a reader's columns. The quantities follow. */
enum { X_COLUMN, Y_COLUMN, FIRST_QUANTITY };

static geox_status find_points(gx_context *context, gx_in_layer *layer) {
  const gx_read_quirks *quirks = &layer->dataset.format->read;
  gx_fix_layout *fixes = &layer->fixes;
  *fixes = (gx_fix_layout){.handle = layer->handle, .x = -1, .y = -1, .owner = -1, .part = -1, .time = -1};
  const char *option = layer->dataset.option;
  if (!layer->dataset.options->track && quirks->track_layers.tracks &&
      EQUAL(OGR_L_GetName(layer->handle), quirks->track_layers.tracks)) {
    fixes->handle = GDALDatasetGetLayerByName(layer->dataset.handle, quirks->track_layers.points);
    fixes->owner = OGR_L_FindFieldIndex(fixes->handle, quirks->track_layers.owner, TRUE);
    fixes->part = OGR_L_FindFieldIndex(fixes->handle, quirks->track_layers.part, TRUE);
    return GEOX_OK;
  }
  if (!layer->dataset.options->track)
    return GX_REFUSE(context, GEOX_ERROR_ARGUMENT,
                     GX_OPTION("%stime") " needs " GX_OPTION("%strack") ", to say which points make one line; " GX_OPTION("%strack none") " joins them all",
                                                                                      option, option, option);
  if (layer->geometry < 0 && !gx_find_coordinate_fields(layer->handle, &fixes->x, &fixes->y))
    return gx_refuse_with_fields(
        context, layer, " has no geometry, and no columns such as lon and lat, x and y, or easting and northing");
  if (layer->geometry < 0 || OGR_GT_Flatten(OGR_GFld_GetType(gx_layer_geometry(layer))) <= wkbPoint ||
      OGR_GT_Flatten(OGR_GFld_GetType(gx_layer_geometry(layer))) == wkbMultiPoint)
    return GEOX_OK;
  return GX_REFUSE(context, GEOX_ERROR_DATA,
                   "%s holds no points, so " GX_OPTION("%strack") " cannot apply", layer->name, option);
}

static geox_status find_fields(gx_context *context, const gx_in_layer *layer, char **names, gx_field_list *fields) {
  for (; *names; names++) {
    int field = 0;
    GX_TRY(gx_layer_find_field(context, layer, *names, &field));
    if (!GX_PUSH(*fields, field)) return GX_OUT_OF_MEMORY(context);
  }
  return GEOX_OK;
}

static OGRFieldType type_of(OGRLayerH layer, int field) {
  return OGR_Fld_GetType(OGR_FD_GetFieldDefn(OGR_L_GetLayerDefn(layer), field));
}

geox_status gx_fixes_choose(gx_context *context, gx_input *input) {
  const gx_input_settings *options = input->options;
  gx_fix_layout *fixes = &input->layer.fixes;
  gx_quantities *quantities = &input->quantities;
  GX_TRY(find_points(context, &input->layer));
  gx_in_layer points = input->layer;
  points.handle = fixes->handle;
  char **keys = gx_split_names(options->track && strcmp(options->track, "none") != 0 ? options->track : NULL);
  const geox_status status = find_fields(context, &points, keys, &fixes->keys);
  CSLDestroy(keys);
  GX_TRY(status);
  quantities->names = gx_split_names(options->values);
  GX_TRY(find_fields(context, &points, quantities->names, &fixes->values));
  quantities->has_time = options->time;
  quantities->count = quantities->has_time + fixes->values.count;
  if (!options->time) return GEOX_OK;
  GX_TRY(gx_layer_find_field(context, &points, options->time, &fixes->time));
  quantities->is_dated =
      type_of(fixes->handle, fixes->time) == OFTDateTime || type_of(fixes->handle, fixes->time) == OFTDate;
  return GEOX_OK;
}

static bool has_value(const gx_fix_row *row, int field) {
  return row->cells ? row->cells[field] != NULL : OGR_F_IsFieldSetAndNotNull(row->feature, field);
}

static OGRFieldType type_in(const gx_fix_row *row, int field) {
  return row->cells ? OFTString : OGR_Fld_GetType(OGR_FD_GetFieldDefn(row->definition, field));
}

static const char *text_of(const gx_fix_row *row, int field) {
  if (!row->cells) return OGR_F_GetFieldAsString(row->feature, field);
  return row->cells[field] ? row->cells[field] : "";
}

static bool is_blank(const char *text) { return !text[strspn(text, " \t\r")]; }

bool gx_is_blank_row(const gx_fix_row *row) {
  const int count = OGR_FD_GetFieldCount(row->definition);
  for (int i = 0; i < count; i++)
    if (!is_blank(text_of(row, i))) return false;
  return !OGR_FD_GetGeomFieldCount(row->definition) || (!OGR_F_GetGeometryRef(row->feature) && count);
}

/* What is empty, or says that it is missing, is NaN. False for anything else that is no number. */
static bool read_number(gx_number_column *column, const gx_fix_row *row, int field, double *number) {
  *number = NAN;
  if (!has_value(row, field)) return true;
  const OGRFieldType type = type_in(row, field);
  if (type == OFTReal || type == OFTInteger || type == OFTInteger64) {
    *number = OGR_F_GetFieldAsDouble(row->feature, field);
    return !isinf(*number);
  }
  return gx_read_column_number(column, text_of(row, field), number);
}

static geox_status refuse_value(const gx_fix_row *row, int field, const char *fault, geox_error *error) {
  return GX_FAIL(error, GEOX_ERROR_DATA, "its %.100s, '%.100s', %s",
                 OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(row->definition, field)), text_of(row, field), fault);
}

static bool expects_date(const gx_fix_reader *reader) {
  return reader->has_times && reader->input->quantities.is_dated;
}

static geox_status read_time(gx_fix_reader *reader, const gx_fix_row *row, int field, double *seconds,
                             geox_error *error) {
  const OGRFieldType type = type_in(row, field);
  gx_date_order shown = GX_EITHER_ORDER;
  gx_number_column *column = &reader->columns[FIRST_QUANTITY];
  bool is_dated = true;
  if ((type == OFTDateTime || type == OFTDate) && has_value(row, field))
    *seconds = gx_timestamp_seconds(type, OGR_F_GetRawFieldRef(row->feature, field));
  else if (!expects_date(reader) && read_number(column, row, field, seconds))
    is_dated = false;
  else if (!gx_parse_timestamp(text_of(row, field), reader->order, seconds, &shown))
    is_dated = !read_number(column, row, field, seconds);
  if (isnan(*seconds) || (is_dated && (*seconds < EARLIEST || *seconds > LATEST)))
    return refuse_value(row, field, "is neither a date-time nor a number of seconds", error);
  gx_quantities *quantities = &reader->input->quantities;
  if (reader->has_times && is_dated != quantities->is_dated)
    return refuse_value(row, field,
                        is_dated ? "is no number of seconds, as those before it are"
                                 : "is no date-time, as those before it are",
                        error);
  quantities->is_dated = is_dated;
  reader->has_times = true;
  reader->needs_order |= shown == GX_UNSETTLED_ORDER && reader->order == GX_EITHER_ORDER;
  if (shown != GX_DAY_FIRST && shown != GX_MONTH_FIRST) return GEOX_OK;
  if (reader->order == GX_EITHER_ORDER) reader->order = shown;
  if (reader->order == shown) return GEOX_OK;
  refuse_value(row, field, "has its day and month in the other order than a date before it; write dates as in ISO 8601",
               error);
  return error->status = GEOX_STOPPED;
}

static geox_status read_position(gx_fix_reader *reader, const gx_fix_row *row, gx_fix *fix, geox_error *error) {
  const gx_in_layer *layer = &reader->input->layer;
  *fix = (gx_fix){.z = NAN, .m = NAN};
  if (layer->fixes.x >= 0) {
    if (!read_number(&reader->columns[X_COLUMN], row, layer->fixes.x, &fix->point.lon) || isnan(fix->point.lon))
      return refuse_value(row, layer->fixes.x, "is no coordinate", error);
    if (!read_number(&reader->columns[Y_COLUMN], row, layer->fixes.y, &fix->point.lat) || isnan(fix->point.lat))
      return refuse_value(row, layer->fixes.y, "is no coordinate", error);
    return GEOX_OK;
  }
  OGRGeometryH point = OGR_F_GetGeomFieldRef(row->feature, layer->geometry);
  if (point && OGR_GT_Flatten(OGR_G_GetGeometryType(point)) == wkbMultiPoint && OGR_G_GetGeometryCount(point) == 1)
    point = OGR_G_GetGeometryRef(point, 0);
  if (!point || OGR_G_IsEmpty(point)) return GX_FAIL(error, GEOX_ERROR_DATA, "it has no position");
  if (OGR_GT_Flatten(OGR_G_GetGeometryType(point)) != wkbPoint)
    return GX_FAIL(error, GEOX_ERROR_DATA, "it is a %s, not a point", OGR_G_GetGeometryName(point));
  fix->point = (geox_point){OGR_G_GetY(point, 0), OGR_G_GetX(point, 0)};
  if ((fix->has_z = OGR_G_Is3D(point))) fix->z = OGR_G_GetZ(point, 0);
  if ((fix->has_m = OGR_G_IsMeasured(point)) && OGR_G_GetM(point, 0) >= GX_NO_MEASURE) fix->m = OGR_G_GetM(point, 0);
  return GEOX_OK;
}

/* One bad fix must not cost its whole track. */
static geox_status check_position(gx_input *input, geox_point point, geox_error *error) {
  if (!isfinite(point.lat + point.lon)) return GX_FAIL(error, GEOX_ERROR_DATA, "a coordinate is not a finite number");
  if (input->transform.is_swapped) point = (geox_point){point.lon, point.lat};
  gx_shape one = {.points = {&point, 1, 1}, .parts = {&(gx_part){.count = 1}, 1, 1}};
  if (gx_shape_to_degrees(&input->transform, &one, error) == GEOX_OK) return GEOX_OK;
  return GX_FAIL(error, GEOX_ERROR_DATA, "%s", error->message + strlen("vertex 0: "));
}

geox_status gx_read_fix(gx_fix_reader *reader, const gx_fix_row *row, gx_fix *fix, double *quantities,
                        geox_error *error) {
  const gx_in_layer *layer = &reader->input->layer;
  if (layer->audit.malformed.count &&
      bsearch(&row->id, layer->audit.malformed.at, layer->audit.malformed.count, sizeof row->id, gx_compare_ids))
    return GX_FAIL(error, GEOX_ERROR_DATA, "it is malformed");
  GX_TRY(read_position(reader, row, fix, error));
  GX_TRY(check_position(reader->input, fix->point, error));
  if (layer->fixes.time >= 0) GX_TRY(read_time(reader, row, layer->fixes.time, quantities++, error));
  gx_number_column *column = &reader->columns[FIRST_QUANTITY + (layer->fixes.time >= 0)];
  for (size_t i = 0; i < layer->fixes.values.count; i++)
    if (!read_number(column++, row, layer->fixes.values.at[i], quantities++))
      return refuse_value(row, layer->fixes.values.at[i], "is no number", error);
  return GEOX_OK;
}

static size_t column_count(const gx_fix_reader *reader) { return FIRST_QUANTITY + reader->input->quantities.count; }

bool gx_fix_reader_start(gx_fix_reader *reader, gx_input *input) {
  *reader = (gx_fix_reader){.input = input};
  if (!(reader->columns = calloc(column_count(reader), sizeof *reader->columns))) return false;
  reader->columns[X_COLUMN].is_small = reader->columns[Y_COLUMN].is_small = input->transform.degrees_per_unit > 0;
  return true;
}

void gx_fix_reader_free(gx_fix_reader *reader) { free(reader->columns); }

static const char *column_name(const gx_fix_reader *reader, size_t column) {
  const gx_fix_layout *fixes = &reader->input->layer.fixes;
  const size_t first_value = FIRST_QUANTITY + (size_t)(fixes->time >= 0);
  const int field = column == X_COLUMN     ? fixes->x
                    : column == Y_COLUMN   ? fixes->y
                    : column < first_value ? fixes->time
                                           : fixes->values.at[column - first_value];
  return OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(OGR_L_GetLayerDefn(fixes->handle), field));
}

static geox_status settle_mark(gx_context *context, gx_fix_reader *reader, size_t index, gx_mark mark) {
  gx_number_column *column = &reader->columns[index];
  const gx_mark_meaning meaning = gx_meaning_of_mark(reader->columns, column_count(reader), column, mark);
  if (meaning == GX_SURELY_DECIMALS) return GEOX_OK;
  const char *layer = reader->input->layer.name, *name = column_name(reader, index),
             *noun = mark == GX_COMMA_MARK ? "comma" : "point";
  if (meaning == GX_UNDECIDED)
    return GX_REFUSE(
        context, GEOX_ERROR_DATA,
        "%s: in '%.100s', the %s in '%s' could mark thousands or decimals; write the column with a decimal "
        "point, and no mark for thousands",
        layer, name, noun, column->doubtful[mark]);
  column->groups[mark] = meaning == GX_LIKELY_THOUSANDS;
  gx_warn(context, GX_WARN_GUESSED_DECIMAL_MARK,
          "%s: in '%.100s', the %s in numbers such as '%s' is taken to mark %s; to be sure, write them with a decimal "
          "point, and no mark for thousands",
          layer, name, noun, column->doubtful[mark], column->groups[mark] ? "thousands" : "decimals");
  return GEOX_OK;
}

geox_status gx_fix_reader_settle(gx_context *context, gx_fix_reader *reader, bool *must_reread) {
  if (reader->needs_order && reader->order == GX_EITHER_ORDER)
    return GX_REFUSE(context, GEOX_ERROR_DATA,
                     "%s: no date in '%s' shows whether the day or the month comes first; write dates as in ISO 8601, "
                     "such as 2024-03-01",
                     reader->input->layer.name, reader->input->options->time);
  /* The rows so far were read with the day first, and with each doubtful point or comma as a decimal mark. */
  *must_reread = reader->needs_order && reader->order == GX_MONTH_FIRST;
  for (size_t i = 0; i < column_count(reader); i++)
    for (gx_mark mark = 0; mark < GX_MARKS; mark++) {
      GX_TRY(settle_mark(context, reader, i, mark));
      *must_reread |= reader->columns[i].groups[mark];
    }
  return GEOX_OK;
}
