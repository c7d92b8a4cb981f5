#include "ogr/formats/geopackage/point_scan.h"

#include "ogr/formats/geopackage/geopackage.h"
#include "ogr/formats/geopackage/sqlite_direct.h"

/* A geometry with no envelope: its header, then WKB's byte order and type, then x and y. */
enum { FLAGS_AT = 3, ORDER_AT = 8, TYPE_AT = 9, X_AT = 13, Y_AT = 21, POINT_BYTES = 29 };

static bool read_point(sqlite3_value *value, geox_point *point) {
  const unsigned char *blob = sqlite3_value_type(value) == SQLITE_BLOB ? sqlite3_value_blob(value) : NULL;
  if (!blob || sqlite3_value_bytes(value) != POINT_BYTES || memcmp(blob, "GP", 3) != 0 || blob[FLAGS_AT] > 1 ||
      blob[ORDER_AT] != CPL_IS_LSB || memcmp(blob + TYPE_AT, &(uint32_t){wkbPoint}, sizeof(uint32_t)) != 0)
    return false;
  memcpy(&point->lon, blob + X_AT, sizeof point->lon);
  memcpy(&point->lat, blob + Y_AT, sizeof point->lat);
  return true;
}

bool gx_scan_geopackage_points(const gx_in_layer *layer, int field, gx_scanned_point_visitor visit, void *user) {
  OGRLayerH handle = layer->handle;
  const bool is_table = layer->dataset.format->read.batches == &gx_geopackage_reader && layer->geometry >= 0 &&
                        *OGR_L_GetFIDColumn(handle);
  sqlite3 *database = is_table ? gx_sqlite_of(layer->dataset.handle) : NULL;
  if (!database) return false;
  const char *id = OGR_L_GetFIDColumn(handle), *text = field < 0 ? id : gx_field_name(handle, field);
  sqlite3_stmt *query = gx_sqlite_prepare(database, "SELECT \"%w\", \"%w\", \"%w\" FROM \"%w\"", id,
                                          OGR_L_GetGeometryColumn(handle), text, OGR_L_GetName(handle));
  int result = SQLITE_ERROR;
  geox_point point;
  bool goes_on = true;
  while (query && goes_on && (result = sqlite3_step(query)) == SQLITE_ROW &&
         read_point(sqlite3_column_value(query, 1), &point))
    goes_on = visit(sqlite3_column_int64(query, 0), point,
                    field < 0 ? NULL : (const char *)sqlite3_value_text(sqlite3_column_value(query, 2)), user);
  sqlite3_finalize(query);
  return !goes_on || result == SQLITE_DONE;
}
