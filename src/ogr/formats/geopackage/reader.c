/* Reading a GeoPackage's table of lines straight from SQLite. */
#include "ogr/formats/direct.h"
#include "ogr/formats/geopackage/geopackage.h"
#include "ogr/formats/geopackage/nearby.h"

/* Of a geometry's header: its size without an envelope, and its flags. */
enum { HEADER = 8, FLAGS_AT = 3, EMPTY_OR_EXTENDED = 0x30 };
enum { FID, GEOMETRY, FIRST_FIELD };

typedef struct {
  gx_batch_request request;
  sqlite3_stmt *query;
  gx_nearby nearby;
  GX_ARRAY(OGRFieldType) types;
  bool lists_ids; /* of the features that may matter, for GDAL to read */
} scan;

static bool add_columns(scan *state, OGRLayerH layer, gx_text *sql) {
  for (size_t i = 0; i < state->request.field_count; i++) {
    OGRFieldDefnH field = OGR_FD_GetFieldDefn(OGR_L_GetLayerDefn(layer), state->request.fields[i]);
    const OGRFieldType type = OGR_Fld_GetType(field);
    if ((type != OFTString && type != OFTInteger && type != OFTInteger64 && type != OFTReal) ||
        !GX_PUSH(state->types, type))
      return false;
    gx_text_add(sql, ", ");
    gx_text_add_quoted(sql, OGR_Fld_GetNameRef(field), '"');
  }
  return !sql->failed;
}

/* Looking up each id is the faster way unless they have wide gaps. */
static char *sample_condition(sqlite3 *database, const gx_in_layer *layer, long long every) {
  const char *table = OGR_L_GetName(layer->handle), *id = OGR_L_GetFIDColumn(layer->handle);
  const long long first = gx_sqlite_number(gx_sqlite_prepare(database, "SELECT min(\"%w\") FROM \"%w\"", id, table));
  const long long last = gx_sqlite_number(gx_sqlite_prepare(database, "SELECT max(\"%w\") FROM \"%w\"", id, table));
  if (first < 0 || last / 4 > layer->audit.declared) return sqlite3_mprintf("\"%w\" %% %lld = 0", id, every);
  return sqlite3_mprintf("\"%w\" IN (WITH RECURSIVE ids(i) AS (SELECT 0 UNION ALL SELECT i + %lld FROM ids WHERE i < "
                         "%lld) SELECT i FROM ids)",
                         id, every, last);
}

/* What follows FROM, up to a condition that another may be joined to. A CROSS JOIN keeps the order of the ids. */
static char *source_of(scan *state, sqlite3 *database, const gx_in_layer *layer) {
  const char *table = OGR_L_GetName(layer->handle);
  const gx_batch_request *request = &state->request;
  if (request->every > 1)
    return sqlite3_mprintf("\"%w\" m WHERE (%z)", table, sample_condition(database, layer, request->every));
  if (!request->may_matter || !OGR_L_TestCapability(layer->handle, OLCFastSpatialFilter))
    return sqlite3_mprintf("\"%w\" m WHERE 1", table);
  if (!gx_nearby_open(&state->nearby, database, layer->handle, request)) return NULL;
  return sqlite3_mprintf("\"%w\" CROSS JOIN \"%w\" m ON m.\"%w\" = geox_0 WHERE 1", state->nearby.table.name, table,
                         OGR_L_GetFIDColumn(layer->handle));
}

static sqlite3_stmt *prepare(scan *state, sqlite3 *database, const gx_in_layer *layer, const char *columns) {
  const char *where = layer->dataset.options->where;
  char *source = source_of(state, database, layer);
  /* An index on a column would give its own order. The join with what is nearby needs no sorting. */
  const char *order = state->nearby.search ? "" : " ORDER BY 1";
  sqlite3_stmt *query =
      source ? gx_sqlite_prepare(database, "SELECT \"%w\", \"%w\"%s FROM %s AND (%s\n)%s",
                                 OGR_L_GetFIDColumn(layer->handle), OGR_L_GetGeometryColumn(layer->handle), columns,
                                 source, where ? where : "1", order)
             : NULL;
  sqlite3_free(source);
  return query;
}

static void close_scan(void *argument) {
  scan *state = argument;
  sqlite3_finalize(state->query);
  gx_nearby_close(&state->nearby);
  free(state->types.at);
  free(state);
}

