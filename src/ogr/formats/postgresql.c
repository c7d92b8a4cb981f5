/* PostgreSQL, and the SQL files that load it. */
#include "ogr/common/query.h"
#include "ogr/formats/format.h"
#include "ogr/formats/postgresql_swap.h"

#include <cpl_string.h>

static geox_status take_srid(gx_context *context, gx_in_layer *layer, const char *srids) {
  if (strchr(srids, ','))
    return GX_REFUSE(context, GEOX_ERROR_DATA,
                     "%s mixes the SRIDs %s; transform them to one, or choose one with " GX_OPTION("%swhere"), layer->name, srids, layer->dataset.option);
  if (!*srids) return GEOX_OK;
  char crs[1 << 13];
  gx_query_value(layer->dataset.handle,
                 CPLSPrintf("SELECT CASE auth_name WHEN 'EPSG' THEN 'EPSG:' || auth_srid ELSE srtext END FROM "
                            "spatial_ref_sys WHERE srid = %s",
                            srids),
                 crs, sizeof crs);
  if (*crs) layer->crs = CPLStrdup(crs);
  return GEOX_OK;
}

/* Where a column may hold any SRID, GDAL takes the first row's for all. */
static geox_status choose(gx_context *context, gx_in_layer *layer) {
  const geox_input *options = layer->dataset.options;
  if (options->crs) return GEOX_OK;
  const char *column = OGR_GFld_GetNameRef(gx_layer_geometry(layer));
  gx_text sql = {0}, relation = {0};
  char name[256];
  gx_text_add(&sql, "SELECT c.oid::regclass::text FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace JOIN "
                    "pg_attribute a ON a.attrelid = c.oid, (VALUES (");
  gx_text_add_quoted(&sql, OGR_L_GetName(layer->handle), '\'');
  gx_text_add(&sql, ", ");
  gx_text_add_quoted(&sql, column, '\'');
  gx_text_add(
      &sql,
      ")) own(layer, geometry) WHERE attname = geometry AND format_type(atttypid, atttypmod) ~ '^[^,]*geo[^,]*$' AND "
      "(n.nspname || '.' || c.relname = layer OR (c.relname = layer AND pg_table_is_visible(c.oid)))");
  gx_query_value(layer->dataset.handle, gx_text_string(&sql), name, sizeof name);
  gx_text_add(&relation, "SELECT string_agg(DISTINCT ST_SRID(");
  gx_text_add_quoted(&relation, column, '"');
  gx_text_format(&relation, ")::text, ', ') FROM %s WHERE ", name);
  gx_text_add(&relation, options->where ? options->where : "true");
  char srids[256] = "";
  if (*name) gx_query_value(layer->dataset.handle, gx_text_string(&relation), srids, sizeof srids);
  gx_forget_gdal(context); /* a bad filter is reported later */
  const bool failed = sql.failed || relation.failed;
  gx_text_free(&sql);
  gx_text_free(&relation);
  return failed ? GX_OUT_OF_MEMORY(context) : take_srid(context, layer, srids);
}

/* Not by its index, which would change the order of the rows from one shard to the next. */
static void near_box(const gx_in_layer *layer, const OGREnvelope *box, gx_text *condition) {
  static const char *const SIDES[] = {"XMax", "XMin", "YMax", "YMin"};
  const double bounds[] = {box->MinX, box->MaxX, box->MinY, box->MaxY};
  for (int i = 0; i < 4; i++) {
    gx_text_format(condition, "%sST_%s(", i ? " AND " : "", SIDES[i]);
    gx_text_add_quoted(condition, OGR_GFld_GetNameRef(gx_layer_geometry(layer)), '"');
    gx_text_format(condition, "::geometry) %s %.17g", i % 2 ? "<=" : ">=", bounds[i]);
  }
}

/* From version 14, a server can also give up the query of a run that has been killed. Not on every system. */
static const char READ_ONLY[] =
    "SET default_transaction_read_only = on; DO $$ BEGIN SET client_connection_check_interval = 500; "
    "EXCEPTION WHEN OTHERS THEN NULL; END $$";

/* It allows 1,600 columns, two of them the id and the geometry. */
#define LIMITS .max_name_bytes = 63, .max_fields = 1598, .layer_options = "LAUNDER=NO"

const gx_format gx_postgresql = {
    "PostgreSQL", .read = {.choose = choose, .near_box = near_box, .count_is_costly = true, .read_only = READ_ONLY},
    .write = {GX_TRANSACTION, LIMITS, .prefix = "postgresql://",
              .reserved = "ogc_fid wkb_geometry the_geog tableoid xmin xmax cmin cmax ctid",
              .server = &gx_postgresql_server}};
const gx_format gx_postgresql_dump = {"PGDUMP", .write = {LIMITS, .reserved = "ogc_fid wkb_geometry"}};
