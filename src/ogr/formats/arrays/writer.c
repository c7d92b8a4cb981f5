/* Gathering an output's records into columns, for the job's receiver. */
#include "ogr/formats/arrays/arrays.h"
#include "ogr/text/timestamps.h"

#include <errno.h>
#include <ogr_srs_api.h>

/* Enough that a receiver's cost for each call does not count. */
enum { BLOCK_ROWS = 1 << 16, RECENT_TEXTS = 16 };

typedef union {
  int64_t integer;
  double real;
} number;

typedef struct {
  OGRFieldType type;
  GX_ARRAY(number) numbers;
  GX_ARRAY(int64_t) indexes;
  gx_text texts;
  int64_t text_count;
  struct {
    const char *text;
    int64_t index;
  } recent[RECENT_TEXTS]; /* by address: most rows repeat a kind, or a feature's attributes */
} gathered;

typedef struct {
  const gx_settings *settings;
  geox_table table;
  geox_column *columns;
  gathered *cells;
  GX_ARRAY(double) coordinates;
  GX_ARRAY(int64_t) starts, wkb_starts;
  gx_text wkb; /* of multi-lines, which then have no points */
} writer;

static bool accepts(GDALDatasetH dataset, const char *const *dataset_options, char ***options, char ***own) {
  (void)dataset_options;
  (void)options;
  (void)own;
  return strcmp(GDALGetDescription(dataset), GEOX_TO_CALLER) == 0;
}

static geox_column_type column_type(OGRFieldDefnH field) {
  const OGRFieldType type = OGR_Fld_GetType(field);
  if (type == OFTInteger || type == OFTInteger64)
    return OGR_Fld_GetSubType(field) == OFSTBoolean ? GEOX_COLUMN_BOOLEAN : GEOX_COLUMN_INTEGER;
  return type == OFTReal ? GEOX_COLUMN_REAL : type == OFTString ? GEOX_COLUMN_TEXT : GEOX_COLUMN_TIME;
}

static bool start(GDALDatasetH dataset, OGRLayerH layer, char **own, const gx_settings *settings, void **state) {
  (void)dataset;
  (void)own;
  OGRFeatureDefnH definition = OGR_L_GetLayerDefn(layer);
  const size_t count = (size_t)OGR_FD_GetFieldCount(definition);
  writer *out = *state = calloc(1, sizeof *out);
  if (!out || !(out->columns = calloc(count, sizeof *out->columns)) ||
      !(out->cells = calloc(count, sizeof *out->cells)) || !GX_PUSH(out->starts, 0) || !GX_PUSH(out->wkb_starts, 0))
    return gx_report_no_memory();
  char *crs = NULL;
  if (OGR_L_GetSpatialRef(layer))
    OSRExportToWktEx(OGR_L_GetSpatialRef(layer), &crs, (const char *const[]){"FORMAT=WKT2_2019", NULL});
  const OGRwkbGeometryType type = OGR_L_GetGeomType(layer);
  out->settings = settings;
  out->table = (geox_table){OGR_L_GetName(layer),       crs,
                            .columns = out->columns,    .column_count = count,
                            .has_z = OGR_GT_HasZ(type), .has_m = OGR_GT_HasM(type)};
  for (size_t i = 0; i < count; i++) {
    OGRFieldDefnH field = OGR_FD_GetFieldDefn(definition, (int)i);
    out->columns[i] = (geox_column){.name = OGR_Fld_GetNameRef(field), .type = column_type(field)};
    out->cells[i].type = OGR_Fld_GetType(field);
  }
  return true;
}

