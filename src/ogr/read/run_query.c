#include "ogr/read/run_query.h"

#include "ogr/read/audit.h"
#include "ogr/text/sql_words.h"

enum { MAX_QUERY_BYTES = 1 << 24 };

/* As in ogr2ogr, @ names a file. GDAL tells a query by its first word, so what stands before that is cut. */
static geox_status load_text(gx_context *context, gx_in_layer *layer) {
  const char *given = layer->dataset.options->sql;
  GByte *loaded = NULL;
  if (*given == '@' && !VSIIngestFile(NULL, given + 1, &loaded, NULL, MAX_QUERY_BYTES))
    return GX_REFUSE(context, GEOX_ERROR_IO, GX_OPTION("%ssql") ": cannot read %s", layer->dataset.option, given + 1);
  if (loaded) layer->dataset.files = CSLAddString(layer->dataset.files, given + 1);
  const char *text = loaded ? (const char *)loaded : given;
  char word[256];
  if (STARTS_WITH(text, "\xef\xbb\xbf")) text += 3;
  const bool is_query = gx_sql_is_query(text);
  if (is_query && gx_sql_next(&text, &word)) layer->sql = CPLStrdup(text - strlen(word));
  VSIFree(loaded);
  if (!layer->sql)
    return GX_REFUSE(context, GEOX_ERROR_ARGUMENT,
                     GX_OPTION("%ssql") " takes one SELECT statement, since an input is never changed",
                               layer->dataset.option);
  for (char *end = strchr(layer->sql, 0); strchr("; \t\r\n", end[-1]);) *--end = 0;
  return GEOX_OK;
}

geox_status gx_run_query(gx_context *context, gx_in_layer *layer) {
  const gx_in_dataset *dataset = &layer->dataset;
  const char *dialect = dataset->options->dialect;
  if (dialect && !gx_is_among(dialect, "OGRSQL SQLite INDIRECT_SQLITE NATIVE"))
    return GX_REFUSE(context, GEOX_ERROR_ARGUMENT,
                     GX_OPTION("%sdialect") " needs OGRSQL, SQLite or INDIRECT_SQLITE, not '%.100s'", dataset->option,
                               dialect);
  GX_TRY(load_text(context, layer));
  CPLStrlcpy(layer->name, dataset->name, sizeof layer->name);
  GX_TRY(gx_audit_named(context, layer));
  gx_forget_gdal(context);
  layer->handle =
      GDALDatasetExecuteSQL(dataset->handle, layer->sql, NULL, dialect && EQUAL(dialect, "NATIVE") ? NULL : dialect);
  layer->is_query = layer->handle;
  if (layer->handle && !gx_gdal_failed(context)) return GEOX_OK;
  return GX_REFUSE(context, GEOX_ERROR_DATA,
                   "%s: cannot apply " GX_OPTION("%ssql") ": %s", dataset->name, dataset->option,
                                                 gx_gdal_cause(context));
}
