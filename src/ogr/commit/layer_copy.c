#include "ogr/commit/layer_copy.h"

#include "ogr/commit/dependents.h"
#include "ogr/commit/srs_ids.h"

/* The names of a layer's R-trees. Free with CSLDestroy. */
static char **spatial_indexes(gx_database *database, const gx_catalog *catalog, const char *schema, const char *layer) {
  if (!gx_database_has_table(database, schema, catalog->geometry_table)) return NULL;
  return gx_database_list(database,
                          "SELECT m.name FROM %s.sqlite_master m, %s.%s g WHERE m.sql LIKE 'CREATE VIRTUAL%%' AND "
                          "g.%s = %Q COLLATE NOCASE AND lower(m.name) = lower('%q%q_' || g.%s)",
                          schema, schema, catalog->geometry_table, catalog->layer_column, layer, catalog->index_prefix,
                          layer, catalog->geometry_column);
}

/* A document that another layer shares stays. */
static void drop_metadata(gx_database *database, const char *layer) {
  if (!gx_database_has_table(database, "main", "gpkg_metadata_reference")) return;
  gx_database_run(database,
                  "WITH uses(id, is_ours) AS (SELECT md_file_id, lower(table_name) IS lower(%Q) FROM "
                  "main.gpkg_metadata_reference UNION SELECT md_parent_id, 0 FROM main.gpkg_metadata_reference) "
                  "DELETE FROM main.gpkg_metadata WHERE id IN (SELECT id FROM uses GROUP BY id HAVING min(is_ours))",
                  layer);
  gx_database_run(database, "DELETE FROM main.gpkg_metadata_reference WHERE table_name = %Q COLLATE NOCASE", layer);
}

static void drop_layer(gx_database *database, const gx_catalog *catalog, const char *layer) {
  char **indexes = spatial_indexes(database, catalog, "main", layer);
  gx_database_run_each(database,
                       "SELECT printf('DROP %%s main.\"%%w\"', type, name) FROM main.sqlite_master WHERE "
                       "type IN ('table', 'view') AND name = %Q COLLATE NOCASE",
                       layer);
  for (char **index = indexes; index && *index; index++) gx_database_run(database, "DROP TABLE main.\"%w\"", *index);
  CSLDestroy(indexes);
  if (catalog->is_geopackage) drop_metadata(database, layer);
  char **tables = CSLTokenizeString(catalog->layer_tables);
  for (char **table = tables; *table; table++)
    if (gx_database_has_table(database, "main", *table))
      gx_database_run(database, "DELETE FROM main.%s WHERE %s = %Q COLLATE NOCASE", *table, catalog->layer_column,
                      layer);
  CSLDestroy(tables);
}

/* A GeoPackage registers some of its catalog's tables as extensions. */
static void add_catalog_table(gx_database *database, const char *table) {
  if (gx_database_has_table(database, "main", table)) return;
  gx_catalog_add_table(database, table);
  if (!gx_database_has_table(database, "other", "gpkg_extensions")) return;
  gx_catalog_add_table(database, "gpkg_extensions");
  gx_database_run(database,
                  "INSERT INTO main.gpkg_extensions SELECT * FROM other.gpkg_extensions WHERE table_name = %Q", table);
}

static bool has_staged_rows(gx_database *database, const gx_catalog *catalog, const char *table, const char *layer) {
  return gx_database_has_table(database, "other", table) &&
         gx_database_number(database, "SELECT 1 FROM other.%s WHERE %s = %Q COLLATE NOCASE", table,
                            catalog->layer_column, layer);
}

static void copy_catalog_rows(gx_database *database, const gx_catalog *catalog, const char *layer) {
  char **tables = CSLTokenizeString(catalog->layer_tables);
  for (char **table = tables; *table; table++) {
    if (!has_staged_rows(database, catalog, *table, layer)) continue;
    add_catalog_table(database, *table);
    if (EQUAL(*table, "gpkg_data_columns")) add_catalog_table(database, "gpkg_data_column_constraints");
    char **columns = gx_catalog_common_columns(database, *table, "");
    if (columns)
      gx_database_run(database, "INSERT INTO main.%s (%s) SELECT %s FROM other.%s WHERE %s = %Q COLLATE NOCASE", *table,
                      *columns, *columns, *table, catalog->layer_column, layer);
    CSLDestroy(columns);
  }
  CSLDestroy(tables);
}

