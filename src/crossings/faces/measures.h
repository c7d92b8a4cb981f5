/* The true area of each cell and the true length of each segment, from the edges that the segments stand for. */
#ifndef GX_MEASURES_H
#define GX_MEASURES_H

#include "crossings/faces/anchor.h"

/* Starts zeroed. */
typedef struct {
  double *areas;   /* the unbounded cell of a map has the rest of the ellipsoid; any other has 0 */
  double *lengths; /* of the segments in the graph */
} gx_measures;

/* anchor is NULL in a plane. Free it even if this fails. */
geox_status gx_measure_mesh(const gx_mesh *mesh, const gx_anchor *anchor, gx_measures *measures);
void gx_measures_free(gx_measures *measures);

#endif
