/* Whether a reader or writer that bypasses GDAL may be used. Each lists the options and settings that it is known to
 * honour, with spaces between them, and leaves any other to GDAL. */
#ifndef GX_DIRECT_H
#define GX_DIRECT_H

#include "ogr/common/context.h"

/* True if the key of each KEY=VALUE is listed. */
bool gx_honours_options(const char *const *options, const char *known);

/* True if each of GDAL's settings whose name starts with `prefix` is listed, wherever it was set. */
bool gx_honours_settings(const char *prefix, const char *known);

/* The same, for the direct reader and writer of GeoPackage. */
bool gx_honours_geopackage_settings(void);

#endif
