#include "ogr/commit/catalog.h"

#include "system/files.h"

const gx_catalog gx_geopackage_catalog = {
    .is_geopackage = true,
    .layout_table = "gpkg_contents",
    .layer_tables = "gpkg_contents gpkg_geometry_columns gpkg_ogr_contents gpkg_extensions gpkg_data_columns",
    .shared_tables = "gpkg_spatial_ref_sys gpkg_metadata gpkg_metadata_reference gpkg_data_column_constraints "
                     "gpkg_tile_matrix_set gpkg_tile_matrix",
    .layer_column = "table_name",
    .geometry_table = "gpkg_geometry_columns",
    .geometry_column = "column_name",
    .srs_table = "gpkg_spatial_ref_sys",
    .srs_id = "srs_id",
    .srs_authority = "organization",
    .srs_code = "organization_coordsys_id",
    .srs_definition = "definition definition_12_063",
    .index_prefix = "rtree_",
    .own_trigger = "instr(name, 'rtree_' || layer || '_') = 1 OR name IN ('trigger_insert_feature_count_' || layer, "
                   "'trigger_delete_feature_count_' || layer) OR (name GLOB 'fg[ts][iu]_*' AND instr(name, layer))"};

const gx_catalog gx_sqlite_catalog = {
    .layout_table = "geometry_columns",
    .layer_tables = "geometry_columns geometry_columns_auth geometry_columns_field_infos geometry_columns_statistics "
                    "geometry_columns_time",
    .shared_tables = "spatial_ref_sys spatial_ref_sys_aux spatialite_history views_geometry_columns "
                     "virts_geometry_columns",
    .layer_column = "f_table_name",
    .geometry_table = "geometry_columns",
    .geometry_column = "f_geometry_column",
    .srs_table = "spatial_ref_sys",
    .srs_id = "srid",
    .srs_authority = "auth_name",
    .srs_code = "auth_srid",
    .srs_definition = "srtext srs_wkt proj4text",
    .index_prefix = "idx_",
    .own_trigger =
        "(name GLOB 'g[gicts][iud]_*' OR name GLOB 'tm[iud]_*') AND instr(substr(name, 4), '_' || layer || '_') = 1"};

void gx_catalog_open(gx_database *database, const gx_catalog *catalog, const char *path) {
  if (gx_inspect_file(path).size == 0) return;
  gx_database_open(database, path, false);
  gx_database_run(database, "BEGIN");
  if (!gx_database_number(database, "PRAGMA page_count"))
    gx_database_close(database);
  else if (catalog->is_geopackage && !gx_database_has_table(database, "main", catalog->layout_table) &&
           database->status == GEOX_OK)
    GX_DATABASE_REFUSE(database, "cannot be opened to add a layer: it is %s", "an SQLite file, but no GeoPackage");
}

bool gx_catalog_has_layer(gx_database *database, const gx_catalog *catalog, const char *layer) {
  if (!gx_database_has_table(database, "main", layer)) return false;
  const bool is_virtual_or_part_of_one =
      gx_database_number(database,
                         "SELECT 1 FROM main.sqlite_master WHERE sql LIKE 'CREATE VIRTUAL%%' AND %Q COLLATE NOCASE IN "
                         "(name, name || '_node', name || '_rowid', name || '_parent')",
                         layer);
  const bool is_raster = catalog->is_geopackage &&
                         gx_database_number(database,
                                            "SELECT 1 FROM main.gpkg_contents WHERE table_name = %Q COLLATE NOCASE AND "
                                            "data_type NOT IN ('features', 'attributes', 'aspatial')",
                                            layer);
  if (is_virtual_or_part_of_one || is_raster || gx_is_among(layer, catalog->layer_tables) ||
      gx_is_among(layer, catalog->shared_tables) || (catalog->is_geopackage && STARTS_WITH_CI(layer, "gpkg")))
    GX_DATABASE_REFUSE(database, "'%s' is there already, and is no vector layer; write another layer", layer);
  return true;
}

void gx_catalog_add_table(gx_database *database, const char *table) {
  if (gx_database_has_table(database, "main", table)) return;
  gx_database_run_each(
      database, "SELECT sql FROM other.sqlite_master WHERE tbl_name = %Q COLLATE NOCASE ORDER BY type != 'table'",
      table);
}

char **gx_catalog_common_columns(gx_database *database, const char *table, const char *except) {
  return gx_database_list(database,
                          "SELECT group_concat(printf('\"%%w\"', name)) FROM pragma_table_info(%Q, 'main') WHERE "
                          "lower(name) IN (SELECT lower(name) FROM pragma_table_info(%Q, 'other')) AND NOT instr(' %q "
                          "', ' ' || lower(name) || ' ')",
                          table, table, except);
}

static void copy_tables(gx_database *copy, const char *list) {
  char **tables = CSLTokenizeString(list);
  /* Without their triggers, which may be a user's and name tables that are not copied. */
  for (char **table = tables; *table; table++)
    gx_database_run_each(copy, "SELECT sql FROM other.sqlite_master WHERE type = 'table' AND name = %Q COLLATE NOCASE",
                         *table);
  CSLDestroy(tables);
}

geox_status gx_catalog_copy(gx_database *source, const gx_catalog *catalog, const char *path) {
  char **settings = gx_database_list(source, "SELECT 'PRAGMA encoding = ' || quote(encoding), "
                                             "'PRAGMA application_id = ' || application_id, "
                                             "'PRAGMA user_version = ' || user_version "
                                             "FROM pragma_encoding, pragma_application_id, pragma_user_version");
  /* One connection at a time: a second would wait behind a writer that waits for the first. */
  gx_database_run(source, "COMMIT");
  GX_TRY(settings ? GEOX_OK : source->status);
  gx_database copy = {.context = source->context, .label = source->label, .phase = source->phase};
  gx_database_open(&copy, path, true);
  gx_database_run(&copy, "PRAGMA synchronous = OFF");
  for (char **setting = settings; setting && *setting; setting++) gx_database_run(&copy, "%s", *setting);
  CSLDestroy(settings);
  /* The encoding is stored only with the first table. */
  gx_database_run(&copy, "CREATE TABLE first (n)");
  gx_database_run(&copy, "DROP TABLE first");
  gx_database_attach(&copy, sqlite3_db_filename(source->handle, "main"), "rw");
  gx_database_run(&copy, "BEGIN");
  copy_tables(&copy, catalog->layer_tables);
  copy_tables(&copy, catalog->shared_tables);
  if (gx_database_has_table(&copy, "main", catalog->srs_table))
    gx_database_run(&copy, "INSERT INTO main.%s SELECT * FROM other.%s", catalog->srs_table, catalog->srs_table);
  if (gx_database_has_table(&copy, "main", "gpkg_extensions"))
    gx_database_run(&copy, "INSERT INTO main.gpkg_extensions SELECT * FROM other.gpkg_extensions WHERE table_name IN "
                           "(SELECT name FROM main.sqlite_master)");
  gx_database_run(&copy, "COMMIT");
  return gx_database_close(&copy);
}
