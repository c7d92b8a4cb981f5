/* Vertices for an edge, so that a GIS, which joins them straight on its map, draws it near its true course. */
#ifndef GX_DENSIFY_H
#define GX_DENSIFY_H

#include "ogr/write/course.h"

typedef struct {
  geox_point placed; /* on the map */
  double along;      /* the edge, from 0 to 1 */
  bool starts_part;  /* the map is cut between the vertex before and this one, which is the same place */
} gx_dense_vertex;

/* Set the first three members, and zero the rest. It may be used for one edge after another. */
typedef struct {
  gx_chart chart;
  double bound;     /* metres */
  bool runs_to_360; /* longitudes start at 0, so the map is cut there and not at 180 degrees */
  GX_ARRAY(gx_dense_vertex) vertices;
} gx_densifier;

/* Replaces `vertices` by those that follow `from`. The last is `to`, bit for bit. Both are on the chart's map. Swapping
 * them gives other vertices, so an edge that two shapes share must be densified in one direction.
 * GEOX_ERROR_DATA if part of the course has no place on the map; else only GEOX_ERROR_MEMORY can come. */
geox_status gx_densify(gx_densifier *densifier, geox_point from, geox_point to);

static inline void gx_densifier_free(gx_densifier *densifier) { free(densifier->vertices.at); }

#endif
