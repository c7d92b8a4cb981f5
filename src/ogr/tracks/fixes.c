#include "ogr/tracks/fixes.h"

#include "ogr/formats/coordinate_columns.h"
#include "ogr/read/audit.h"
#include "ogr/read/choose_layer.h"

#include <math.h>

/* Among a reader's columns. The quantities follow. */
enum { X_COLUMN, Y_COLUMN, Z_COLUMN, FIRST_QUANTITY };

/* Only degrees are ever written with the latitude first. */
static geox_status find_position(gx_context *context, gx_in_layer *layer, OGRSpatialReferenceH crs) {
  gx_fix_layout *fixes = &layer->fixes;
  gx_coordinate_role role = GX_POSITION;
  if (layer->xy.count) {
    fixes->x = layer->xy.at[0];
    fixes->y = layer->xy.at[1];
    return GEOX_OK;
  }
  if (gx_find_coordinate_fields(layer->handle, &fixes->x, &fixes->y)) return GEOX_OK;
  if (!gx_find_position_field(layer->handle, &fixes->x, &role) || (role == GX_POSITION && crs && !OSRIsGeographic(crs)))
    return gx_refuse_without_coordinates(context, layer);
  fixes->y = fixes->x;
  fixes->is_latitude_first = role != GX_LON_THEN_LAT;
  if (role == GX_POSITION)
    gx_warn(context, GX_WARN_GUESSED_POSITION_ORDER,
            "%s: '%.100s' is taken to hold the latitude and then the longitude; to be sure, name it lat_lon or lon_lat",
            layer->name, gx_field_name(layer->handle, fixes->x));
  return GEOX_OK;
}

