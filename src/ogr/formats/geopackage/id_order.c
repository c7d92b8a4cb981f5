#include "ogr/formats/geopackage/id_order.h"

#include "ogr/formats/query.h"

#include <sqlite3.h>

/* False if the query fails, gives no row, or is NULL. Frees it. */
static bool gives_row(const gx_in_layer *layer, char *sql) {
  char value[2] = "";
  if (sql) gx_query_value(layer->dataset.handle, sql, value, sizeof value);
  sqlite3_free(sql);
  return *value;
}

geox_status gx_keep_sqlite_order(gx_context *context, gx_in_layer *layer, const char *where) {
  /* With no filter, an index is used only if it has every column that is read, and none has the geometry. */
  if (layer->is_query || (!where && layer->geometry >= 0)) return GEOX_OK;
  const char *name = OGR_L_GetName(layer->handle), *id = OGR_L_GetFIDColumn(layer->handle);
  const bool is_table =
      gives_row(layer, sqlite3_mprintf("SELECT 1 FROM sqlite_master WHERE type = 'table' AND name = %Q", name));
  /* GDAL ends its query with the filter. No index can serve a CASE. */
  char *filter = is_table ? sqlite3_mprintf("(%s\n) ORDER BY \"%w\"", where ? where : "1", *id ? id : "_rowid_")
                          : sqlite3_mprintf("CASE WHEN (%s\n) THEN 1 END", where ? where : "1");
  if (!filter) return GX_OUT_OF_MEMORY(context);
  /* A filter that is more than a condition, such as one with its own ORDER BY, stays as it is. */
  if (gives_row(layer, sqlite3_mprintf("SELECT count(*) FROM (SELECT 1 FROM \"%w\" m WHERE %s LIMIT 0)", name, filter)))
    OGR_L_SetAttributeFilter(layer->handle, filter);
  sqlite3_free(filter);
  gx_forget_gdal(context);
  return GEOX_OK;
}
