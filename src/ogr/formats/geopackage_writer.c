/* Filling a GeoPackage's table by prepared statements of many rows each, with the bytes that GDAL would write. */
#include "ogr/formats/geopackage.h"
#include "ogr/formats/geopackage_rtree.h"

#include <math.h>

/* Longer statements are no faster. */
enum { MAX_ROWS = 32 };
/* Of a geometry's header: its byte order, and which envelope it has. */
enum { OWN_ORDER = CPL_IS_LSB, FLAT_ENVELOPE = 2, SOLID_ENVELOPE = 4 };

/* One that waits to be bound. */
typedef struct {
  int type;  /* SQLite's */
  int bytes; /* of what is among the writer's own; else -1 */
  union {
    int64_t integer;
    double real;
    const char *text;
    size_t offset;
  };
} value;

typedef struct {
  sqlite3 *database;
  OGRLayerH layer;
  int32_t srs_id;
  gx_text insert, bytes, count_trigger;
  sqlite3_stmt *full;
  size_t columns, rows; /* of that statement */
  GX_ARRAY(value) values;
  int64_t count;
  OGREnvelope extent;
  bool has_rtree;
  gx_rtree rtree;
} writer;

/* Left to itself, GDAL would build the index row by row and outside the transaction, even after undoing that. */
static bool accepts(GDALDatasetH dataset, char ***options, char ***own) {
  if (!gx_sqlite_of(dataset) || CSLFetchNameValue(*options, "DATETIME_PRECISION")) return false;
  *own = CSLDuplicate(*options);
  *options = CSLSetNameValue(*options, "SPATIAL_INDEX", "NO");
  return true;
}

/* GDAL counts rows by a trigger, which is set aside meanwhile. */
static bool suspend_counting(writer *out) {
  const char *name = OGR_L_GetName(out->layer);
  sqlite3_stmt *query = gx_sqlite_prepare(
      out->database, "SELECT sql FROM sqlite_master WHERE name = 'trigger_insert_feature_count_%q'", name);
  if (query && sqlite3_step(query) == SQLITE_ROW)
    gx_text_add(&out->count_trigger, (const char *)sqlite3_column_text(query, 0));
  sqlite3_finalize(query);
  return query && gx_sqlite_run(out->database, "DROP TRIGGER IF EXISTS \"trigger_insert_feature_count_%w\"", name);
}

static bool start(GDALDatasetH dataset, OGRLayerH layer, char **own, void **state) {
  writer *out = *state = calloc(1, sizeof *out);
  if (!out) return gx_report_no_memory();
  *out = (writer){.database = gx_sqlite_of(dataset),
                  .layer = layer,
                  .extent = {INFINITY, -INFINITY, INFINITY, -INFINITY},
                  .has_rtree = CSLFetchBoolean(own, "SPATIAL_INDEX", true)};
  if (OGR_L_SyncToDisk(layer) != OGRERR_NONE || (out->has_rtree && !gx_rtree_start(&out->rtree, dataset, layer)) ||
      !suspend_counting(out))
    return false;
  out->srs_id = (int32_t)gx_sqlite_number(gx_sqlite_prepare(
      out->database, "SELECT srs_id FROM gpkg_geometry_columns WHERE table_name = %Q", OGR_L_GetName(layer)));
  OGRFeatureDefnH definition = OGR_L_GetLayerDefn(layer);
  /* A statement that may fail alone keeps a journal of its own; one that fails here ends the run. */
  gx_text_add(&out->insert, "INSERT OR FAIL INTO ");
  gx_text_add_quoted(&out->insert, OGR_L_GetName(layer), '"');
  gx_text_add(&out->insert, "(");
  for (int i = 0; i < OGR_FD_GetFieldCount(definition); i++) {
    gx_text_add_quoted(&out->insert, OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(definition, i)), '"');
    gx_text_add(&out->insert, ",");
  }
  gx_text_add_quoted(&out->insert, OGR_L_GetGeometryColumn(layer), '"');
  gx_text_add(&out->insert, ")");
  out->columns = (size_t)OGR_FD_GetFieldCount(definition) + 1;
  out->rows = (size_t)sqlite3_limit(out->database, SQLITE_LIMIT_VARIABLE_NUMBER, -1) / out->columns;
  out->rows = out->rows < 1 ? 1 : out->rows > MAX_ROWS ? MAX_ROWS : out->rows;
  if (out->insert.failed || out->count_trigger.failed || !GX_RESERVE(out->values, out->rows * out->columns))
    return gx_report_no_memory();
  return (out->full = gx_sqlite_prepare_rows(out->database, gx_text_string(&out->insert), out->columns, out->rows));
}

