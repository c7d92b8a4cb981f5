/* File geodatabases: folders, which have no transaction that a kill would undo. */
#include "ogr/formats/format.h"

static const char *fit_name(const char *path, bool is_stream, gx_write_quirks *quirks) {
  (void)path;
  (void)quirks;
  return is_stream ? "a geodatabase is a folder, and cannot go to a stream" : NULL;
}

/* Without this option the driver stores 64-bit integers as doubles. Older drivers lack both the option and the type. */
#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 9, 0)
#define LAYER_OPTIONS "TARGET_ARCGIS_VERSION=ARCGIS_PRO_3_2_OR_LATER"
#else
#define LAYER_OPTIONS NULL
#endif

/* Only the date-time of ArcGIS Pro 3.2 has milliseconds. */
static bool rounds_times(const char *const *layer_options) {
  const char *version = CSLFetchNameValue((char **)layer_options, "TARGET_ARCGIS_VERSION");
  return (version && !EQUAL(version, "ARCGIS_PRO_3_2_OR_LATER")) || GDAL_VERSION_NUM < GDAL_COMPUTE_VERSION(3, 9, 0);
}

const gx_format gx_file_geodatabase = {"OpenFileGDB", .read = {.count_is_sure = true},
                                       .write = {GX_COPY, .max_name_bytes = 64, .endings = ".gdb .gdb/ .gdb\\",
                                                 .reserved = "objectid shape", .layer_options = LAYER_OPTIONS,
                                                 .fit_name = fit_name, .rounds_times = rounds_times}};
