#include "ogr/formats/query.h"

void gx_query_value(GDALDatasetH dataset, const char *sql, char *value, size_t size) {
  OGRLayerH result = GDALDatasetExecuteSQL(dataset, sql, NULL, NULL);
  OGRFeatureH row = result ? OGR_L_GetNextFeature(result) : NULL;
  snprintf(value, size, "%s", row && OGR_F_GetFieldCount(row) ? OGR_F_GetFieldAsString(row, 0) : "");
  OGR_F_Destroy(row);
  if (result) GDALDatasetReleaseResultSet(dataset, result);
}
