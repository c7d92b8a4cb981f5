/* PostgreSQL, and the SQL files that load it. */
#include "ogr/common/query.h"
#include "ogr/formats/format.h"

#include <cpl_string.h>

/* Runs SQL about a PostgreSQL layer, whose object id stands for its %s. */
static void ask_about_table(GDALDatasetH dataset, OGRLayerH layer, const char *before, const char *after, char *answer,
                            size_t size) {
  char *name = CPLEscapeString(OGR_L_GetName(layer), -1, CPLES_SQL);
  gx_query_value(dataset,
                 CPLSPrintf("%s (SELECT c.oid FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace WHERE "
                            "n.nspname || '.' || c.relname = '%.200s' OR (c.relname = '%.200s' AND "
                            "pg_table_is_visible(c.oid)) LIMIT 1) %s",
                            before, name, name, after),
                 answer, size);
  CPLFree(name);
}

/* Two connection strings may differ and still reach one table. */
static bool is_same_layer(GDALDatasetH dataset, OGRLayerH layer, const gx_in_layer *input) {
  static const char IDENTITY[] = "SELECT concat(extract(epoch FROM pg_postmaster_start_time()), current_database(),";
  char ours[256], theirs[256];
  ask_about_table(dataset, layer, IDENTITY, ")", ours, sizeof ours);
  ask_about_table(input->dataset.handle, input->handle, IDENTITY, ")", theirs, sizeof theirs);
  return strcmp(ours, theirs) == 0;
}

/* GDAL drops a table with all that depends on it. */
static geox_status check_replacing(gx_context *context, const char *label, GDALDatasetH dataset, OGRLayerH layer,
                                   const char *name) {
  char view[256] = "";
  ask_about_table(dataset, layer,
                  "SELECT r.ev_class::regclass::text FROM pg_depend d JOIN pg_rewrite r ON r.oid = d.objid WHERE "
                  "d.classid = 'pg_rewrite'::regclass AND d.refobjid =",
                  "", view, sizeof view);
  if (!*view) return GEOX_OK;
  return GX_REFUSE(context, GEOX_ERROR_IO,
                   "%s: replacing layer '%s' would drop the view '%s'; drop it first, or write another layer", label,
                   name, view);
}

/* It allows 1,600 columns, two of them the id and the geometry. */
#define LIMITS .max_name_bytes = 63, .max_fields = 1598, .layer_options = "LAUNDER=NO"

const gx_format gx_postgresql = {
    "PostgreSQL", .read = {.count_is_costly = true},
    .write = {GX_TRANSACTION, LIMITS, .prefix = "postgresql://",
              .reserved = "ogc_fid wkb_geometry the_geog tableoid xmin xmax cmin cmax ctid",
              .is_same_layer = is_same_layer, .check_replacing = check_replacing}};
const gx_format gx_postgresql_dump = {"PGDUMP", .write = {LIMITS, .reserved = "ogc_fid wkb_geometry"}};
