/* Geodesics by elliptic integrals, for flattenings beyond PROJ's series. */
#ifndef GX_ELLIPTIC_H
#define GX_ELLIPTIC_H

#include "geodesic/solver_types.h"

/* Fills line->elliptic from line->ellipsoid and line->start. */
void gx_elliptic_line_init(gx_geodesic_line *line);
geox_geodesic gx_elliptic_position(const gx_geodesic_line *line, double distance, gx_spread *spread);
gx_inverse gx_elliptic_inverse(const geox_ellipsoid *ellipsoid, geox_point from, geox_point to, gx_spread *spread);

#endif
