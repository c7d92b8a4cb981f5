#include "ogr/read/choose_layer.h"

#include <cpl_string.h>

#include "ogr/formats/coordinate_columns.h"
#include "ogr/read/audit.h"
#include "ogr/read/number_filter.h"
#include "ogr/read/open_dataset.h"
#include "ogr/read/run_query.h"
#include "ogr/read/xy_columns.h"
#include "system/libc.h"

/* For tracks, a layer of points counts as one of lines. */
static bool may_hold_lines(OGRwkbGeometryType type, bool as_tracks) {
  type = OGR_GT_Flatten(type);
  if (as_tracks) return type == wkbPoint || type == wkbMultiPoint || type == wkbUnknown;
  return type != wkbNone && type != wkbPoint && type != wkbMultiPoint;
}

/* The first that may hold lines, or else the first; -1 if there is none. A CSV's WKT column has no name, and wins. */
static int geometry_column(OGRLayerH layer, bool as_tracks) {
  OGRFeatureDefnH definition = OGR_L_GetLayerDefn(layer);
  const int count = OGR_FD_GetGeomFieldCount(definition), unnamed = OGR_FD_GetGeomFieldIndex(definition, "");
  for (int i = unnamed < 0 ? 0 : unnamed; i < count; i++)
    if (may_hold_lines(OGR_GFld_GetType(OGR_FD_GetGeomFieldDefn(definition, i)), as_tracks)) return i;
  return count ? 0 : -1;
}

typedef enum { NO_LINES, EMPTY, LINES } contents;

static contents contents_of(OGRLayerH layer, bool as_tracks) {
  const int column = geometry_column(layer, as_tracks);
  if (as_tracks && column < 0 && gx_find_coordinate_fields(layer, &(int){0}, &(int){0})) return LINES;
  if (column < 0 ||
      !may_hold_lines(OGR_GFld_GetType(OGR_FD_GetGeomFieldDefn(OGR_L_GetLayerDefn(layer), column)), as_tracks))
    return NO_LINES;
  contents found = EMPTY;
  OGR_L_ResetReading(layer);
  for (OGRFeatureH feature; found != LINES && (feature = OGR_L_GetNextFeature(layer)); OGR_F_Destroy(feature)) {
    OGRGeometryH geometry = OGR_F_GetGeomFieldRef(feature, column);
    found = geometry && (OGR_G_GetDimension(geometry) == 0) == as_tracks ? LINES : NO_LINES;
  }
  return found;
}

static bool has_xy_columns(OGRLayerH layer, const gx_input_settings *options) {
  char **names = gx_split_names(options->xy);
  bool has = true;
  for (char **name = names; *name; name++) has &= OGR_L_FindFieldIndex(layer, *name, TRUE) >= 0;
  CSLDestroy(names);
  return has;
}

/* Empty line layers count only where nothing else in the file has features, as in a GPX file with no points either. */
static geox_status find_line_layer(gx_context *context, gx_in_layer *layer, bool as_points, gx_text *names) {
  GDALDatasetH dataset = layer->dataset.handle;
  OGRLayerH empty = NULL;
  int with_lines = 0;
  bool has_others = false;
  for (int i = 0; i < GDALDatasetGetLayerCount(dataset); i++) {
    OGRLayerH candidate = GDALDatasetGetLayer(dataset, i);
    const gx_input_settings *options = layer->dataset.options;
    const contents found = !options->xy                         ? contents_of(candidate, as_points)
                           : has_xy_columns(candidate, options) ? LINES
                                                                : NO_LINES;
    if (found == EMPTY && !empty) empty = candidate;
    if (found == NO_LINES && layer->dataset.format->read.has_fixed_layers)
      has_others |= OGR_L_GetFeatureCount(candidate, TRUE) > 0;
    if (found != LINES) continue;
    with_lines++;
    layer->handle = candidate;
    gx_text_add_item(names, "%s", OGR_L_GetName(candidate));
  }
  if (with_lines > 1)
    return GX_REFUSE(context, GEOX_ERROR_DATA,
                     "%s: several layers hold %s; choose one with " GX_OPTION("%slayer") ": %s", layer->dataset.name, as_points ? "points" : "lines", layer->dataset.option,
                         gx_text_string(names));
  if (!with_lines && !has_others) layer->handle = empty;
  return GEOX_OK;
}