static bool deliver(void *state) {
  writer *out = state;
  for (size_t i = 0; i < out->table.column_count; i++) {
    gathered *cells = &out->cells[i];
    if (cells->texts.failed) return gx_report_no_memory();
    const bool is_text = cells->type == OFTString;
    out->columns[i].values = is_text ? (const void *)cells->texts.bytes.at : cells->numbers.at;
    out->columns[i].bytes = is_text ? cells->texts.bytes.count : cells->numbers.count * sizeof *cells->numbers.at;
    out->columns[i].indexes = cells->indexes.at;
    cells->numbers.count = cells->indexes.count = cells->texts.bytes.count = 0;
    cells->text_count = 0;
    memset(cells->recent, 0, sizeof cells->recent);
  }
  out->table.count = out->starts.count - 1;
  out->table.starts = out->starts.at;
  out->table.coordinates = out->coordinates.at;
  out->table.wkb = out->wkb.bytes.count ? (const unsigned char *)out->wkb.bytes.at : NULL;
  out->table.wkb_starts = out->table.wkb ? out->wkb_starts.at : NULL;
  out->coordinates.count = out->wkb.bytes.count = 0;
  out->starts.count = out->wkb_starts.count = 1;
  const bool is_taken = out->settings->receive(&out->table, out->settings->user);
  errno = 0; /* which would be taken for the disk's */
  if (!is_taken) CPLError(CE_Failure, CPLE_AppDefined, "the caller did not take its features");
  return is_taken;
}

static int64_t index_of_text(gathered *cells, const gx_cell *cell) {
  const size_t slot = (uintptr_t)cell->text * 0x9E3779B97F4A7C15U >> 60;
  if (cells->recent[slot].text != cell->text || cell->own_text.bytes.count) {
    gx_text_add_bytes(&cells->texts, cell->text, strlen(cell->text) + 1);
    cells->recent[slot].text = cell->text;
    cells->recent[slot].index = cells->text_count++;
  }
  return cells->recent[slot].index;
}

static bool add_cell(gathered *cells, geox_column *column, const gx_cell *cell) {
  const bool is_null = cell->type == GX_NULL_CELL;
  if (column->type == GEOX_COLUMN_TEXT) return GX_PUSH(cells->indexes, is_null ? -1 : index_of_text(cells, cell));
  if (!GX_RESERVE(cells->numbers, 1)) return false;
  const size_t place = cells->numbers.count++;
  if (column->type < GEOX_COLUMN_REAL) {
    cells->numbers.at[place].integer = is_null ? 0 : cell->integer;
    return GX_PUSH(cells->indexes, is_null ? -1 : (int64_t)place);
  }
  cells->numbers.at[place].real = is_null                     ? NAN
                                  : cell->type == GX_RAW_CELL ? gx_timestamp_seconds(cells->type, cell->raw)
                                                              : cell->real;
  if (cell->type == GX_RAW_CELL && cells->type == OFTDateTime && cell->raw->Date.TZFlag > 1)
    column->type = GEOX_COLUMN_UTC;
  return true;
}

static bool add_shape(writer *out, const gx_record *record) {
  const int64_t start = out->starts.at[out->starts.count - 1];
  if (!record->is_multi)
    return GX_APPEND(out->coordinates, record->coordinates.at, record->coordinates.count) &&
           GX_PUSH(out->starts, start + (int64_t)gx_record_point_count(record));
  gx_record_add_wkb(record, &out->wkb);
  return !out->wkb.failed && GX_PUSH(out->wkb_starts, (int64_t)out->wkb.bytes.count) && GX_PUSH(out->starts, start);
}

static bool write_record(void *state, const gx_record *record) {
  writer *out = state;
  bool is_added = add_shape(out, record);
  for (size_t i = 0; is_added && i < record->cells.count; i++)
    is_added = add_cell(&out->cells[i], &out->columns[i], &record->cells.at[i]);
  return is_added ? out->starts.count <= BLOCK_ROWS || deliver(out) : gx_report_no_memory();
}

static void free_writer(void *state) {
  writer *out = state;
  for (size_t i = 0; i < out->table.column_count; i++) {
    free(out->cells[i].numbers.at);
    free(out->cells[i].indexes.at);
    gx_text_free(&out->cells[i].texts);
  }
  CPLFree((void *)out->table.crs);
  free(out->columns);
  free(out->cells);
  free(out->coordinates.at);
  free(out->starts.at);
  free(out->wkb_starts.at);
  gx_text_free(&out->wkb);
  free(out);
}

const gx_bulk_writer gx_array_writer = {accepts, start, write_record, deliver, free_writer};
