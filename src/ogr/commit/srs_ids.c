#include "ogr/commit/srs_ids.h"

/* Where GDAL starts to number a GeoPackage's systems that have no code, clear of EPSG's. */
enum { FIRST_PRIVATE_ID = 100000 };
/* Where a geometry's header has its id, and the byte whose lowest bit is set for little-endian. */
enum { GEOPACKAGE_ID_AT = 4, GEOPACKAGE_ORDER_AT = 3, SPATIALITE_ID_AT = 2, SPATIALITE_ORDER_AT = 1 };
enum { ID_BYTES = 4, SPATIALITE_END = 0xfe };

/* The SQL function with_srs_id(geometry, id). Plain WKB and WKT have no id, and stay as they are. */
static void with_srs_id(sqlite3_context *call, int count, sqlite3_value **arguments) {
  (void)count;
  const unsigned char *old = sqlite3_value_type(arguments[0]) == SQLITE_BLOB ? sqlite3_value_blob(arguments[0]) : NULL;
  const int size = old ? sqlite3_value_bytes(arguments[0]) : 0;
  const bool has_header = size >= GEOPACKAGE_ID_AT + ID_BYTES,
             is_geopackage = has_header && old[0] == 'G' && old[1] == 'P',
             is_spatialite = has_header && old[0] == 0 && old[size - 1] == SPATIALITE_END;
  if (!is_geopackage && !is_spatialite) {
    sqlite3_result_value(call, arguments[0]);
    return;
  }
  unsigned char *changed = sqlite3_malloc(size);
  if (!changed) {
    sqlite3_result_error_nomem(call);
    return;
  }
  memcpy(changed, old, (size_t)size);
  const uint32_t id = (uint32_t)sqlite3_value_int(arguments[1]);
  const bool is_little_endian = old[is_geopackage ? GEOPACKAGE_ORDER_AT : SPATIALITE_ORDER_AT] & 1;
  unsigned char *place = changed + (is_geopackage ? GEOPACKAGE_ID_AT : SPATIALITE_ID_AT);
  for (int i = 0; i < ID_BYTES; i++) place[is_little_endian ? i : ID_BYTES - 1 - i] = (unsigned char)(id >> 8 * i);
  sqlite3_result_blob(call, changed, size, sqlite3_free);
}

static bool has_column(gx_database *database, const char *schema, const char *table, const char *column) {
  return gx_database_number(database, "SELECT 1 FROM pragma_table_info(%Q, %Q) WHERE lower(name) = %Q", table, schema,
                            column);
}

static const char SRS_TABLE[] = "gpkg_spatial_ref_sys";

static bool lacks_column(gx_database *database, const char *column) {
  return has_column(database, "other", SRS_TABLE, column) && !has_column(database, "main", SRS_TABLE, column);
}

/* The standard's column is NOT NULL with no default, which ALTER TABLE cannot add. So the table is made anew as the
 * staged one is, with the WKT 2 that GDAL gave there to each system that the file already had. */
static void add_wkt2_column(gx_database *database) {
  char **attached = gx_database_list(
      database, "SELECT sql FROM main.sqlite_master WHERE tbl_name = %Q COLLATE NOCASE AND type != 'table'", SRS_TABLE);
  char **columns = gx_catalog_common_columns(database, SRS_TABLE, "");
  gx_database_run(database, "CREATE TEMP TABLE old_systems AS SELECT * FROM main.%s", SRS_TABLE);
  gx_database_run(database, "DROP TABLE main.%s", SRS_TABLE);
  gx_catalog_add_table(database, SRS_TABLE);
  if (columns)
    gx_database_run(database,
                    "INSERT INTO main.%s (%s, definition_12_063) SELECT %s, coalesce((SELECT definition_12_063 FROM "
                    "other.%s AS staged WHERE staged.srs_id = old.srs_id AND staged.definition = old.definition), "
                    "'undefined') FROM temp.old_systems AS old",
                    SRS_TABLE, columns[0], columns[0], SRS_TABLE);
  gx_database_run(database, "DROP TABLE temp.old_systems");
  for (char **sql = attached; sql && *sql; sql++) gx_database_run(database, "%s", *sql);
  CSLDestroy(columns);
  CSLDestroy(attached);
}

static bool has_own_columns(gx_database *database) {
  return gx_database_number(database,
                            "SELECT 1 FROM pragma_table_info(%Q, 'main') WHERE lower(name) NOT IN (SELECT lower(name) "
                            "FROM pragma_table_info(%Q, 'other'))",
                            SRS_TABLE, SRS_TABLE);
}

/* GDAL adds these columns to a GeoPackage for a system that WKT 1 cannot hold, or that has an epoch. */
static void add_wkt2_columns(gx_database *database) {
  const bool lacks_wkt2 = lacks_column(database, "definition_12_063");
  if (!lacks_wkt2 && !lacks_column(database, "epoch")) return;
  if (lacks_wkt2 && has_own_columns(database))
    gx_database_run(database, "ALTER TABLE main.%s ADD COLUMN definition_12_063 TEXT NOT NULL DEFAULT 'undefined'",
                    SRS_TABLE);
  else if (lacks_wkt2)
    add_wkt2_column(database);
  if (lacks_column(database, "epoch"))
    gx_database_run(database, "ALTER TABLE main.%s ADD COLUMN epoch DOUBLE", SRS_TABLE);
  if (!gx_database_has_table(database, "other", "gpkg_extensions")) return;
  gx_catalog_add_table(database, "gpkg_extensions");
  gx_database_run(database, "DELETE FROM main.gpkg_extensions WHERE table_name = %Q", SRS_TABLE);
  gx_database_run(database,
                  "INSERT INTO main.gpkg_extensions SELECT * FROM other.gpkg_extensions WHERE table_name = %Q",
                  SRS_TABLE);
}

