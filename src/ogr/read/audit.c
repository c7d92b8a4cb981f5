#include "ogr/read/audit.h"

#include <inttypes.h>

#include "ogr/text/sql_words.h"

geox_status gx_audit_start(gx_context *context, gx_in_layer *layer) {
  const gx_read_quirks *quirks = &layer->dataset.format->read;
  const bool has_count =
      !layer->is_query && !quirks->count_is_costly && OGR_L_TestCapability(layer->handle, OLCFastFeatureCount);
  layer->audit.declared = has_count ? OGR_L_GetFeatureCount(layer->handle, FALSE) : -1;
  layer->audit.count_is_sure = quirks->count_is_sure;
  return quirks->audit_layer && !layer->is_query ? quirks->audit_layer(context, layer) : GEOX_OK;
}

geox_status gx_audit_named(gx_context *context, gx_in_layer *layer) {
  const gx_read_quirks *quirks = &layer->dataset.format->read;
  geox_status status = GEOX_OK;
  for (int i = 0; quirks->audit_layer && status == GEOX_OK && i < GDALDatasetGetLayerCount(layer->dataset.handle);
       i++) {
    layer->handle = GDALDatasetGetLayer(layer->dataset.handle, i);
    if (gx_sql_names(layer->sql, OGR_L_GetName(layer->handle))) status = quirks->audit_layer(context, layer);
    gx_audit_free(&layer->audit);
  }
  return status;
}

void gx_audit_free(gx_audit *audit) {
  for (size_t i = 0; i < GX_COUNT(audit->files); i++)
    if (audit->files[i]) VSIFCloseL(audit->files[i]);
  free(audit->malformed.at);
  *audit = (gx_audit){0};
}

bool gx_is_listed_as_malformed(const gx_audit *audit, int64_t id) {
  const int64_t key = audit->is_by_place ? audit->place : id;
  return audit->malformed.count &&
         bsearch(&key, audit->malformed.at, audit->malformed.count, sizeof key, gx_compare_ids);
}

bool gx_is_malformed(const gx_in_layer *layer, OGRFeatureH feature) {
  if (layer->geometry_text >= 0 && !OGR_F_GetGeomFieldRef(feature, layer->geometry)) {
    const char *text = OGR_F_GetFieldAsString(feature, layer->geometry_text);
    return text[strspn(text, " \t\r")] != 0;
  }
  return gx_is_listed_as_malformed(&layer->audit, OGR_F_GetFID(feature));
}

geox_status gx_audit_count(gx_context *context, const gx_in_layer *layer, int64_t read) {
  const gx_audit *audit = &layer->audit;
  if (audit->declared < 0 || audit->declared == read) return GEOX_OK;
  if (audit->count_is_sure)
    return GX_DAMAGED(context, layer, "it has %" PRId64 " features, but %" PRId64 " could be read", audit->declared,
                      read);
  gx_warn(context, GX_WARN_FEATURE_COUNT,
          "%s says that it has %" PRId64 " features, but has %" PRId64 " (were some deleted?)", layer->name,
          audit->declared, read);
  return GEOX_OK;
}