static void *open_scan(const gx_in_layer *layer, const gx_batch_request *request) {
  /* These act on the connection, which is GDAL's own. */
  if (!gx_honours_options(layer->dataset.options->open_options,
                          "LIST_ALL_TABLES PRELUDE_STATEMENTS NOLOCK IMMUTABLE") ||
      !gx_honours_geopackage_settings())
    return NULL;
  sqlite3 *database =
      !layer->is_query && *OGR_L_GetFIDColumn(layer->handle) ? gx_sqlite_of(layer->dataset.handle) : NULL;
  if (!database || !gx_sqlite_number(gx_sqlite_prepare(
                       database, "SELECT count(*) FROM sqlite_master WHERE type = 'table' AND name = %Q",
                       OGR_L_GetName(layer->handle))))
    return NULL;
  scan *state = calloc(1, sizeof *state);
  if (!state) return NULL;
  state->request = *request;
  gx_text columns = {0};
  const OGRwkbGeometryType type = OGR_GT_Flatten(OGR_L_GetGeomType(layer->handle));
  const bool is_plain = layer->holds_points ? type == wkbPoint : type == wkbLineString || type == wkbMultiLineString;
  state->lists_ids = !is_plain || !add_columns(state, layer->handle, &columns);
  if (state->lists_ids) state->types.count = 0;
  if (!state->lists_ids || request->may_matter)
    state->query = prepare(state, database, layer, state->lists_ids ? "" : gx_text_string(&columns));
  gx_text_free(&columns);
  if (state->query) return state;
  close_scan(state);
  return NULL;
}

static bool add_geometry(gx_batch *batch, sqlite3_stmt *row) {
  static const size_t ENVELOPES[] = {0, 32, 48, 48, 64, SIZE_MAX / 2, SIZE_MAX / 2, SIZE_MAX / 2};
  sqlite3_value *value = sqlite3_column_value(row, GEOMETRY);
  const unsigned char *blob = sqlite3_value_type(value) == SQLITE_BLOB ? sqlite3_value_blob(value) : NULL;
  const size_t bytes = blob ? (size_t)sqlite3_value_bytes(value) : 0;
  const bool is_usual = bytes > HEADER && memcmp(blob, "GP", 3) == 0 && !(blob[FLAGS_AT] & EMPTY_OR_EXTENDED);
  const size_t start = is_usual ? HEADER + ENVELOPES[blob[FLAGS_AT] >> 1 & 7] : bytes;
  return gx_batch_add(batch, sqlite3_column_int64(row, FID), start < bytes ? blob + start : NULL,
                      start < bytes ? bytes - start : 0);
}

/* Until the batch is full its texts may move, so a text's value is its place among them. */
static void take_value(gx_batch *batch, sqlite3_value *column, OGRFieldType type) {
  OGRField *value = &batch->values.at[batch->values.count++];
  const bool is_null = sqlite3_value_type(column) == SQLITE_NULL;
  *value = (OGRField){.Set = {OGRNullMarker, OGRNullMarker, is_null ? OGRNullMarker : 0}};
  if (is_null) return;
  if (type == OFTInteger) value->Integer = sqlite3_value_int(column);
  if (type == OFTInteger64) value->Integer64 = sqlite3_value_int64(column);
  if (type == OFTReal) value->Real = sqlite3_value_double(column);
  if (type != OFTString) return;
  const char *text = (const char *)sqlite3_value_text(column);
  value->Integer64 = (GIntBig)batch->texts.bytes.count;
  gx_text_add_bytes(&batch->texts, text ? text : "", text ? strlen(text) + 1 : 1);
}

static bool fill(void *argument, gx_batch *batch) {
  scan *state = argument;
  const size_t columns = state->types.count;
  if (!gx_nearby_list(&state->nearby)) return false;
  int result = SQLITE_ROW;
  while (!gx_batch_is_full(batch) && (result = sqlite3_step(state->query)) == SQLITE_ROW) {
    const bool is_added = state->lists_ids ? gx_batch_add(batch, sqlite3_column_int64(state->query, FID), NULL, 0)
                                           : add_geometry(batch, state->query);
    if (!is_added || !GX_RESERVE(batch->values, columns)) return gx_report_no_memory();
    for (size_t i = 0; i < columns; i++)
      take_value(batch, sqlite3_column_value(state->query, FIRST_FIELD + (int)i), state->types.at[i]);
  }
  if (batch->texts.failed) return gx_report_no_memory();
  for (size_t column = 0; column < columns; column++)
    for (size_t i = column; state->types.at[column] == OFTString && i < batch->values.count; i += columns)
      if (!batch->values.at[i].Set.nMarker3)
        batch->values.at[i].String = batch->texts.bytes.at + batch->values.at[i].Integer64;
  batch->is_last = result != SQLITE_ROW;
  return result == SQLITE_ROW || result == SQLITE_DONE || gx_sqlite_fail(sqlite3_db_handle(state->query));
}

const gx_batch_reader gx_geopackage_reader = {open_scan, fill, close_scan};
