/* The records of a .shp file, as GDAL lays them out on a little-endian machine. */
#ifndef GX_SHAPEFILE_SHAPES_H
#define GX_SHAPEFILE_SHAPES_H

#include "ogr/formats/record.h"

typedef enum { GX_X_AXIS, GX_Y_AXIS, GX_Z_AXIS, GX_M_AXIS, GX_AXES } gx_shape_axis;

/* An axis that the shapes lack stays at zero. */
typedef struct {
  double least[GX_AXES], greatest[GX_AXES];
} gx_shape_bounds;

/* Starts zeroed, but for its first three members. */
typedef struct {
  uint32_t type; /* the file's code for its shapes */
  bool has_z, has_m;
  GX_ARRAY(unsigned char) content; /* of the latest shape, without its number and length */
  uint32_t count;
  gx_shape_bounds bounds; /* of all so far */
} gx_shape_encoder;

/* True for flat points, and for lines with any dimensions. */
bool gx_can_encode_shapes(OGRwkbGeometryType layer_type);

/* Failures are reported as GDAL reports its own. */
bool gx_encode_shape(gx_shape_encoder *encoder, const gx_record *record);

#endif
