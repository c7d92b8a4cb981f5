/* The list of formats, and the quirks of those that have too few for a file of their own. */
#include "ogr/formats/format.h"

#include <cpl_string.h>

extern const gx_format gx_arrow, gx_csv, gx_file_geodatabase, gx_geojson, gx_geojson_sequence, gx_geopackage,
    gx_mapinfo, gx_ods, gx_openstreetmap, gx_parquet, gx_postgresql, gx_postgresql_dump, gx_shapefile, gx_sqlite,
    gx_xlsx;

static const gx_format *const MAJOR[] = {&gx_csv,        &gx_file_geodatabase, &gx_geojson,   &gx_geojson_sequence,
                                         &gx_geopackage, &gx_mapinfo,          &gx_ods,       &gx_openstreetmap,
                                         &gx_postgresql, &gx_postgresql_dump,  &gx_shapefile, &gx_sqlite,
                                         &gx_xlsx,       &gx_parquet,          &gx_arrow};

static const gx_format MINOR[] = {
    {"FlatGeobuf", .read = {.count_is_sure = true, .keeps_order_in_box = true}, .write = {.needs_one_type = true}},
    /* Reading leaves no file behind, and does without a schema that it cannot use. */
    {"GML", .read = {.open_options = "WRITE_GFS=NO", .companions = ".xsd .gfs", .fails_harmlessly = true},
     .write = {.sidecars = ".xsd .gfs", .reserved = "fid gml_id", .drops_control_characters = true}},
    /* LIBKML, which GDAL lists first, takes time that grows with the square of the rows. */
    {"KML", .write = {.endings = ".kml", .is_wgs84_only = true, .drops_control_characters = true}},
    {"LIBKML", .write = {.is_wgs84_only = true}},
    {"GPX", .read = {.has_fixed_layers = true, .track_layers = {"tracks", "track_points", "track_fid", "track_seg_id"}},
     .write = {.is_wgs84_only = true,
               .is_one_dataset = true,
               .dataset_options = "GPX_USE_EXTENSIONS=YES",
               .drops_control_characters = true}},
    {"OGR_VRT", .read = {.reads_other_files = true}},
    {"PDF", .write = {.is_coarse = true}},
    {"MBTiles", .write = {.is_coarse = true}},
    {"DGN", .write = {.is_coarse = true}},
    {"Geoconcept", .write = {.is_coarse = true}},
    {"MapML", .write = {.is_coarse = true}},
    {"Selafin", .write = {.is_coarse = true}},
};

const gx_format *gx_format_at(size_t index) {
  if (index < GX_COUNT(MAJOR)) return MAJOR[index];
  return index - GX_COUNT(MAJOR) < GX_COUNT(MINOR) ? &MINOR[index - GX_COUNT(MAJOR)] : NULL;
}

const gx_format *gx_format_of(GDALDriverH driver) {
  static const gx_format USUAL = {.name = ""};
  for (size_t i = 0; driver && gx_format_at(i); i++)
    if (EQUAL(gx_format_at(i)->name, GDALGetDriverShortName(driver))) return gx_format_at(i);
  return &USUAL;
}

const char *gx_missing_driver_advice(const char *path) {
  if (STARTS_WITH_CI(path, "PG:") && !GDALGetDriverByName(gx_postgresql.name))
    return "this GDAL has no PostgreSQL driver; on conda-forge it is in libgdal-pg";
  if (!gx_ends_with(path, ".parquet") || GDALGetDriverByName(gx_parquet.name)) return NULL;
  return "this GDAL has no Parquet driver; build geox on one that has, such as conda-forge's with "
         "libgdal-arrow-parquet";
}

char **gx_add_companions(char **files, const gx_format *format, const char *path) {
  char **endings = CSLTokenizeString(format->read.companions ? format->read.companions : "");
  for (char **ending = endings; *ending; ending++) files = CSLAddString(files, CPLResetExtension(path, *ending + 1));
  CSLDestroy(endings);
  return files;
}

char **gx_with_defaults(const char *const *options, const char *defaults) {
  char **merged = CSLTokenizeString(defaults ? defaults : "");
  for (; options && *options; options++) merged = CSLMerge(merged, (char *[]){(char *)*options, NULL});
  return merged;
}
