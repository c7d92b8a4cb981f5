/* Putting points in an output's CRS. A vertex that is in that CRS already keeps its coordinates, bit for bit. */
#ifndef GX_PLACING_H
#define GX_PLACING_H

#include "ogr/data/scene.h"

/* Starts zeroed. Placed points have x as lon and y as lat. */
typedef struct {
  gx_scene *scene;
  gx_transform own, *transform; /* an input's, if the output is in its CRS */
  bool is_native[2];            /* that input's coordinates are in this CRS */
} gx_placing;

geox_status gx_placing_create(gx_context *context, const char *name, OGRSpatialReferenceH crs, gx_scene *scene,
                              gx_placing *placing);
void gx_placing_free(gx_placing *placing);

/* Each is false if the point has no place in the CRS. */
/* vertex is an index among the points that the line was read with. */
bool gx_place_vertex_of(gx_placing *placing, int set, uint32_t line, uint32_t vertex, geox_point *point);
bool gx_place_row(gx_placing *placing, const geox_row *row, geox_point *point);

/* For a table that names no CRS: longitude first again, if the input had it so against GDAL's order. */
static inline geox_point gx_as_given(const gx_placing *placing, geox_point placed) {
  const bool is_turned = placing->transform->is_swapped && placing->transform->is_latitude_first;
  return is_turned ? (geox_point){placed.lon, placed.lat} : placed;
}

/* A placed point, moved to the side of the map's cut on which a straight line of that set has it `drawn`. */
geox_point gx_place_beside(const gx_placing *placing, int set, geox_point point, geox_point drawn);

#endif