/* Lines come first, unless the job is of points. One of two inputs may hold the other kind. */
static geox_status find_usable_layer(gx_context *context, gx_in_layer *layer, gx_text *names) {
  const bool is_tracks = gx_is_tracks(layer->dataset.options);
  const bool as_points = is_tracks || (context->settings->nearest && !*layer->dataset.option);
  GX_TRY(find_line_layer(context, layer, as_points, names));
  if (layer->handle || is_tracks || !gx_has_other(context->settings)) return GEOX_OK;
  return find_line_layer(context, layer, !as_points, names);
}

static geox_status find_layer(gx_context *context, const char *wanted, gx_in_layer *layer, gx_text *names) {
  GDALDatasetH dataset = layer->dataset.handle;
  const char *file = layer->dataset.name;
  const gx_input_settings *options = layer->dataset.options;
  if (!wanted && options->time && !options->track) wanted = layer->dataset.format->read.track_layers.tracks;
  if (!wanted && layer->dataset.format->read.usual_layer)
    wanted = layer->dataset.format->read.usual_layer(&layer->dataset);
  if (wanted)
    layer->handle = GDALDatasetGetLayerByName(dataset, wanted);
  else if (GDALDatasetGetLayerCount(dataset) == 1)
    layer->handle = GDALDatasetGetLayer(dataset, 0);
  else
    GX_TRY(find_usable_layer(context, layer, names));
  if (gx_gdal_failed(context) && (layer->handle || !wanted))
    return GX_REFUSE(context, GEOX_ERROR_DATA, "%s: %s: %s", file,
                     layer->dataset.format->read.reads_other_files ? "it, or a source that it names, cannot be read"
                                                                   : "is damaged; restore it from its source",
                     gx_gdal_cause(context));
  if (layer->handle) return GEOX_OK;
  for (int i = 0; i < GDALDatasetGetLayerCount(dataset); i++)
    gx_text_add_item(names, "%s", OGR_L_GetName(GDALDatasetGetLayer(dataset, i)));
  const char *listed = names->bytes.count ? gx_text_string(names) : "(none)";
  if (wanted)
    return GX_REFUSE(context, GEOX_ERROR_DATA, "%s: has no layer '%s'; its layers are: %s", file, wanted, listed);
  if (gx_is_tracks(options))
    return GX_REFUSE(context, GEOX_ERROR_DATA, "%s: no layer holds points to make tracks of; its layers are: %s", file,
                     listed);
  return GX_REFUSE(
      context, GEOX_ERROR_DATA,
      "%s: no layer holds lines or polygons; its layers are: %s (to join points into lines, give " GX_OPTION("%strack") ")", file, listed, layer->dataset.option);
}

static geox_status note_if_points(gx_context *context, gx_in_layer *layer) {
  if (layer->geometry >= 0) {
    layer->holds_points = !may_hold_lines(OGR_GFld_GetType(gx_layer_geometry(layer)), false);
    return GEOX_OK;
  }
  gx_fix_layout *columns = &layer->fixes;
  *columns =
      (gx_fix_layout){.x = columns->x, .y = columns->y, .owner = -1, .part = -1, .time = -1, .clock = -1, .z = -1};
  layer->holds_points = layer->xy.count || gx_find_coordinate_fields(layer->handle, &columns->x, &columns->y);
  return layer->holds_points ? GEOX_OK : gx_refuse_without_geometry(context, layer);
}

geox_status gx_layer_choose(gx_context *context, const gx_input_settings *input, gx_in_layer *layer) {
  gx_text names = {0};
  context->subject = NULL; /* of layers that are only looked at */
  const geox_status status =
      input->sql ? gx_run_query(context, layer) : find_layer(context, input->layer, layer, &names);
  gx_text_free(&names);
  if (names.failed) return GX_OUT_OF_MEMORY(context);
  GX_TRY(status);
  snprintf(layer->name, sizeof layer->name, "%s: layer '%s'", layer->dataset.name, OGR_L_GetName(layer->handle));
  if (input->sql)
    snprintf(layer->name, sizeof layer->name,
             "%s: the result of " GX_OPTION("%ssql"), layer->dataset.name, layer->dataset.option);
  if (layer->dataset.table) CPLStrlcpy(layer->name, layer->dataset.name, sizeof layer->name);
  context->subject = layer->name;
  layer->geometry = geometry_column(layer->handle, gx_is_tracks(input));
  layer->geometry_text = -1;
  const gx_read_quirks *quirks = &layer->dataset.format->read;
  if ((!input->sql || layer->dataset.table) && quirks->choose) GX_TRY(quirks->choose(context, layer));
  if (input->sql && quirks->choose_query) GX_TRY(quirks->choose_query(context, layer));
  if (input->xy) GX_TRY(gx_xy_choose(context, layer));
  return gx_is_tracks(input) || gx_has_xy_lines(layer) ? GEOX_OK : note_if_points(context, layer);
}

