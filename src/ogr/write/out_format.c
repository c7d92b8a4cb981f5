#include "ogr/write/out_format.h"

#include <cpl_string.h>

#include "ogr/formats/arrays/arrays.h"

static const char *property(GDALDriverH driver, const char *key) { return GDALGetMetadataItem(driver, key, NULL); }

static bool has_prefix_of(GDALDriverH driver, const char *path) {
  const char *prefix = property(driver, GDAL_DMD_CONNECTION_PREFIX), *other = gx_format_of(driver)->write.prefix;
  return (prefix && STARTS_WITH_CI(path, prefix)) || (other && STARTS_WITH_CI(path, other));
}

static bool writes_layers(GDALDriverH driver) {
  return property(driver, GDAL_DCAP_VECTOR) && property(driver, GDAL_DCAP_CREATE);
}

static GDALDriverH driver_for(const char *path) {
  for (size_t i = 0; gx_format_at(i); i++) {
    GDALDriverH driver = GDALGetDriverByName(gx_format_at(i)->name);
    if (driver && gx_ends_with_any(path, gx_format_at(i)->write.endings)) return driver;
  }
  const char *extension = strrchr(path, '.');
  for (int by_extension = 0; by_extension < 2; by_extension++)
    for (int i = 0; i < GDALGetDriverCount(); i++) {
      GDALDriverH driver = GDALGetDriver(i);
      if (!writes_layers(driver)) continue;
      if (by_extension ? extension && gx_is_among(extension + 1, property(driver, GDAL_DMD_EXTENSIONS))
                       : has_prefix_of(driver, path))
        return driver;
    }
  return NULL;
}

geox_status gx_format_choose(gx_context *context, const char *path, const char *driver, bool is_stream,
                             gx_out_format *format) {
  if (strcmp(path, GEOX_TO_CALLER) == 0 && context->settings->receive) {
    *format = (gx_out_format){GDALGetDriverByName(gx_arrays.name), gx_arrays.write, true, true};
    return GEOX_OK;
  }
  format->driver = driver ? GDALGetDriverByName(driver) : driver_for(path);
  if (!driver && !format->driver && is_stream) format->driver = GDALGetDriverByName("CSV");
  if (driver && (!format->driver || !writes_layers(format->driver)))
    return GX_REFUSE(context, GEOX_ERROR_ARGUMENT,
                     "GDAL has no driver '%s' that writes layers; 'ogrinfo --formats' lists them", driver);
  if (!format->driver && gx_missing_driver_advice(path))
    return GX_REFUSE(context, GEOX_ERROR_ARGUMENT, "%s: %s", path, gx_missing_driver_advice(path));
  if (!format->driver)
    return GX_REFUSE(
        context, GEOX_ERROR_ARGUMENT,
        "%s: its extension names no format; use one such as .gpkg, .shp or .csv, or for the points give " GX_OPTION("format"), path);
  format->is_connection = has_prefix_of(format->driver, path);
  format->quirks = gx_format_of(format->driver)->write;
  if (format->is_connection) format->quirks.container = GX_TRANSACTION;
  const char *fault = format->quirks.fit_name ? format->quirks.fit_name(path, is_stream, &format->quirks) : NULL;
  return fault ? GX_REFUSE(context, GEOX_ERROR_ARGUMENT, "%s: %s", strcmp(path, "-") ? path : "standard output", fault)
               : GEOX_OK;
}

bool gx_format_is_binary(const gx_out_format *format) {
  return gx_is_among(GDALGetDriverShortName(format->driver),
                     "GPKG SQLite FlatGeobuf Parquet Arrow XLSX ODS PDF MBTiles PMTiles netCDF PCIDSK DGN Selafin");
}

bool gx_format_holds(const gx_out_format *format, OGRFieldType type) {
  const char *types = property(format->driver, GDAL_DMD_CREATIONFIELDDATATYPES);
  if (gx_is_among(OGR_GetFieldTypeName(type), format->quirks.lacks_types)) return false;
  return type == OFTString ||
         (types ? gx_is_among(OGR_GetFieldTypeName(type), types) : type == OFTReal || type == OFTInteger);
}

char **gx_layer_options(const gx_out_format *format, const char *const *options) {
  char **merged = gx_with_defaults(options, format->quirks.layer_options);
  return format->quirks.container == GX_ONE_LAYER ? merged : CSLSetNameValue(merged, "OVERWRITE", NULL);
}