/* Its documents are numbered on from the last one there. */
static void copy_metadata(gx_database *database, const gx_catalog *catalog, const char *layer) {
  if (!has_staged_rows(database, catalog, "gpkg_metadata_reference", layer)) return;
  add_catalog_table(database, "gpkg_metadata");
  add_catalog_table(database, "gpkg_metadata_reference");
  const long long last = gx_database_number(database, "SELECT max(id) FROM main.gpkg_metadata");
  gx_database_run(
      database,
      "INSERT INTO main.gpkg_metadata (id, md_scope, md_standard_uri, mime_type, metadata) SELECT id + %lld, "
      "md_scope, md_standard_uri, mime_type, metadata FROM other.gpkg_metadata WHERE id IN "
      "(SELECT md_file_id FROM other.gpkg_metadata_reference WHERE table_name = %Q COLLATE NOCASE)",
      last, layer);
  gx_database_run(database,
                  "INSERT INTO main.gpkg_metadata_reference (reference_scope, table_name, column_name, row_id_value, "
                  "timestamp, md_file_id) SELECT reference_scope, table_name, column_name, row_id_value, timestamp, "
                  "md_file_id + %lld FROM other.gpkg_metadata_reference WHERE table_name = %Q COLLATE NOCASE",
                  last, layer);
}

/* In this form SQLite moves records without decoding them, and keeps no journal for the statement alone. */
static void copy_rows(gx_database *database, const char *table, const char *suffix) {
  gx_database_run(database, "INSERT OR ROLLBACK INTO main.\"%w%w\" SELECT * FROM other.\"%w%w\"", table, suffix, table,
                  suffix);
}

static void create_table(gx_database *database, const char *table) {
  gx_database_run_each(database,
                       "SELECT sql FROM other.sqlite_master WHERE type = 'table' AND name = %Q COLLATE NOCASE", table);
}

/* Node for node, through the three plain tables that hold an R-tree: many times faster than inserting its boxes. */
static void copy_spatial_indexes(gx_database *database, const gx_catalog *catalog, const char *layer) {
  static const char *const PARTS[] = {"_node", "_rowid", "_parent"};
  char **indexes = spatial_indexes(database, catalog, "other", layer);
  for (char **index = indexes; index && *index; index++) {
    create_table(database, *index);
    gx_database_run(database, "DELETE FROM main.\"%w_node\"", *index);
    for (size_t i = 0; i < GX_COUNT(PARTS); i++) copy_rows(database, *index, PARTS[i]);
  }
  CSLDestroy(indexes);
}

void gx_copy_layer(gx_database *database, const gx_catalog *catalog, const char *layer) {
  if (!gx_database_has_table(database, "other", layer) && database->status == GEOX_OK)
    GX_DATABASE_REFUSE(database, "the driver did not keep the name of layer '%s'; choose a plainer one", layer);
  gx_dependents dependents = {0};
  gx_dependents_note(database, catalog, layer, &dependents);
  drop_layer(database, catalog, layer);
  create_table(database, layer);
  copy_rows(database, layer, "");
  copy_spatial_indexes(database, catalog, layer);
  copy_catalog_rows(database, catalog, layer);
  if (catalog->is_geopackage) copy_metadata(database, catalog, layer);
  gx_settle_srs_id(database, catalog, layer);
  gx_database_run_each(database,
                       "SELECT sql FROM other.sqlite_master WHERE type IN ('index', 'trigger') AND "
                       "tbl_name = %Q COLLATE NOCASE",
                       layer);
  gx_dependents_restore(database, layer, &dependents);
}