void gx_layer_close(gx_in_layer *layer) {
  gx_audit_free(&layer->audit);
  gx_number_filter_free(layer->number_filter);
  if (layer->is_query && layer->handle) GDALDatasetReleaseResultSet(layer->dataset.handle, layer->handle);
  if (layer->stand_in) GDALClose(layer->stand_in);
  gx_dataset_close(&layer->dataset);
  layer->number_filter = NULL;
  layer->stand_in = NULL;
  layer->handle = NULL;
}

void gx_layer_free(gx_in_layer *layer) {
  gx_dataset_free(&layer->dataset);
  CPLFree(layer->crs);
  CPLFree(layer->sql);
  free(layer->xy.at);
  free(layer->fixes.keys.at);
  free(layer->fixes.values.at);
}

geox_status gx_refuse_without_coordinates(gx_context *context, const gx_in_layer *layer) {
  gx_text candidates = {0};
  gx_list_coordinate_candidates(layer->handle, &candidates);
  char cause[1024];
  if (candidates.bytes.count)
    snprintf(cause, sizeof cause,
             " has no geometry, and its coordinates are in doubt (they may be among %.500s); name two columns "
             "with " GX_OPTION("%sxy") ", longitude or easting first", gx_text_string(&candidates),
                               layer->dataset.option);
  else
    snprintf(cause, sizeof cause,
             " has no geometry, and no columns such as lon and lat, x and y, or easting and northing; name them "
             "with " GX_OPTION("%sxy"), layer->dataset.option);
  gx_text_free(&candidates);
  return gx_refuse_with_fields(context, layer, cause);
}

/* SQLite takes a quoted name that it does not know for text, so a misspelt one would match nothing, in silence. */
static geox_status check_quoted_names(gx_context *context, const gx_in_layer *layer, const char *where) {
  if (gx_contains_in_any_case(where, "select")) return GEOX_OK; /* it may name other tables' columns */
  for (const char *open = strpbrk(where, "'\""), *close; open && (close = strchr(open + 1, *open));
       open = strpbrk(close + 1, "'\"")) {
    char name[256];
    snprintf(name, sizeof name, "%.*s", (int)(close - open - 1), open + 1);
    const bool is_column = *open == '"' && close[1] != '.' && close[1] != '"' && (open == where || open[-1] != '"');
    int index = 0;
    if (is_column && !EQUAL(name, OGR_L_GetFIDColumn(layer->handle)) &&
        !EQUAL(name, OGR_L_GetGeometryColumn(layer->handle)))
      GX_TRY(gx_layer_find_field(context, layer, name, &index));
  }
  return GEOX_OK;
}

geox_status gx_layer_filter(gx_context *context, gx_in_layer *layer, const char *where) {
  const gx_read_quirks *quirks = &layer->dataset.format->read;
  if (where && (quirks->is_text_table || quirks->is_sheet || layer->audit.is_by_place))
    GX_TRY(gx_number_filter_create(context, layer, where));
  if (layer->number_filter) return GEOX_OK;
  if (where && quirks->misreads_names) GX_TRY(check_quoted_names(context, layer, where));
  gx_forget_gdal(context);
  const bool accepted = OGR_L_SetAttributeFilter(layer->handle, where) == OGRERR_NONE;
  /* Databases see the filter only when the first feature is asked for. */
  if (where && accepted && *OGR_L_GetFIDColumn(layer->handle)) OGR_F_Destroy(OGR_L_GetNextFeature(layer->handle));
  if (accepted && !gx_gdal_failed(context))
    return quirks->keep_order ? quirks->keep_order(context, layer, where) : GEOX_OK;
  return gx_refuse_with_fields(
      context, layer,
      CPLSPrintf(": cannot apply " GX_OPTION("%swhere") ": %.1000s", layer->dataset.option, gx_gdal_cause(context)));
}
