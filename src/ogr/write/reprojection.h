/* Putting points in an output's CRS. A vertex that is in that CRS already keeps its coordinates, bit for bit. */
#ifndef GX_REPROJECTION_H
#define GX_REPROJECTION_H

#include "ogr/data/inputs.h"

/* Starts zeroed. Placed points have x as lon and y as lat. */
typedef struct {
  gx_inputs *inputs;
  gx_transform own, *transform; /* an input's, if the output is in its CRS */
  bool is_native[2];            /* that input's coordinates are in this CRS */
} gx_reprojection;

geox_status gx_reprojection_create(gx_context *context, const char *name, OGRSpatialReferenceH crs, gx_inputs *inputs,
                                   gx_reprojection *reprojection);
void gx_reprojection_free(gx_reprojection *reprojection);

static inline bool gx_is_in_degrees(const gx_reprojection *reprojection) {
  return reprojection->inputs->degrees && !gx_transform_moves(reprojection->transform);
}

/* Each is false if the point has no place in the CRS. */
/* vertex is an index among the points that the line was read with. */
bool gx_place_vertex_of(gx_reprojection *reprojection, int set, uint32_t line, uint32_t vertex, geox_point *point);
bool gx_place_point_of(gx_reprojection *reprojection, int set, uint32_t index, geox_point *point);
bool gx_place_row(gx_reprojection *reprojection, const geox_row *row, geox_point *point);

/* For a table, which names no CRS: undoes GDAL's swap of the axes, so that longitude comes first as it did in the
 * input. */
static inline geox_point gx_as_given(const gx_reprojection *reprojection, geox_point placed) {
  const bool is_turned = reprojection->transform->is_swapped && reprojection->transform->is_latitude_first;
  return is_turned ? (geox_point){placed.lon, placed.lat} : placed;
}

/* Moves a transformed point to the same side of the map's cut as `drawn`, its place on a straight line of that set. */
geox_point gx_place_beside(const gx_reprojection *reprojection, int set, geox_point point, geox_point drawn);

#endif
