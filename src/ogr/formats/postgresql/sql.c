#include "ogr/formats/postgresql/sql.h"

#include "ogr/formats/postgresql/catalog.h"
#include "ogr/formats/query.h"

static void add_pattern(gx_text *sql, const gx_db_table *table, const char *pattern) {
  for (const char *at; (at = strchr(pattern, '@')); pattern = at + 2) {
    gx_text_add_bytes(sql, pattern, (size_t)(at - pattern));
    gx_text_add_quoted(sql, at[1] == 's' ? table->schema : at[1] == 'n' ? table->name : table->draft, '\'');
    gx_text_add(sql, "::text");
  }
  gx_text_add(sql, pattern);
}

/* Frees the SQL. */
static void run(GDALDatasetH dataset, gx_text *sql, char *answer, size_t size) {
  *answer = 0;
  if (sql->failed)
    gx_report_no_memory();
  else
    gx_query_value(dataset, gx_text_string(sql), answer, size);
  gx_text_free(sql);
}

void gx_pg_ask(GDALDatasetH dataset, const gx_db_table *table, const char *pattern, char *answer, size_t size) {
  gx_text sql = {0};
  add_pattern(&sql, table, pattern);
  char unwanted[1];
  run(dataset, &sql, answer ? answer : unwanted, answer ? size : sizeof unwanted);
}

void gx_pg_list(GDALDatasetH dataset, const gx_db_table *table, const char *query, char ***values) {
  gx_text sql = {0};
  add_pattern(&sql, table, GX_PG_RELATIONS);
  /* GDAL would take several columns of one name for one. */
  gx_text_add(&sql, "SELECT * FROM (");
  add_pattern(&sql, table, query);
  gx_text_add(&sql, ") listed(head)");
  OGRLayerH rows =
      !sql.failed || gx_report_no_memory() ? GDALDatasetExecuteSQL(dataset, gx_text_string(&sql), NULL, NULL) : NULL;
  gx_text_free(&sql);
  for (OGRFeatureH row; rows && (row = OGR_L_GetNextFeature(rows)); OGR_F_Destroy(row))
    for (int i = 0; i < OGR_F_GetFieldCount(row); i++) *values = CSLAddString(*values, OGR_F_GetFieldAsString(row, i));
  if (rows) GDALDatasetReleaseResultSet(dataset, rows);
}

/* The statement reaches the block as a setting, so that nothing in it can end the block's quotes. GDAL does not pass on
 * an error's code, so the block answers with a gx_pg_outcome's digit. A cancelled statement is not caught. */
gx_pg_outcome gx_pg_try(GDALDatasetH dataset, const char *statement, char *cause, size_t size) {
  gx_text sql = {0};
  gx_text_add(&sql, "SET LOCAL geox.outcome = '0'; SET LOCAL geox.statement = ");
  gx_text_add_quoted(&sql, statement, '\'');
  gx_text_add(&sql, "; DO $$ BEGIN EXECUTE current_setting('geox.statement'); EXCEPTION "
                    "WHEN lock_not_available OR deadlock_detected THEN PERFORM set_config('geox.outcome', '1', true); "
                    "WHEN OTHERS THEN PERFORM set_config('geox.outcome', '2' || SQLERRM, true); END $$; "
                    "SELECT current_setting('geox.outcome')");
  char answer[512];
  run(dataset, &sql, answer, sizeof answer);
  CPLStrlcpy(cause, *answer ? answer + 1 : "", size);
  return *answer == '0' ? GX_PG_DONE : *answer == '1' ? GX_PG_LOCKED_OUT : GX_PG_FAILED;
}
