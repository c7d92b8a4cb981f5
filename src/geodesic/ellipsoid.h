/* Setting up an ellipsoid. */
#ifndef GX_ELLIPSOID_H
#define GX_ELLIPSOID_H

#include "geodesic/solver.h"

/* Takes any flattening for which the solvers hold; geox_ellipsoid_create keeps callers to the paper's range. */
void gx_ellipsoid_init(geox_ellipsoid *ellipsoid, double radius, double flattening, unsigned flags);

#endif
