#include "ogr/formats/geopackage.h"

#include "base/vector.h"
#include "ogr/formats/sqlite_lock.h"

#include <cpl_string.h>
#include <unistd.h>

/* The index holds boxes of vertices. An edge that spans under 180 degrees of longitude stays between its ends'
 * meridians, and one of span S radians passes their latitudes by under S^2 / 16 on a sphere. For 2 degrees that is
 * 0.0044 degrees, and no flattening in range triples it. Wider features, and those near a pole, are always read. */
static const double MAX_INDEXED_SPAN = 2, BULGE = 0.05, MAX_INDEXED_LATITUDE = 80;
/* Up to 82 degrees, a parallel's radius and a meridian's radius of curvature are both over this part of the equator's.
 */
static const double LEAST_RADIUS = 0.1;

void gx_recover_database(gx_context *context, const char *path) {
  if (access(CPLSPrintf("%s-journal", path), F_OK) != 0 || access(path, W_OK) != 0) return;
  GDALDatasetH database = GDALOpenEx(path, GDAL_OF_VECTOR | GDAL_OF_UPDATE, NULL, NULL, NULL);
  if (database) GDALClose(database);
  gx_forget_gdal(context);
}

static void near_region(const gx_in_layer *layer, const geox_region *region, double reach_in_radii,
                        gx_text *condition) {
  const double margin = BULGE + reach_in_radii / LEAST_RADIUS / GX_DEGREE;
  if (margin > MAX_INDEXED_SPAN) return;
  const double west = gx_max(region->west, -180) - margin, east = gx_min(region->east, 180) + margin;
  gx_text_format(condition,
                 "NOT IN (SELECT id FROM \"rtree_%s_%s\" WHERE maxx - minx <= %g AND minx >= -360 AND maxx <= 360 AND "
                 "miny >= -%g AND maxy <= %g AND (maxy < %.17g OR miny > %.17g OR 1",
                 OGR_L_GetName(layer->handle), OGR_L_GetGeometryColumn(layer->handle), MAX_INDEXED_SPAN,
                 MAX_INDEXED_LATITUDE, MAX_INDEXED_LATITUDE, gx_max(region->south, -90) - margin,
                 gx_min(region->north, 90) + margin);
  for (int turn = -360; turn <= 360; turn += 360)
    gx_text_format(condition, " AND (maxx < %.17g OR minx > %.17g)", west + turn, east + turn);
  gx_text_add(condition, "))");
}

/* GDAL before 3.8 doubts version 1.4, which changed only the triggers that keep an index. */
static const char NOISE[] = "(10400, v1.4.0)";

/* SQLite allows 2,000 columns, two of them the id and the geometry. */
#define WRITE_QUIRKS                                                                                                   \
  GX_TRANSACTION, .max_fields = 1998, .sidecars = "-journal -wal -shm", .nulls_nan = true, .lock = gx_lock_sqlite

const gx_format gx_geopackage = {"GPKG", .read = {.noise = NOISE, .misreads_names = true, .near_region = near_region},
                                 .write = {WRITE_QUIRKS, .reserved = "fid geom",
                                           .no_crs = "LOCAL_CS[\"Undefined Cartesian SRS\"]", .has_rtree = true}};
const gx_format gx_sqlite = {"SQLite", .read = {.misreads_names = true},
                             .write = {WRITE_QUIRKS, .layer_options = "LAUNDER=NO", .reserved = "ogc_fid geometry"}};
