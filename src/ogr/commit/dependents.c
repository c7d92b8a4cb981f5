#include "ogr/commit/dependents.h"

#include "ogr/text/sql_words.h"

typedef struct {
  const char *table;
  bool is_read;
} table_watch;

/* SQLite's authorizer, which is told of each table that a statement reads, and of each view that it goes through. */
static int note_read(void *user, int action, const char *table, const char *column, const char *schema,
                     const char *view) {
  (void)column;
  (void)schema;
  table_watch *watch = user;
  watch->is_read |=
      (action == SQLITE_READ && table && EQUAL(table, watch->table)) || (view && EQUAL(view, watch->table));
  return SQLITE_OK;
}

static bool works(gx_database *database, const char *view) {
  return gx_database_accepts(database, "SELECT * FROM main.\"%w\"", view);
}

/* A view that calls GDAL's or SpatiaLite's functions does not compile here, and is judged by the names in its text. */
static bool reads(gx_database *database, const char *view, const char *sql, const char *table, char **known_readers) {
  table_watch watch = {table, false};
  sqlite3_set_authorizer(database->handle, note_read, &watch);
  const bool is_compiled = works(database, view);
  sqlite3_set_authorizer(database->handle, NULL, NULL);
  if (is_compiled) return watch.is_read;
  for (char **reader = known_readers; reader && *reader; reader++)
    if (gx_sql_names(sql, *reader)) return true;
  return gx_sql_names(sql, table);
}

char **gx_views_of(gx_database *database, const char *table) {
  char **views = gx_database_list(
      database, "SELECT name, sql FROM main.sqlite_master WHERE type = 'view' AND name != %Q COLLATE NOCASE", table);
  char **readers = NULL;
  for (int known = -1; known < CSLCount(readers);) {
    known = CSLCount(readers);
    for (char **view = views; view && *view; view += 2)
      if (CSLFindString(readers, view[0]) < 0 && reads(database, view[0], view[1], table, readers))
        readers = CSLAddString(readers, view[0]);
  }
  CSLDestroy(views);
  return readers;
}

static void warn_of_references(gx_database *database, const gx_catalog *catalog, const char *layer) {
  const bool has_relations = catalog->is_geopackage && gx_database_has_table(database, "main", "gpkgext_relations");
  char **tables = gx_database_list(
      database,
      "WITH own(layer) AS (VALUES (lower(%Q))) "
      "SELECT DISTINCT t.name FROM own, main.sqlite_master t, pragma_foreign_key_list(t.name, 'main') k "
      "WHERE t.type = 'table' AND t.rootpage AND lower(k.\"table\") = layer AND lower(t.name) != layer %s",
      layer,
      has_relations ? "UNION SELECT mapping_table_name FROM own, main.gpkgext_relations WHERE layer IN "
                      "(lower(base_table_name), lower(related_table_name))"
                    : "");
  for (char **table = tables; table && *table; table++)
    gx_warn(database->context, GX_WARN_DEPENDENT_OBJECTS,
            "%s: table '%s' refers to the old rows of layer '%s', whose ids the new rows reuse", database->label,
            *table, layer);
  CSLDestroy(tables);
}

void gx_dependents_note(gx_database *database, const gx_catalog *catalog, const char *layer,
                        gx_dependents *dependents) {
  dependents->additions =
      gx_database_list(database,
                       "SELECT type, given, sql FROM (SELECT type, name AS given, lower(name) AS name, lower(tbl_name) "
                       "AS layer, sql FROM main.sqlite_master) WHERE layer = lower(%Q) AND sql NOT NULL AND "
                       "(type = 'index' OR (type = 'trigger' AND NOT (%s)))",
                       layer, catalog->own_trigger);
  char **views = gx_views_of(database, layer);
  for (char **view = views; view && *view; view++)
    if (works(database, *view)) dependents->views = CSLAddString(dependents->views, *view);
  CSLDestroy(views);
  warn_of_references(database, catalog, layer);
}

static void restore(gx_database *database, const char *layer, const char *type, const char *name, const char *sql) {
  if (database->status != GEOX_OK) return;
  /* Else an index would take the quoted name of a column that has gone for a text. */
  sqlite3_db_config(database->handle, SQLITE_DBCONFIG_DQS_DDL, 0, NULL);
  sqlite3_stmt *statement = NULL;
  int code = sqlite3_prepare_v2(database->handle, sql, -1, &statement, NULL);
  if (code == SQLITE_OK) code = sqlite3_step(statement);
  if ((code == SQLITE_ERROR || code == SQLITE_CONSTRAINT) && !sqlite3_get_autocommit(database->handle))
    gx_warn(database->context, GX_WARN_DEPENDENT_OBJECTS,
            "%s: the %s '%s' does not fit the new layer '%s' (%s), and goes with the old one; it was: %s",
            database->label, type, name, layer, sqlite3_errmsg(database->handle), sql);
  else
    gx_database_check(database, code);
  sqlite3_finalize(statement);
  sqlite3_db_config(database->handle, SQLITE_DBCONFIG_DQS_DDL, 1, NULL);
}

void gx_dependents_restore(gx_database *database, const char *layer, gx_dependents *dependents) {
  for (char **added = dependents->additions; added && *added; added += 3)
    restore(database, layer, added[0], added[1], added[2]);
  for (char **view = dependents->views; view && *view; view++)
    if (!works(database, *view) && database->status == GEOX_OK)
      gx_warn(database->context, GX_WARN_DEPENDENT_OBJECTS,
              "%s: the view '%s' does not work with the new layer '%s' (%s)", database->label, *view, layer,
              sqlite3_errmsg(database->handle));
  CSLDestroy(dependents->additions);
  CSLDestroy(dependents->views);
}
