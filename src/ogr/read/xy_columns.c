#include "ogr/read/xy_columns.h"

#include "ogr/formats/format.h"
#include "ogr/read/find_field.h"
#include "system/libc.h"

#include <ctype.h>

static geox_status find_columns(gx_context *context, gx_in_layer *layer, char **names) {
  for (; *names; names++) {
    int field = 0;
    GX_TRY(gx_layer_find_field(context, layer, *names, &field));
    if (!GX_PUSH(layer->xy, field)) return GX_OUT_OF_MEMORY(context);
  }
  return GEOX_OK;
}

geox_status gx_xy_choose(gx_context *context, gx_in_layer *layer) {
  char **names = gx_split_names(layer->dataset.options->xy);
  const geox_status status = find_columns(context, layer, names);
  CSLDestroy(names);
  GX_TRY(status);
  const char *option = layer->dataset.option;
  if (gx_has_xy_lines(layer) && gx_is_tracks(layer->dataset.options))
    return GX_REFUSE(context, GEOX_ERROR_ARGUMENT,
                     "a track is made of points, so " GX_OPTION("%sxy") " must name two columns", option);
  layer->geometry = -1;
  layer->fixes.x = gx_has_xy_lines(layer) ? -1 : layer->xy.at[0];
  layer->fixes.y = gx_has_xy_lines(layer) ? -1 : layer->xy.at[1];
  return GEOX_OK;
}

/* As in start_lon, LAT2, x1 or from_x. */
static bool hints_at(const char *name, char letter, const char *const *words) {
  for (; *words; words++)
    if (gx_contains_in_any_case(name, *words)) return true;
  for (const char *at = name; *at; at++)
    if (tolower((unsigned char)*at) == letter && (at == name || !isalpha((unsigned char)at[-1])) &&
        !isalpha((unsigned char)at[1]))
      return true;
  return false;
}

static int next_hint(const gx_in_layer *layer, int after, bool is_x) {
  static const char *const EASTWARD[] = {"lon", "lng", "easting", NULL}, *const NORTHWARD[] = {"lat", "northing", NULL};
  for (int i = after + 1; i < OGR_FD_GetFieldCount(OGR_L_GetLayerDefn(layer->handle)); i++)
    if (hints_at(gx_field_name(layer->handle, i), is_x ? 'x' : 'y', is_x ? EASTWARD : NORTHWARD)) return i;
  return -1;
}

geox_status gx_refuse_without_geometry(gx_context *context, const gx_in_layer *layer) {
  gx_text pairs = {0};
  for (int x = -1, y = -1; (x = next_hint(layer, x, true)) >= 0 && (y = next_hint(layer, y, false)) >= 0;)
    gx_text_format(&pairs, "%s%s,%s", pairs.bytes.count ? "," : "", gx_field_name(layer->handle, x),
                   gx_field_name(layer->handle, y));
  const char *option = layer->dataset.option;
  char cause[1024], for_text[256] = "";
  if (layer->dataset.format->read.is_text)
    snprintf(for_text, sizeof for_text,
             "; or its first line must name a column WKT, or name another with " GX_OPTION("%soo GEOM_POSSIBLE_NAMES=NAME"), option);
  snprintf(cause, sizeof cause,
           " has no geometry; name its coordinates, longitude or easting first, with " GX_OPTION("%sxy %.200s") "%s", option, pairs.bytes.count ? gx_text_string(&pairs) : "COLUMNS", for_text);
  gx_text_free(&pairs);
  return gx_refuse_with_fields(context, layer, cause);
}

/* What is empty, or says that it is missing, is NaN. */
static bool read_number(OGRFeatureH row, int field, gx_number_column *column, double *number) {
  *number = NAN;
  if (!OGR_F_IsFieldSetAndNotNull(row, field)) return true;
  if (OGR_Fld_GetType(OGR_F_GetFieldDefnRef(row, field)) != OFTReal)
    return gx_read_column_number(column, OGR_F_GetFieldAsString(row, field), number);
  *number = OGR_F_GetFieldAsDouble(row, field);
  return true;
}

geox_status gx_xy_line_of(const gx_in_layer *layer, OGRFeatureH row, gx_number_column *numbers, OGRGeometryH *line,
                          geox_error *error) {
  *line = NULL;
  for (size_t i = 0; i < layer->xy.count; i += 2) {
    double x = NAN, y = NAN;
    const bool has_x = read_number(row, layer->xy.at[i], &numbers[i], &x),
               has_y = read_number(row, layer->xy.at[i + 1], &numbers[i + 1], &y);
    if (has_x && has_y && isnan(x) && isnan(y)) continue;
    if (isnan(x) || isnan(y)) {
      const int field = layer->xy.at[i + (isnan(x) && (!has_x || has_y) ? 0 : 1)];
      return GX_FAIL(error, GEOX_ERROR_DATA, "its %.100s, '%.100s', is no coordinate",
                     gx_field_name(layer->handle, field), OGR_F_GetFieldAsString(row, field));
    }
    if (!*line) *line = OGR_G_CreateGeometry(wkbLineString);
    OGR_G_AddPoint_2D(*line, x, y);
  }
  return GEOX_OK;
}

geox_status gx_xy_check_marks(gx_context *context, const gx_in_layer *layer, const gx_number_column *numbers) {
  for (size_t i = 0; i < layer->xy.count; i++)
    for (gx_mark mark = 0; mark < GX_MARKS; mark++) {
      const gx_mark_meaning meaning = gx_meaning_of_mark(numbers, layer->xy.count, &numbers[i], mark);
      if (meaning == GX_SURELY_DECIMALS) continue;
      const char *name = gx_field_name(layer->handle, layer->xy.at[i]),
                 *noun = mark == GX_COMMA_MARK ? "comma" : "point";
      if (meaning != GX_LIKELY_DECIMALS)
        return GX_REFUSE(context, GEOX_ERROR_DATA,
                         "%s: in '%.100s', the %s in '%s' may mark thousands; write the column with a decimal point, "
                         "and no mark for thousands",
                         layer->name, name, noun, numbers[i].doubtful[mark]);
      gx_warn(context, GX_WARN_GUESSED_DECIMAL_MARK,
              "%s: in '%.100s', the %s in numbers such as '%s' is taken to mark decimals", layer->name, name, noun,
              numbers[i].doubtful[mark]);
    }
  return GEOX_OK;
}