static bool insert_rows(writer *out, sqlite3_stmt *statement) {
  if (out->bytes.failed) return gx_report_no_memory();
  for (int i = 0; statement && i < (int)out->values.count; i++) {
    const value *next = &out->values.at[i];
    if (next->type == SQLITE_FLOAT)
      sqlite3_bind_double(statement, i + 1, next->real);
    else if (next->type == SQLITE_INTEGER)
      sqlite3_bind_int64(statement, i + 1, next->integer);
    else if (next->type == SQLITE_TEXT)
      sqlite3_bind_text(statement, i + 1, next->bytes < 0 ? next->text : out->bytes.bytes.at + next->offset,
                        next->bytes, SQLITE_STATIC);
    else if (next->type == SQLITE_BLOB)
      sqlite3_bind_blob(statement, i + 1, out->bytes.bytes.at + next->offset, next->bytes, SQLITE_STATIC);
    else
      sqlite3_bind_null(statement, i + 1);
  }
  out->values.count = 0;
  gx_text_clear(&out->bytes);
  return gx_sqlite_step(statement);
}

static void add_bytes(writer *out, const void *bytes, size_t count) { gx_text_add_bytes(&out->bytes, bytes, count); }

/* For what has been added to the writer's bytes since `offset`. */
static value own_value(const writer *out, int type, size_t offset) {
  return (value){type, (int)(out->bytes.bytes.count - offset), .offset = offset};
}

/* A date-time always has its milliseconds. */
static value raw_value(writer *out, OGRFieldType type, const OGRField *raw) {
  const size_t offset = out->bytes.bytes.count;
  if (type == OFTBinary) {
    add_bytes(out, raw->Binary.paData, (size_t)raw->Binary.nCount);
    return own_value(out, SQLITE_BLOB, offset);
  }
  gx_text_add_moment(&out->bytes, OFTDate, raw);
  if (type == OFTDateTime) {
    gx_text_format(&out->bytes, "T%02d:%02d:%06.3f", raw->Date.Hour, raw->Date.Minute, raw->Date.Second);
    gx_text_add_zone(&out->bytes, raw);
  }
  return own_value(out, SQLITE_TEXT, offset);
}

static value value_of(writer *out, const gx_cell *cell, int index) {
  if (cell->type == GX_REAL_CELL) return (value){SQLITE_FLOAT, -1, .real = cell->real};
  if (cell->type == GX_INTEGER_CELL) return (value){SQLITE_INTEGER, -1, .integer = cell->integer};
  if (cell->type == GX_NULL_CELL) return (value){.type = SQLITE_NULL};
  if (cell->type == GX_RAW_CELL)
    return raw_value(out, OGR_Fld_GetType(OGR_FD_GetFieldDefn(OGR_L_GetLayerDefn(out->layer), index)), cell->raw);
  if (!cell->own_text.bytes.count) return (value){SQLITE_TEXT, -1, .text = cell->text};
  const size_t offset = out->bytes.bytes.count;
  gx_text_add(&out->bytes, cell->text);
  return own_value(out, SQLITE_TEXT, offset);
}

