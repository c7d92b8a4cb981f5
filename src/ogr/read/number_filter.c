#include "ogr/read/number_filter.h"

#include "ogr/formats/format.h"
#include "ogr/read/filter_columns.h"
#include "ogr/text/sql_words.h"
#include "ogr/tracks/number_column.h"
#include "system/libc.h"

#include <math.h>

/* What a pass has found in a column that is compared as numbers. */
typedef struct {
  gx_number_column numbers;
  int64_t misfits, misfit_row; /* cells that are no numbers, and the first one's row */
  int64_t rounded_row;         /* the first whose number has lost digits that the filter needs */
} column_cells;

struct gx_number_filter {
  GX_ARRAY(gx_filter_column) fields; /* that it names */
  column_cells *cells;               /* for each */
  GDALDatasetH memory;
  OGRLayerH layer; /* has those fields, and the row in hand */
  OGRFeatureH row;
  int64_t first_row;          /* of the table, which may hold units */
  bool has_fid, has_geometry; /* the filter names these special fields */
};

static void drop_layer(gx_number_filter *filter) {
  OGR_F_Destroy(filter->row);
  if (filter->memory) GDALClose(filter->memory);
  filter->row = NULL;
  filter->memory = NULL;
}

void gx_number_filter_free(gx_number_filter *filter) {
  if (!filter) return;
  drop_layer(filter);
  free(filter->fields.at);
  free(filter->cells);
  free(filter);
}

static void add_field(OGRLayerH layer, const char *name, OGRFieldType type) {
  OGRFieldDefnH field = OGR_Fld_Create(name, type);
  OGR_L_CreateField(layer, field, TRUE);
  OGR_Fld_Destroy(field);
}

/* Whether GDAL accepts the filter with the fields typed as they now are. */
static bool compiles(gx_number_filter *filter, OGRFeatureDefnH table, const char *where) {
  drop_layer(filter);
  filter->memory = GDALCreate(GDALGetDriverByName(GX_MEMORY_DRIVER), "", 0, 0, 0, GDT_Unknown, NULL);
  filter->layer =
      filter->memory ? GDALDatasetCreateLayer(filter->memory, OGR_FD_GetName(table), NULL, wkbUnknown, NULL) : NULL;
  if (!filter->layer) return false;
  for (size_t i = 0; i < filter->fields.count; i++) {
    const gx_filter_column *column = &filter->fields.at[i];
    OGRFieldDefnH field = OGR_FD_GetFieldDefn(table, column->field);
    const OGRFieldType number_type = column->is_whole ? OFTInteger64 : OFTReal;
    add_field(filter->layer, OGR_Fld_GetNameRef(field), column->is_number ? number_type : OGR_Fld_GetType(field));
  }
  if (filter->has_fid) add_field(filter->layer, "FID", OFTInteger64);
  filter->row = OGR_F_Create(OGR_L_GetLayerDefn(filter->layer));
  CPLPushErrorHandler(CPLQuietErrorHandler);
  const bool is_valid = OGR_L_SetAttributeFilter(filter->layer, where) == OGRERR_NONE;
  CPLPopErrorHandler();
  return is_valid;
}

static size_t count_bits(unsigned bits) { return bits ? (bits & 1) + count_bits(bits >> 1) : 0; }

/* Makes numbers of as few more fields as will do, so that id = '007' still compares texts. */
static bool type_the_rest(gx_number_filter *filter, OGRFeatureDefnH table, const char *where) {
  enum { MAX_OPEN_FIELDS = 12 }; /* each choice among them is tried */
  gx_filter_column *open[MAX_OPEN_FIELDS];
  size_t count = 0;
  for (size_t i = 0; i < filter->fields.count && count < MAX_OPEN_FIELDS; i++)
    if (filter->fields.at[i].is_text && !filter->fields.at[i].is_number) open[count++] = &filter->fields.at[i];
  for (size_t numbers = 0; numbers <= count; numbers++)
    for (unsigned choice = 0; choice < 1U << count; choice++) {
      if (count_bits(choice) != numbers) continue;
      for (size_t i = 0; i < count; i++) open[i]->is_number = choice >> i & 1;
      if (compiles(filter, table, where)) return true;
    }
  return false;
}

/* False if out of memory. */
static bool find_fields(gx_number_filter *filter, OGRFeatureDefnH table, const char *where, bool takes_all) {
  for (int i = 0; i < OGR_FD_GetFieldCount(table); i++) {
    OGRFieldDefnH field = OGR_FD_GetFieldDefn(table, i);
    const gx_filter_column column = {.field = i, .is_text = OGR_Fld_GetType(field) == OFTString};
    if ((takes_all || gx_sql_names(where, OGR_Fld_GetNameRef(field))) && !GX_PUSH(filter->fields, column)) return false;
  }
  filter->has_fid = gx_sql_names(where, "FID") && OGR_FD_GetFieldIndex(table, "FID") < 0;
  filter->has_geometry = gx_contains_in_any_case(where, "OGR_GEOM");
  filter->cells = calloc(filter->fields.count + 1, sizeof *filter->cells);
  return filter->cells;
}

/* A sheet's ids count its title and header too. */
static int64_t first_row_of(OGRLayerH layer) {
  OGR_L_ResetReading(layer);
  OGRFeatureH first = OGR_L_GetNextFeature(layer);
  const int64_t id = first ? OGR_F_GetFID(first) : 1;
  OGR_F_Destroy(first);
  return id;
}