/* An SQL condition that the rows `ours` and `theirs` are one system: by a public code, or word for word.
 * GDAL gives other systems their id as a code, under a name such as NONE or OGR. */
static void describe_match(gx_database *database, const gx_catalog *catalog, gx_text *match) {
  const char *table = catalog->srs_table, *authority = catalog->srs_authority;
  gx_text_format(
      match,
      "((upper(ours.%s) IN ('EPSG', 'ESRI') AND upper(ours.%s) = upper(theirs.%s) AND ours.%s = theirs.%s) OR (1",
      authority, authority, authority, catalog->srs_code, catalog->srs_code);
  char **columns = CSLTokenizeString(catalog->srs_definition);
  for (char **column = columns; *column; column++)
    if (has_column(database, "other", table, *column))
      gx_text_format(match, " AND ours.%s IS theirs.%s", *column, *column);
  CSLDestroy(columns);
  gx_text_add(match, "))");
  if (has_column(database, "main", table, "epoch"))
    gx_text_format(match, " AND theirs.epoch IS %s",
                   has_column(database, "other", table, "epoch") ? "ours.epoch" : "NULL");
}

static long long add_system(gx_database *database, const gx_catalog *catalog, long long staged_id) {
  const char *table = catalog->srs_table, *key = catalog->srs_id;
  const long long id =
      gx_database_number(database, "SELECT 1 FROM main.%s WHERE %s = %lld", table, key, staged_id)
          ? gx_database_number(database, "SELECT max(max(%s) + 1, %d) FROM main.%s", key, FIRST_PRIVATE_ID, table)
          : staged_id;
  char own_columns[64];
  snprintf(own_columns, sizeof own_columns, "%s %s", key, catalog->srs_code);
  char **columns = gx_catalog_common_columns(database, table, own_columns);
  const bool lacks_wkt2 = has_column(database, "main", table, "definition_12_063") &&
                          !has_column(database, "other", table, "definition_12_063");
  if (columns)
    gx_database_run(database,
                    "INSERT INTO main.%s (%s, %s, %s%s) SELECT %lld, CASE WHEN upper(%s) IN ('NONE', 'OGR') THEN %lld "
                    "ELSE %s END, %s%s FROM other.%s WHERE %s = %lld",
                    table, key, catalog->srs_code, *columns, lacks_wkt2 ? ", definition_12_063" : "", id,
                    catalog->srs_authority, id, catalog->srs_code, *columns, lacks_wkt2 ? ", 'undefined'" : "", table,
                    key, staged_id);
  CSLDestroy(columns);
  return id;
}

static long long find_or_add_system(gx_database *database, const gx_catalog *catalog, long long staged_id) {
  const char *table = catalog->srs_table, *key = catalog->srs_id;
  gx_catalog_add_table(database, table);
  if (catalog->is_geopackage) add_wkt2_columns(database);
  gx_text match = {0};
  describe_match(database, catalog, &match);
  gx_database_check(database, match.failed ? SQLITE_NOMEM : SQLITE_OK);
  char **found = gx_database_list(database,
                                  "SELECT theirs.%s FROM other.%s ours, main.%s theirs WHERE ours.%s = %lld AND %s "
                                  "ORDER BY theirs.%s != %lld LIMIT 1",
                                  key, table, table, key, staged_id, gx_text_string(&match), key, staged_id);
  gx_text_free(&match);
  const long long id = found ? CPLAtoGIntBig(*found) : add_system(database, catalog, staged_id);
  CSLDestroy(found);
  return id;
}

static void renumber(gx_database *database, const gx_catalog *catalog, const char *layer, const char *column,
                     long long id) {
  gx_database_check(database, sqlite3_create_function(database->handle, "with_srs_id", 2, SQLITE_UTF8, NULL,
                                                      with_srs_id, NULL, NULL));
  gx_database_run(database, "UPDATE OR ROLLBACK main.\"%w\" SET \"%w\" = with_srs_id(\"%w\", %lld)", layer, column,
                  column, id);
  gx_database_run(database, "UPDATE main.%s SET %s = %lld WHERE %s = %Q COLLATE NOCASE", catalog->geometry_table,
                  catalog->srs_id, id, catalog->layer_column, layer);
  if (catalog->is_geopackage)
    gx_database_run(database, "UPDATE main.gpkg_contents SET srs_id = %lld WHERE table_name = %Q COLLATE NOCASE", id,
                    layer);
}

void gx_settle_srs_id(gx_database *database, const gx_catalog *catalog, const char *layer) {
  if (!gx_database_has_table(database, "other", catalog->geometry_table) ||
      !gx_database_has_table(database, "other", catalog->srs_table))
    return;
  char **found =
      gx_database_list(database, "SELECT %s, %s FROM other.%s JOIN other.%s USING (%s) WHERE %s = %Q COLLATE NOCASE",
                       catalog->srs_id, catalog->geometry_column, catalog->geometry_table, catalog->srs_table,
                       catalog->srs_id, catalog->layer_column, layer);
  if (CSLCount(found) == 2) {
    const long long staged_id = CPLAtoGIntBig(found[0]), id = find_or_add_system(database, catalog, staged_id);
    if (id != staged_id) renumber(database, catalog, layer, found[1], id);
  }
  CSLDestroy(found);
}