static value geometry_of(writer *out, const gx_record *record, const OGREnvelope *box) {
  const size_t offset = out->bytes.bytes.count, dimensions = gx_record_dimensions(record);
  const bool is_line = record->type != wkbPoint,
             has_z = record->type == wkbLineString25D || record->type == wkbLineStringZM;
  const struct {
    char start[4];
    int32_t srs_id;
  } header = {{'G', 'P', 0, OWN_ORDER | (!is_line ? 0 : has_z ? SOLID_ENVELOPE : FLAT_ENVELOPE)}, out->srs_id};
  double envelope[] = {box->MinX, box->MaxX, box->MinY, box->MaxY, NAN, NAN};
  for (size_t i = 2; has_z && i < record->coordinates.count; i += dimensions) {
    envelope[4] = fmin(envelope[4], record->coordinates.at[i]);
    envelope[5] = fmax(envelope[5], record->coordinates.at[i]);
  }
  const uint32_t words[] = {record->type == wkbLineString25D ? 1002 : record->type,
                            (uint32_t)(record->coordinates.count / dimensions)};
  add_bytes(out, &header, sizeof header);
  if (is_line) add_bytes(out, envelope, (has_z ? 6 : 4) * sizeof *envelope);
  add_bytes(out, &(char){OWN_ORDER}, 1);
  add_bytes(out, words, (1 + is_line) * sizeof *words);
  add_bytes(out, record->coordinates.at, record->coordinates.count * sizeof *record->coordinates.at);
  return own_value(out, SQLITE_BLOB, offset);
}

static bool write_record(void *state, const gx_record *record) {
  writer *out = state;
  const OGREnvelope box = gx_record_envelope(record);
  gx_envelope_extend(&out->extent, &box);
  for (size_t i = 0; i < record->cells.count; i++)
    out->values.at[out->values.count++] = value_of(out, &record->cells.at[i], (int)i);
  out->values.at[out->values.count++] = geometry_of(out, record, &box);
  out->count++;
  return (!out->has_rtree || gx_rtree_add(&out->rtree, out->count, &box)) &&
         (out->values.count < out->rows * out->columns || insert_rows(out, out->full));
}

static bool record_extent(const writer *out) {
  sqlite3_stmt *update = gx_sqlite_prepare(
      out->database, "UPDATE gpkg_contents SET min_x = ?, max_x = ?, min_y = ?, max_y = ? WHERE table_name = %Q",
      OGR_L_GetName(out->layer));
  const double bounds[] = {out->extent.MinX, out->extent.MaxX, out->extent.MinY, out->extent.MaxY};
  for (int i = 0; update && out->count && i < 4; i++) sqlite3_bind_double(update, i + 1, bounds[i]);
  const bool has_run = gx_sqlite_step(update);
  sqlite3_finalize(update);
  return has_run;
}

static bool finish(void *state) {
  writer *out = state;
  if (out->values.count) {
    sqlite3_finalize(out->full);
    out->full = gx_sqlite_prepare_rows(out->database, gx_text_string(&out->insert), out->columns,
                                       out->values.count / out->columns);
    if (!insert_rows(out, out->full)) return false;
  }
  const bool is_counted = sqlite3_table_column_metadata(out->database, NULL, "gpkg_ogr_contents", NULL, NULL, NULL,
                                                        NULL, NULL, NULL) == SQLITE_OK;
  return record_extent(out) && (!out->has_rtree || gx_rtree_finish(&out->rtree)) &&
         (!out->count_trigger.bytes.count || gx_sqlite_run(out->database, "%s", gx_text_string(&out->count_trigger))) &&
         (!is_counted ||
          gx_sqlite_run(out->database, "UPDATE gpkg_ogr_contents SET feature_count = %lld WHERE table_name = %Q",
                        (long long)out->count, OGR_L_GetName(out->layer)));
}

static void free_writer(void *state) {
  writer *out = state;
  sqlite3_finalize(out->full);
  gx_rtree_free(&out->rtree);
  gx_text_free(&out->insert);
  gx_text_free(&out->bytes);
  gx_text_free(&out->count_trigger);
  free(out->values.at);
  free(out);
}

const gx_bulk_writer gx_geopackage_writer = {accepts, start, write_record, finish, free_writer};
