#include "ogr/format.h"

#include <cpl_string.h>

/* What a spreadsheet program opens, less the header. GDAL would write more. */
enum { SHEET_ROWS = (1 << 20) - 1 };

static bool is_csv_formula(const char *text) {
  const char first = text[strspn(text, " \t\r\n")];
  return (*text == '\t' || *text == '\r' || (first && strchr("=+-@", first))) && !gx_is_plain_number(text);
}

/* In ODS text has its own type, but GDAL writes any with this prefix as a formula. */
static bool is_ods_formula(const char *text) { return STARTS_WITH(text, "of:="); }

/* SQLite allows 2,000 columns and PostgreSQL 1,600, two of them the id and the geometry. GeoJSON's 15 decimals are
 * 0.1 nm, where some of its forms default to 7, which are 1 cm. */
static const gx_traits KNOWN[] = {
    {"GPKG", GX_TRANSACTION, .max_fields = 1998, .sidecars = "-journal -wal -shm", .reserved = "fid geom"},
    {"SQLite", GX_TRANSACTION, .max_fields = 1998, .layer_options = "LAUNDER=NO", .sidecars = "-journal -wal -shm",
     .reserved = "ogc_fid geometry"},
    {"PostgreSQL", GX_TRANSACTION, .max_name_bytes = 63, .max_fields = 1598, .layer_options = "LAUNDER=NO",
     .reserved = "ogc_fid wkb_geometry the_geog tableoid xmin xmax cmin cmax ctid"},
    {"PGDUMP", GX_ONE_LAYER, .max_name_bytes = 63, .max_fields = 1598, .layer_options = "LAUNDER=NO",
     .reserved = "ogc_fid wkb_geometry"},
    {"OpenFileGDB", GX_COPY, .max_name_bytes = 64, .reserved = "objectid shape"},
    {"ESRI Shapefile", GX_ONE_LAYER, .max_name_bytes = 10, .max_fields = 2046, .layer_options = "ENCODING=UTF-8",
     .sidecars = ".shp .shx .dbf .prj .cpg .qix .sbn .sbx .qpj .shp.xml .fbn .fbx .ain .aih .ixs .mxs .idm .ind"},
    {"CSV", .is_formula = is_csv_formula, .sidecars = ".csvt", .reserved = "wkt"},
    {"GeoJSON", .layer_options = "COORDINATE_PRECISION=15"},
    {"GeoJSONSeq", .is_wgs84_only = true, .layer_options = "COORDINATE_PRECISION=15"},
    {"GML", .sidecars = ".xsd .gfs", .reserved = "fid gml_id"},
    {"KML", .is_wgs84_only = true},
    {"LIBKML", .is_wgs84_only = true},
    {"GPX", .is_wgs84_only = true, .dataset_options = "GPX_USE_EXTENSIONS=YES"},
    {"MapInfo File", GX_ONE_LAYER, .max_name_bytes = 31},
    {"XLSX", .max_rows = SHEET_ROWS},
    {"ODS", .max_rows = SHEET_ROWS, .is_formula = is_ods_formula},
    {"PDF", .is_coarse = true},
    {"MBTiles", .is_coarse = true},
    {"DGN", .is_coarse = true},
    {"Geoconcept", .is_coarse = true},
    {"MapML", .is_coarse = true},
    {"Selafin", .is_coarse = true},
};

bool gx_is_among(const char *word, const char *list) {
  for (size_t length; list && *list; list += length + (list[length] != 0)) {
    length = strcspn(list, " ");
    if (length == strlen(word) && EQUALN(list, word, length)) return true;
  }
  return false;
}

static const char *property(GDALDriverH driver, const char *key) { return GDALGetMetadataItem(driver, key, NULL); }

static bool has_prefix_of(GDALDriverH driver, const char *path) {
  const char *prefix = property(driver, GDAL_DMD_CONNECTION_PREFIX);
  return (prefix && STARTS_WITH_CI(path, prefix)) ||
         (STARTS_WITH_CI(path, "postgresql://") && EQUAL(GDALGetDriverShortName(driver), "PostgreSQL"));
}

static bool writes_layers(GDALDriverH driver) {
  return property(driver, GDAL_DCAP_VECTOR) && property(driver, GDAL_DCAP_CREATE);
}

static GDALDriverH driver_for(const char *path) {
  if (gx_ends_with(path, ".tsv")) return GDALGetDriverByName("CSV");
  /* LIBKML, which GDAL lists first, takes time that grows with the square of the rows. */
  if (gx_ends_with(path, ".kml") && GDALGetDriverByName("KML")) return GDALGetDriverByName("KML");
  const char *extension = gx_ends_with(path, ".shp.zip") ? "shp.zip"
                          : gx_ends_with(path, ".gdb/")  ? "gdb"
                                                         : strrchr(path, '.');
  for (int by_extension = 0; by_extension < 2; by_extension++)
    for (int i = 0; i < GDALGetDriverCount(); i++) {
      GDALDriverH driver = GDALGetDriver(i);
      if (!writes_layers(driver)) continue;
      if (by_extension
              ? extension && gx_is_among(extension + (*extension == '.'), property(driver, GDAL_DMD_EXTENSIONS))
              : has_prefix_of(driver, path))
        return driver;
    }
  return NULL;
}

geox_status gx_format_choose(gx_context *context, const char *path, const char *driver, bool is_stream,
                             gx_format *format) {
  format->driver = driver ? GDALGetDriverByName(driver) : driver_for(path);
  if (!driver && !format->driver && is_stream) format->driver = GDALGetDriverByName("CSV");
  if (driver && (!format->driver || !writes_layers(format->driver)))
    return GX_REFUSE(context, GEOX_ERROR_ARGUMENT,
                     "GDAL has no driver '%s' that writes layers; 'ogrinfo --formats' lists them", driver);
  if (!format->driver)
    return GX_REFUSE(
        context, GEOX_ERROR_ARGUMENT,
        "%s: its extension names no format; use one such as .gpkg, .shp or .csv, or for the points give -f", path);
  const char *name = GDALGetDriverShortName(format->driver);
  format->is_connection = has_prefix_of(format->driver, path);
  format->traits = (gx_traits){.name = name, .container = format->is_connection ? GX_TRANSACTION : GX_ONE_LAYER};
  for (size_t i = 0; i < GX_COUNT(KNOWN); i++)
    if (EQUAL(KNOWN[i].name, name)) format->traits = KNOWN[i];
  /* MapInfo's binary form has a grid of integers, and its text form has none. */
  format->traits.is_coarse |= gx_format_is(format, "MapInfo File") && !gx_ends_with(path, ".mif");
  /* A zipped shapefile is one file. */
  if (gx_ends_with(path, ".zip") || gx_ends_with(path, ".shz")) format->traits.sidecars = NULL;
  return GEOX_OK;
}

bool gx_format_holds(const gx_format *format, OGRFieldType type) {
  const char *types = property(format->driver, GDAL_DMD_CREATIONFIELDDATATYPES);
  if (gx_format_is(format, "ESRI Shapefile") && type == OFTDateTime) return false; /* it drops the time */
  return type == OFTString ||
         (types ? gx_is_among(OGR_GetFieldTypeName(type), types) : type == OFTReal || type == OFTInteger);
}

char **gx_with_defaults(const char *const *options, const char *defaults) {
  char **merged = CSLTokenizeString(defaults ? defaults : "");
  for (; options && *options; options++) merged = CSLMerge(merged, (char *[]){(char *)*options, NULL});
  return merged;
}
