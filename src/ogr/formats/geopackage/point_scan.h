/* Reading a GeoPackage's points and one field of text straight from SQLite, several times as fast as GDAL does. */
#ifndef GX_POINT_SCAN_H
#define GX_POINT_SCAN_H

#include "ogr/formats/in_layer.h"

/* The point has x as lon and y as lat, and the text may be NULL. Return false to stop. */
typedef bool (*gx_scanned_point_visitor)(int64_t fid, geox_point point, const char *text, void *user);

/* `field` may be -1. False if the layer is of another format, or has anything but plain points, or is damaged. Some may
 * have been visited by then, and GDAL must read it from the start. */
bool gx_scan_geopackage_points(const gx_in_layer *layer, int field, gx_scanned_point_visitor visit, void *user);

#endif
