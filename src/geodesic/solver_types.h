/* The ellipsoid and a geodesic on it, as both solvers hold them. */
#ifndef GX_SOLVER_TYPES_H
#define GX_SOLVER_TYPES_H

#include "geodesic/angle.h"

#include <geodesic.h>
#include <geox/geodesic.h>

struct geox_ellipsoid {
  double a, b, f;         /* equatorial radius, polar semi-axis, flattening */
  double e2, second_e2;   /* (a^2 - b^2) / a^2 and / b^2; negative if prolate */
  double authalic_radius; /* R in the paper */
  double max_curvature;   /* of any geodesic as a space curve, per metre */
  double max_torsion;     /* likewise */
  bool elliptic;
  struct geod_geodesic series;
  geox_spacing spacing;
};

/* How neighbouring geodesics spread between points 1 and 2. */
typedef struct {
  double reduced_length;     /* m12, metres */
  double scale_12, scale_21; /* M12, M21 */
} gx_spread;

typedef struct {
  double length, azi1, azi2;
} gx_inverse;

/* The three integrals along the auxiliary sphere that a geodesic needs. */
typedef struct {
  double distance, spread, longitude;
} gx_integrals;

typedef struct {
  gx_angle node_azimuth;         /* where it crosses the equator northward (alpha0) */
  gx_angle start_arc;            /* from there to the start, on the auxiliary sphere (sigma1) */
  double k2;                     /* second_e2 cos^2 alpha0 */
  gx_integrals rate, start_wave; /* each integral is rate * arc + a wave of period pi */
} gx_elliptic_line;

typedef struct {
  const geox_ellipsoid *ellipsoid;
  geox_geodesic start;
  union {
    struct geod_geodesicline series;
    gx_elliptic_line elliptic;
  };
} gx_geodesic_line;

#endif
