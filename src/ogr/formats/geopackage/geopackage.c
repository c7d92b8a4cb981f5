#include "ogr/formats/geopackage/geopackage.h"

#include "ogr/context/lock_wait.h"
#include "ogr/formats/geopackage/id_order.h"
#include "system/files.h"

#include <cpl_string.h>

void gx_recover_database(gx_context *context, const char *path) {
  /* An input may be a file that another run is putting a layer in. */
  gx_configure("SQLITE_BUSY_TIMEOUT", CPLSPrintf("%.0f", 1000 * gx_lock_wait()));
  if (!gx_file_exists(CPLSPrintf("%s-journal", path)) || !gx_may_write(path)) return;
  GDALDatasetH database = GDALOpenEx(path, GDAL_OF_VECTOR | GDAL_OF_UPDATE, NULL, NULL, NULL);
  if (database) GDALClose(database);
  gx_forget_gdal(context);
}

/* GDAL before 3.8 doubts version 1.4, which changed only the triggers that keep an index. */
static const char NOISE[] = "(10400, v1.4.0)";

/* GDAL reports that WKT 1 cannot hold a CRS such as Equal Earth, and then stores it as WKT 2. */
static const char NO_WKT_1[] = "proj_as_wkt";

/* In a file of version 1.4, GDAL would leave out milliseconds that are zero. Older drivers always write them. */
#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 8, 0)
#define LAYER_OPTIONS "DATETIME_PRECISION=MILLISECOND"
#else
#define LAYER_OPTIONS NULL
#endif

static bool holds(OGRFieldType type, const gx_column_survey *values) {
  return type != OFTDate || !values->has_odd_year;
}

/* SQLite allows 2,000 columns, two of them the id and the geometry. */
#define WRITE_QUIRKS GX_SQLITE, .max_fields = 1998, .sidecars = "-journal -wal -shm", .nulls_nan = true

const gx_format gx_geopackage = {"GPKG",
                                 .read = {.noise = NOISE,
                                          .misreads_names = true,
                                          .keep_order = gx_keep_sqlite_order,
                                          .batches = &gx_geopackage_reader},
                                 .write = {WRITE_QUIRKS, .reserved = "fid geom",
                                           .no_crs = "LOCAL_CS[\"Undefined Cartesian SRS\"]",
                                           .harmless_error = NO_WKT_1, .layer_options = LAYER_OPTIONS, .holds = holds,
                                           .bulk = &gx_geopackage_writer}};
const gx_format gx_sqlite = {"SQLite", .read = {.misreads_names = true, .keep_order = gx_keep_sqlite_order},
                             .write = {WRITE_QUIRKS, .layer_options = "LAUNDER=NO", .reserved = "ogc_fid geometry"}};
