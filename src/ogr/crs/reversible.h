/* A transformation and its inverse, made to undo each other. PROJ's own inverses can be millimetres off. */
#ifndef GX_REVERSIBLE_H
#define GX_REVERSIBLE_H

#include "ogr/context/context.h"

/* Points have x as lon and y as lat. Both are NULL where nothing moves. */
typedef struct {
  OGRCoordinateTransformationH exact, rough;
  double unit;  /* of what `exact` gives, in radii */
  double cycle; /* a whole turn of the x that it gives; 0 in a plane */
} gx_reversible;

/* False if there is no such transformation. */
bool gx_reversible_create(OGRSpatialReferenceH from, OGRSpatialReferenceH to, gx_reversible *pair);
/* For another thread. False if out of memory. */
bool gx_reversible_copy(const gx_reversible *pair, gx_reversible *copy);
void gx_reversible_free(gx_reversible *pair);

/* In place. A point that cannot be moved becomes infinite. */
void gx_move_points(OGRCoordinateTransformationH transformation, geox_point *points, size_t count);
bool gx_move_point(OGRCoordinateTransformationH transformation, geox_point *point);

/* Radii. A round trip that misses by less needs no mending: 0.05 um on the Earth, some 30 roundings. */
static const double GX_EXACT_TRIP = 8e-15;

/* Replaces a point by the one that `exact` takes to it. Returns by how many radii `rough` alone would have missed,
 * which is infinite if there is no such point. */
double gx_reverse_point(const gx_reversible *pair, geox_point *point);

#endif
