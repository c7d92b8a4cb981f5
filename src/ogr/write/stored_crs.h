/* Whether the CRS that a file is read back with leaves its points where they were. A format may lose a CRS's names and
 * axis order at no cost, so places are compared, and not definitions. */
#ifndef GX_STORED_CRS_H
#define GX_STORED_CRS_H

#include "ogr/crs/crs.h"

/* What a driver was given. */
typedef struct {
  int64_t features;
  OGRSpatialReferenceH crs; /* NULL until there is a vertex */
  geox_point first_vertex;
} gx_written;

typedef struct {
  const gx_written *written;
  OGRCoordinateTransformationH to_written; /* NULL if there is nothing to compare */
  double metres_per_unit;
  bool keeps_coordinates, moves_points;
} gx_crs_check;

/* Call for each feature that is written. The CRS is not copied. */
void gx_written_note(gx_written *written, OGRFeatureH feature, OGRSpatialReferenceH crs);

gx_crs_check gx_crs_check_start(const gx_written *written, OGRLayerH read_back);
void gx_crs_check_feature(gx_crs_check *check, OGRFeatureH read_back);
/* Frees the check. False if the points are misplaced. */
bool gx_crs_check_finish(gx_crs_check *check);

#endif