static geox_status choose_types(gx_context *context, gx_in_layer *layer, gx_number_filter *filter, const char *where) {
  OGRFeatureDefnH table = OGR_L_GetLayerDefn(layer->handle);
  if (!find_fields(filter, table, where, layer->audit.is_by_place)) return GX_OUT_OF_MEMORY(context);
  const bool is_valid_for_texts = compiles(filter, table, where);
  if (layer->audit.is_by_place) {
    layer->number_filter = is_valid_for_texts ? filter : NULL;
    return GEOX_OK;
  }
  if (!gx_type_filter_columns(layer, where, filter->fields.at, filter->fields.count)) return GX_OUT_OF_MEMORY(context);
  filter->first_row = layer->dataset.format->read.is_sheet ? first_row_of(layer->handle) : 1;
  bool is_needed = !is_valid_for_texts;
  for (size_t i = 0; i < filter->fields.count; i++) is_needed |= filter->fields.at[i].is_number;
  /* GDAL's own filter would hide the blank rows among points, which their ids do not count. */
  const bool needs_all_rows =
      layer->dataset.format->read.is_text_table && (layer->holds_points || gx_is_tracks(layer->dataset.options));
  if ((is_needed || needs_all_rows) && type_the_rest(filter, table, where)) layer->number_filter = filter;
  if (layer->number_filter || !is_needed || !is_valid_for_texts) return GEOX_OK;
  return GX_REFUSE(
      context, GEOX_ERROR_DATA,
      "%s: " GX_OPTION("%swhere") " uses a column both as a number and as text; write CAST(NAME AS float) where it is a number",
          layer->name, layer->dataset.option);
}

geox_status gx_number_filter_create(gx_context *context, gx_in_layer *layer, const char *where) {
  gx_number_filter *filter = calloc(1, sizeof *filter);
  const geox_status status = filter ? choose_types(context, layer, filter, where) : GX_OUT_OF_MEMORY(context);
  if (layer->number_filter != filter) gx_number_filter_free(filter);
  return status;
}

static void copy_number(gx_number_filter *filter, OGRFeatureH from, int place) {
  const gx_filter_column *column = &filter->fields.at[place];
  column_cells *cells = &filter->cells[place];
  OGRFeatureH to = filter->row;
  const char *text = OGR_F_GetFieldAsString(from, column->field);
  const int64_t row = OGR_F_GetFID(from);
  double number = NAN;
  int64_t whole = 0;
  if (!gx_read_column_number(&cells->numbers, text, &number) && row > filter->first_row && !cells->misfits++)
    cells->misfit_row = row;
  if (column->meets_long_number && !column->is_whole && !cells->rounded_row && gx_is_long_number(text))
    cells->rounded_row = row;
  if (isnan(number))
    OGR_F_SetFieldNull(to, place);
  else if (column->is_whole && gx_read_whole_number(text, &whole))
    OGR_F_SetFieldInteger64(to, place, whole);
  else
    OGR_F_SetFieldDouble(to, place, number);
}

static void copy_value(gx_number_filter *filter, OGRFeatureH from, int place) {
  const gx_filter_column *column = &filter->fields.at[place];
  if (column->is_number)
    copy_number(filter, from, place);
  else if (OGR_F_IsFieldSetAndNotNull(from, column->field))
    OGR_F_SetFieldRaw(filter->row, place, OGR_F_GetRawFieldRef(from, column->field));
  else
    OGR_F_SetFieldNull(filter->row, place);
}

bool gx_number_filter_passes(gx_number_filter *filter, OGRFeatureH row) {
  const int count = (int)filter->fields.count;
  for (int i = 0; i < count; i++) copy_value(filter, row, i);
  if (filter->has_fid) OGR_F_SetFieldInteger64(filter->row, count, OGR_F_GetFID(row));
  if (filter->has_geometry) OGR_F_SetGeometry(filter->row, OGR_F_GetGeometryRef(row));
  OGR_F_SetFID(filter->row, 0);
  if (OGR_L_SetFeature(filter->layer, filter->row) != OGRERR_NONE) return gx_report_no_memory();
  OGR_L_ResetReading(filter->layer);
  OGRFeatureH passed = OGR_L_GetNextFeature(filter->layer);
  const bool passes = passed;
  OGR_F_Destroy(passed);
  return passes;
}

geox_status gx_number_filter_finish(gx_context *context, const gx_in_layer *layer) {
  gx_number_filter *filter = layer->number_filter;
  for (size_t i = 0; i < filter->fields.count; i++) {
    column_cells *cells = &filter->cells[i];
    const char *name = gx_field_name(layer->handle, filter->fields.at[i].field);
    if (cells->rounded_row)
      return GX_REFUSE(
          context, GEOX_ERROR_DATA,
          "%s, row %" PRId64 ": " GX_OPTION("%swhere") " would round the number in '%.100s', since not all of that column's are whole numbers of 64 "
                         "bits; to compare it as text, put the filter's number in single quotes",
              layer->name, cells->rounded_row, layer->dataset.option, name);
    for (gx_mark mark = 0; mark < GX_MARKS; mark++)
      if (gx_meaning_of_mark(&cells->numbers, 1, &cells->numbers, mark) != GX_SURELY_DECIMALS)
        return GX_REFUSE(context, GEOX_ERROR_DATA,
                         "%s: in '%.100s', which " GX_OPTION("%swhere") " compares, the %s in '%s' could mark thousands or decimals; write the column "
                                        "with a decimal point, and no mark for thousands",
                             layer->name, name, layer->dataset.option, mark == GX_COMMA_MARK ? "comma" : "point",
                             cells->numbers.doubtful[mark]);
    if (cells->misfits)
      gx_warn(context, GX_WARN_NOT_A_NUMBER,
              "%s: " GX_OPTION("%swhere") " takes for null the cells of '%.100s' that are no numbers: %" PRId64
                                          ", from row %" PRId64,
                               layer->name, layer->dataset.option, name, cells->misfits, cells->misfit_row);
    cells->misfits = 0;
  }
  return GEOX_OK;
}
