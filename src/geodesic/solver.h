/* The direct and inverse geodesic problems: by PROJ's series where that is exact, else by elliptic integrals. */
#ifndef GX_SOLVER_H
#define GX_SOLVER_H

#include "geodesic/solver_types.h"

void gx_geodesic_line_init(gx_geodesic_line *line, const geox_ellipsoid *ellipsoid, geox_geodesic start);
/* Starts a line along a segment, and returns the segment's length. */
double gx_geodesic_line_through(gx_geodesic_line *line, const geox_ellipsoid *ellipsoid, geox_segment segment);
/* In both of these, spread may be NULL. */
geox_geodesic gx_geodesic_line_position(const gx_geodesic_line *line, double distance, gx_spread *spread);
gx_inverse gx_solve_inverse(const geox_ellipsoid *ellipsoid, geox_point from, geox_point to, gx_spread *spread);

/* False if two or more shortest geodesics join the ends. */
bool gx_segment_is_unique(const geox_ellipsoid *ellipsoid, geox_segment segment);

static inline geox_point gx_point_of(geox_geodesic position) { return (geox_point){position.lat, position.lon}; }

/* Half the circumference of the authalic sphere: the paper's unit of length. */
static inline double gx_half_circuit(const geox_ellipsoid *ellipsoid) { return GX_PI * ellipsoid->authalic_radius; }

#endif
