/* One feature's lines, taken out of its geometry. */
#ifndef GX_SHAPE_H
#define GX_SHAPE_H

#include "ogr/context/context.h"

enum { GX_MAX_NESTING = 32 }; /* of collections; GDAL's own limit for WKB */

/* A shapefile marks a missing M by any value below this. */
static const double GX_NO_MEASURE = -1e38;

typedef struct {
  size_t first, count;
  bool has_z, has_m, is_ring;
} gx_part;

/* Starts zeroed, and may be filled again and again. */
typedef struct {
  GX_ARRAY(geox_point) points; /* x as lon and y as lat, until they are converted */
  GX_ARRAY(double) z, m;       /* beside the points, where their part has them */
  GX_ARRAY(gx_part) parts;
  bool had_open_ring; /* which gx_shape_fill has closed */
} gx_shape;

/* GEOX_ERROR_DATA if the geometry is nested too deeply. */
geox_status gx_shape_fill(gx_shape *shape, OGRGeometryH geometry, geox_error *error);
/* The same for a point or a collection of them, each as a part. GEOX_ERROR_DATA for anything else, or for none. */
geox_status gx_shape_fill_points(gx_shape *shape, OGRGeometryH geometry, geox_error *error);
/* Adds a part of one point. Z and M may be NULL. False if out of memory. */
bool gx_shape_add_point(gx_shape *shape, geox_point point, const double *z, const double *m);
void gx_shape_free(gx_shape *shape);

/* Puts the part in front of a message about one of its vertices, if there is more than one. */
void gx_shape_name_part(const gx_shape *shape, size_t part, geox_error *error);

/* Makes a shape of some parts of another. False if out of memory. */
bool gx_shape_take_parts(gx_shape *shape, const gx_shape *from, size_t first_part, size_t count);

#endif
