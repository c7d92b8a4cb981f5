/* XLSX and ODS. */
#include "ogr/formats/coordinate_columns.h"
#include "ogr/formats/format.h"

/* What a spreadsheet program opens, less the header. GDAL would write more. */
enum { SHEET_ROWS = (1 << 20) - 1 };

/* In ODS text has its own type, but GDAL writes any with this prefix as a formula. */
static bool is_ods_formula(const char *text) { return STARTS_WITH(text, "of:="); }

/* A header is looked for in this many rows. */
enum { TOP_ROWS = 50 };

static char **cells_of(OGRFeatureH row) {
  char **cells = NULL;
  for (int i = 0; i < OGR_F_GetFieldCount(row); i++) cells = CSLAddString(cells, OGR_F_GetFieldAsString(row, i));
  return cells;
}

static void copy_below_header(gx_in_layer *layer, char **names) {
  layer->stand_in = GDALCreate(GDALGetDriverByName(GX_MEMORY_DRIVER), "", 0, 0, 0, GDT_Unknown, NULL);
  OGRLayerH copy = GDALDatasetCreateLayer(layer->stand_in, OGR_L_GetName(layer->handle), NULL, wkbNone, NULL);
  for (char **name = names; *name; name++) {
    OGRFieldDefnH field = OGR_Fld_Create(*name, OFTString);
    OGR_L_CreateField(copy, field, TRUE);
    OGR_Fld_Destroy(field);
  }
  for (OGRFeatureH row; (row = OGR_L_GetNextFeature(layer->handle)); OGR_F_Destroy(row)) {
    OGRFeatureH copied = OGR_F_Create(OGR_L_GetLayerDefn(copy));
    for (int i = 0; names[i]; i++)
      if (OGR_F_IsFieldSetAndNotNull(row, i)) OGR_F_SetFieldString(copied, i, OGR_F_GetFieldAsString(row, i));
    OGR_F_SetFID(copied, OGR_F_GetFID(row));
    if (OGR_L_CreateFeature(copy, copied) != OGRERR_NONE) gx_report_no_memory();
    OGR_F_Destroy(copied);
  }
  layer->handle = copy;
}

static bool has_header(const gx_in_layer *layer) {
  const gx_input_settings *options = layer->dataset.options;
  if (options->xy) return gx_has_xy_field(options, layer->handle);
  /* A title such as "Ship position" leaves GDAL to name the second column. */
  const bool is_title = OGR_FD_GetFieldIndex(OGR_L_GetLayerDefn(layer->handle), "Field2") >= 0;
  return gx_find_coordinate_fields(layer->handle, &(int){0}, &(int){0}) ||
         (!is_title && gx_find_position_field(layer->handle, &(int){0}, &(gx_coordinate_role){0}));
}

/* GDAL takes only the first row for a header, and only if the second has a number. */
static geox_status choose(gx_context *context, gx_in_layer *layer) {
  (void)context;
  int x = 0, y = 0;
  const gx_input_settings *options = layer->dataset.options;
  if (has_header(layer)) return GEOX_OK;
  OGR_L_ResetReading(layer->handle);
  OGRFeatureH row = NULL;
  for (int i = 0; i < TOP_ROWS && !layer->stand_in && (row = OGR_L_GetNextFeature(layer->handle)); i++) {
    char **cells = cells_of(row);
    OGR_F_Destroy(row);
    if (options->xy ? gx_has_xy_column(options, cells) : gx_find_coordinates(cells, &x, &y))
      copy_below_header(layer, cells);
    CSLDestroy(cells);
  }
  return GEOX_OK;
}

/* A cell has no time zone, and its number is a finite double, of which spreadsheet programs keep 15 digits. */
static bool cell_holds(const gx_column_survey *values) {
  static const int64_t GREATEST_INTEGER = 999999999999999;
  return !values->zone && !values->has_nan && !values->has_infinity && values->least >= -GREATEST_INTEGER &&
         values->greatest <= GREATEST_INTEGER;
}

/* Excel's days start in 1900, and include a 29 February that GDAL's do not. */
static bool xlsx_holds(OGRFieldType type, const gx_column_survey *values) {
  (void)type;
  return cell_holds(values) && !values->is_before_march_1900;
}

/* GDAL writes reals to 16 decimals, and a time of day in whole seconds. */
static bool ods_holds(OGRFieldType type, const gx_column_survey *values) {
  return cell_holds(values) && !values->has_tiny_real && !(type == OFTTime && values->has_milliseconds);
}

#define WRITE_QUIRKS .max_rows = SHEET_ROWS, .writes_on_closing = true, .drops_control_characters = true

const gx_format gx_xlsx = {"XLSX", .read = {.choose = choose, .is_sheet = true},
                           .write = {WRITE_QUIRKS, .holds = xlsx_holds}};
const gx_format gx_ods = {
    "ODS", .read = {.choose = choose, .is_sheet = true},
    .write = {WRITE_QUIRKS, .real_step = 1e-16, .holds = ods_holds, .is_formula = is_ods_formula}};