static geox_status find_points(gx_context *context, gx_in_layer *layer, OGRSpatialReferenceH crs) {
  const gx_read_quirks *quirks = &layer->dataset.format->read;
  gx_fix_layout *fixes = &layer->fixes;
  *fixes = (gx_fix_layout){
      .handle = layer->handle, .x = -1, .y = -1, .owner = -1, .part = -1, .time = -1, .clock = -1, .z = -1};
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
  if (layer->geometry < 0) return find_position(context, layer, crs);
  if (OGR_GT_Flatten(OGR_GFld_GetType(gx_layer_geometry(layer))) <= wkbPoint ||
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

/* A field's own name may hold a comma. */
static geox_status find_time(gx_context *context, const gx_in_layer *points, const char *time, gx_fix_layout *fixes) {
  char **names = gx_split_names(time);
  const bool is_pair = CSLCount(names) == 2 && OGR_FD_GetFieldIndex(OGR_L_GetLayerDefn(points->handle), time) < 0;
  geox_status status = gx_layer_find_field(context, points, is_pair ? names[0] : time, &fixes->time);
  if (status == GEOX_OK && is_pair) status = gx_layer_find_field(context, points, names[1], &fixes->clock);
  CSLDestroy(names);
  return status;
}

geox_status gx_fixes_choose(gx_context *context, gx_input *input) {
  const gx_input_settings *options = input->options;
  gx_fix_layout *fixes = &input->layer.fixes;
  gx_quantities *quantities = &input->quantities;
  GX_TRY(find_points(context, &input->layer, input->crs));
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
  if (options->z) GX_TRY(gx_layer_find_field(context, &points, options->z, &fixes->z));
  if (!options->time) return GEOX_OK;
  GX_TRY(find_time(context, &points, options->time, fixes));
  quantities->is_dated = options->time_format || fixes->clock >= 0 ||
                         type_of(fixes->handle, fixes->time) == OFTDateTime ||
                         type_of(fixes->handle, fixes->time) == OFTDate;
  return GEOX_OK;
}

static bool starts_like_number(const char *text) {
  text += strspn(text, " \t([+-.,");
  return *text >= '0' && *text <= '9';
}

bool gx_is_row_of_units(const gx_fix_layout *fixes, const gx_fix_row *row) {
  const int fields[] = {fixes->x, fixes->y, fixes->time};
  bool has_word = false;
  for (size_t i = 0; i < GX_COUNT(fields) && fixes->x >= 0; i++) {
    if (fields[i] < 0) continue;
    if (starts_like_number(gx_row_text(row, fields[i]))) return false;
    has_word |= !gx_row_number(&(gx_number_column){0}, row, fields[i], &(double){0});
  }
  return has_word;
}

/* Two numbers, perhaps in brackets, with a comma, a semicolon or blanks between them. */
static bool read_pair(gx_fix_reader *reader, const char *text, double *first, double *second) {
  char copy[128];
  if (CPLStrlcpy(copy, text + strspn(text, " \t(["), sizeof copy) >= sizeof copy) return false;
  for (char *end = strchr(copy, 0); end > copy && strchr(" \t\r)]", end[-1]);) *--end = 0;
  char *between = strchr(copy, ';');
  if (!between) between = strchr(copy, ',') == strrchr(copy, ',') ? strchr(copy, ',') : NULL;
  if (!between) between = strchr(copy, ' ');
  *second = NAN;
  if (between) *between = 0;
  if (between && between > copy && between[-1] == ',') between[-1] = 0;
  return gx_read_column_number(&reader->columns[X_COLUMN], copy, first) &&
         (!between || gx_read_column_number(&reader->columns[Y_COLUMN], between + 1, second));
}

static geox_status read_coordinates(gx_fix_reader *reader, const gx_fix_row *row, gx_fix *fix, geox_error *error) {
  const gx_fix_layout *fixes = &reader->input->layer.fixes;
  geox_point *at = &fix->point;
  if (fixes->x == fixes->y) {
    const bool is_read = read_pair(reader, gx_row_text(row, fixes->x), fixes->is_latitude_first ? &at->lat : &at->lon,
                                   fixes->is_latitude_first ? &at->lon : &at->lat);
    if (!is_read || !isnan(at->lon) != !isnan(at->lat))
      return gx_refuse_row_value(row, fixes->x, "is not two coordinates", error);
  } else if (!gx_row_number(&reader->columns[X_COLUMN], row, fixes->x, &at->lon)) {
    return gx_refuse_row_value(row, fixes->x, "is no coordinate", error);
  } else if (!gx_row_number(&reader->columns[Y_COLUMN], row, fixes->y, &at->lat)) {
    return gx_refuse_row_value(row, fixes->y, "is no coordinate", error);
  }
  fix->is_nowhere = isnan(at->lon) && isnan(at->lat);
  if (fix->is_nowhere || !isnan(at->lon + at->lat)) return GEOX_OK;
  return gx_refuse_row_value(row, isnan(at->lon) ? fixes->x : fixes->y, "is no coordinate", error);
}

static geox_status read_position(gx_fix_reader *reader, const gx_fix_row *row, gx_fix *fix, geox_error *error) {
  const gx_in_layer *layer = &reader->input->layer;
  *fix = (gx_fix){.z = NAN, .m = NAN};
  if (layer->fixes.x >= 0) return read_coordinates(reader, row, fix, error);
  if (gx_is_malformed(layer, row->feature)) return GX_FAIL(error, GEOX_ERROR_DATA, "its geometry is malformed");
  OGRGeometryH point = OGR_F_GetGeomFieldRef(row->feature, layer->geometry);
  if (point && OGR_GT_Flatten(OGR_G_GetGeometryType(point)) == wkbMultiPoint && OGR_G_GetGeometryCount(point) == 1)
    point = OGR_G_GetGeometryRef(point, 0);
  if ((fix->is_nowhere = !point || OGR_G_IsEmpty(point))) return GEOX_OK;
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
  if (gx_is_listed_as_malformed(&layer->audit, row->id)) return GX_FAIL(error, GEOX_ERROR_DATA, "it is malformed");
  GX_TRY(read_position(reader, row, fix, error));
  if (fix->is_nowhere) return GEOX_OK;
  GX_TRY(check_position(reader->input, fix->point, error));
  fix->has_z |= layer->fixes.z >= 0;
  if (layer->fixes.z >= 0 && !gx_row_number(&reader->columns[Z_COLUMN], row, layer->fixes.z, &fix->z))
    return gx_refuse_row_value(row, layer->fixes.z, "is no number", error);
  if (layer->fixes.time >= 0) GX_TRY(gx_read_time(&reader->times, row, quantities++, error));
  gx_number_column *column = &reader->columns[FIRST_QUANTITY + (layer->fixes.time >= 0)];
  for (size_t i = 0; i < layer->fixes.values.count; i++)
    if (!gx_row_number(column++, row, layer->fixes.values.at[i], quantities++))
      return gx_refuse_row_value(row, layer->fixes.values.at[i], "is no number", error);
  return GEOX_OK;
}

static size_t column_count(const gx_fix_reader *reader) { return FIRST_QUANTITY + reader->input->quantities.count; }

bool gx_fix_reader_start(gx_fix_reader *reader, gx_input *input) {
  *reader = (gx_fix_reader){.input = input};
  if (!(reader->columns = calloc(column_count(reader), sizeof *reader->columns))) return false;
  reader->columns[X_COLUMN].is_small = reader->columns[Y_COLUMN].is_small = input->transform.degrees_per_unit > 0;
  reader->times = gx_time_reader_of(input, reader->columns + FIRST_QUANTITY);
  return true;
}

void gx_fix_reader_free(gx_fix_reader *reader) { free(reader->columns); }

static const char *column_name(const gx_fix_reader *reader, size_t column) {
  const gx_fix_layout *fixes = &reader->input->layer.fixes;
  const size_t first_value = FIRST_QUANTITY + (size_t)(fixes->time >= 0);
  const int field = column == X_COLUMN     ? fixes->x
                    : column == Y_COLUMN   ? fixes->y
                    : column == Z_COLUMN   ? fixes->z
                    : column < first_value ? fixes->time
                                           : fixes->values.at[column - first_value];
  return gx_field_name(fixes->handle, field);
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
  GX_TRY(gx_time_reader_settle(context, &reader->times, must_reread));
  /* The rows so far were read with each doubtful point or comma as a decimal mark. */
  for (size_t i = 0; i < column_count(reader); i++)
    for (gx_mark mark = 0; mark < GX_MARKS; mark++) {
      GX_TRY(settle_mark(context, reader, i, mark));
      *must_reread |= reader->columns[i].groups[mark];
    }
  return GEOX_OK;
}
