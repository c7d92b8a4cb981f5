#include "ogr/formats/postgresql/srids.h"

#include "ogr/formats/query.h"
#include "ogr/text/sql_words.h"

#include <cpl_string.h>

/* Such as "3857, 4326". Empty if there are no rows, or no need to look. */
typedef char srid_list[256];

/* `rows` is what follows FROM. */
static geox_status list_srids(gx_context *context, GDALDatasetH dataset, const char *column, const gx_text *rows,
                              srid_list srids) {
  gx_text sql = {0};
  gx_text_add(&sql, "SELECT string_agg(srid::text, ', ' ORDER BY srid) FROM (SELECT DISTINCT ST_SRID(");
  gx_text_add_quoted(&sql, column, '"');
  gx_text_add(&sql, "::geometry) srid FROM ");
  gx_text_add(&sql, gx_text_string(rows));
  gx_text_add(&sql, ") found");
  const bool failed = sql.failed || rows->failed;
  if (!failed) gx_query_value(dataset, gx_text_string(&sql), srids, sizeof(srid_list));
  gx_forget_gdal(context); /* a bad filter or query is reported when it is read */
  gx_text_free(&sql);
  return failed ? GX_OUT_OF_MEMORY(context) : GEOX_OK;
}

/* A column whose type names its SRID is not read. GDAL may put the column after the name of its table. */
static geox_status list_table_srids(gx_context *context, GDALDatasetH dataset, OGRLayerH table, const char *column,
                                    const char *where, srid_list srids) {
  gx_text sql = {0}, rows = {0};
  gx_text_add(&sql, "SELECT c.oid::regclass::text FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace JOIN "
                    "pg_attribute a ON a.attrelid = c.oid, (VALUES (");
  gx_text_add_quoted(&sql, OGR_L_GetName(table), '\'');
  gx_text_add(&sql, ", ");
  gx_text_add_quoted(&sql, column, '\'');
  gx_text_add(&sql, ")) own(layer, geometry), (VALUES (''), ('(%s)')) forms(suffix), "
                    "concat(c.relname, format(suffix, geometry)) shown WHERE attname = geometry AND "
                    "format_type(atttypid, atttypmod) ~ '^[^,]*geo[^,]*$' AND "
                    "(n.nspname || '.' || shown = layer OR (shown = layer AND pg_table_is_visible(c.oid)))");
  char name[256];
  gx_query_value(dataset, gx_text_string(&sql), name, sizeof name);
  gx_forget_gdal(context);
  gx_text_format(&rows, "%s WHERE (", name);
  gx_text_add(&rows, where ? where : "true");
  gx_text_add(&rows, "\n)");
  const geox_status status = sql.failed ? GX_OUT_OF_MEMORY(context)
                             : *name    ? list_srids(context, dataset, column, &rows, srids)
                                        : GEOX_OK;
  gx_text_free(&sql);
  gx_text_free(&rows);
  return status;
}

static void take_crs(gx_in_layer *layer, const char *srid) {
  if (!*srid) return;
  char crs[1 << 13];
  gx_query_value(layer->dataset.handle,
                 CPLSPrintf("SELECT CASE auth_name WHEN 'EPSG' THEN 'EPSG:' || auth_srid ELSE srtext END FROM "
                            "spatial_ref_sys WHERE srid = %s",
                            srid),
                 crs, sizeof crs);
  if (*crs) layer->crs = CPLStrdup(crs);
}

#define MIXES "mixes the SRIDs %s; transform them to one, or choose one "

geox_status gx_pg_check_table_srids(gx_context *context, gx_in_layer *layer) {
  const gx_in_dataset *dataset = &layer->dataset;
  if (dataset->options->crs || layer->geometry < 0) return GEOX_OK;
  srid_list srids = "";
  GX_TRY(list_table_srids(context, dataset->handle, layer->handle, OGR_GFld_GetNameRef(gx_layer_geometry(layer)),
                          dataset->options->where, srids));
  if (strchr(srids, ','))
    return GX_REFUSE(context, GEOX_ERROR_DATA,
                     "%s " MIXES "with " GX_OPTION("%swhere"), layer->name, srids, dataset->option);
  take_crs(layer, srids);
  return GEOX_OK;
}

/* In its own dialects GDAL reads whole tables, each in one CRS, and runs the query itself. */
static geox_status check_named_tables(gx_context *context, const gx_in_layer *layer) {
  const gx_in_dataset *dataset = &layer->dataset;
  for (int i = 0; i < GDALDatasetGetLayerCount(dataset->handle); i++) {
    OGRLayerH table = GDALDatasetGetLayer(dataset->handle, i);
    if (!gx_sql_names(layer->sql, OGR_L_GetName(table))) continue;
    OGRFeatureDefnH definition = OGR_L_GetLayerDefn(table);
    for (int k = 0; k < OGR_FD_GetGeomFieldCount(definition); k++) {
      const char *column = OGR_GFld_GetNameRef(OGR_FD_GetGeomFieldDefn(definition, k));
      srid_list srids = "";
      GX_TRY(list_table_srids(context, dataset->handle, table, column, NULL, srids));
      if (strchr(srids, ','))
        return GX_REFUSE(context, GEOX_ERROR_DATA,
                         "%s: table '%s' " MIXES "in a query without " GX_OPTION("%sdialect"), dataset->name, OGR_L_GetName(table), srids, dataset->option);
    }
  }
  return GEOX_OK;
}

/* Without a last semicolon or comment, so that it can stand in brackets. */
static size_t statement_length(const char *sql) {
  const char *at = sql, *end = sql;
  char token[256];
  for (gx_sql_token type; (type = gx_sql_next(&at, &token));)
    if (type != GX_SQL_SIGN || *token != ';') end = at;
  return (size_t)(end - sql);
}

/* The whole result counts, since --where is GDAL's to apply to it, in a dialect that is not the server's. */
geox_status gx_pg_check_query_srids(gx_context *context, gx_in_layer *layer) {
  const gx_input_settings *options = layer->dataset.options;
  if (options->crs || layer->geometry < 0) return GEOX_OK;
  if (options->dialect && !EQUAL(options->dialect, "NATIVE")) return check_named_tables(context, layer);
  gx_text rows = {0};
  gx_text_add(&rows, "(");
  gx_text_add_bytes(&rows, layer->sql, statement_length(layer->sql));
  gx_text_add(&rows, ") result");
  srid_list srids = "";
  const geox_status status =
      list_srids(context, layer->dataset.handle, OGR_GFld_GetNameRef(gx_layer_geometry(layer)), &rows, srids);
  gx_text_free(&rows);
  GX_TRY(status);
  if (strchr(srids, ',')) return GX_REFUSE(context, GEOX_ERROR_DATA, "%s " MIXES "in the query", layer->name, srids);
  take_crs(layer, srids);
  return GEOX_OK;
}
