/* The true length of any part of an edge on the ellipsoid, and the area between it and the equator.
 *
 * With F(latitude) the area from the equator for each radian of longitude, a ring that keeps clear of the poles has the
 * area -(integral of F d longitude) on its left, by Green's theorem. docs/accuracy.md has the bounds. */
#ifndef GX_AREA_H
#define GX_AREA_H

#include "crossings/edge/edge.h"

/* F: square metres for each radian, from the sine of the latitude. */
double gx_zone_area(const geox_ellipsoid *body, double sine);

static inline double gx_surface_area(const geox_ellipsoid *body) { return 4 * GX_PI * gx_zone_area(body, 1); }

typedef struct {
  double length; /* metres */
  double area;   /* the integral of F; square metres */
  double east;   /* degrees of longitude that it gains */
} gx_sweep;

/* Between two fractions of a path. `ends` are those places in degrees, as the neighbouring parts have them too: their
 * rounding then cancels round a ring, where it would otherwise cost the radius times its size.
 *
 * An end may lie some way along the path from its fraction, as a node does that grazing lines share. The sweep is then
 * lengthened or shortened to reach it. */
gx_sweep gx_path_sweep(const gx_path *path, double from, double to, const geox_point ends[2]);

#endif
