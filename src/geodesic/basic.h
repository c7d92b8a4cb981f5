/* The paper's basic algorithm, and what the searches built on it share. */
#ifndef GX_BASIC_H
#define GX_BASIC_H

#include "geodesic/solver.h"

#include <float.h>

/* Two geodesics, and a tally of the work spent on them. */
typedef struct {
  const gx_geodesic_line *x, *y;
  unsigned inverse_solutions, basic_runs;
} gx_pair;

/* A point in the plane of displacements, in metres, with the coincidence flag. */
typedef struct {
  double x, y;
  int coincidence;
} gx_hit;

/* The solvers place a point to about 15 nm on the Earth, which is 11 roundings of the radius. Radians. */
#define GX_SOLVER_NOISE (16 * DBL_EPSILON)

static inline double gx_hit_distance(gx_hit a, gx_hit b) { return fabs(a.x - b.x) + fabs(a.y - b.y); }

/* Intersections nearer than this are one: the paper's delta, 2^(-52/5) half circuits. Metres. */
static inline double gx_safety_margin(const geox_ellipsoid *ellipsoid) { return 7.4e-4 * gx_half_circuit(ellipsoid); }

/* Some intersection near start: b(S) in the paper. */
gx_hit gx_basic(gx_pair *pair, gx_hit start);

/* Slides a coincident intersection to the middle of its closest approach to origin. Leaves others alone. */
gx_hit gx_centre_coincident(gx_hit hit, gx_hit origin);

/* The next point conjugate to the one at `from`, in direction 1 or -1. Metres along the line. */
double gx_next_conjugate(const gx_geodesic_line *line, double from, int direction);

#endif
