/* The special lengths of the paper's tables, in metres. */
#ifndef GX_SPACING_H
#define GX_SPACING_H

#include "geodesic/solver.h"

/* p_a: between conjugate points placed evenly about a pole. */
double gx_polar_conjugate_length(const geox_ellipsoid *ellipsoid);
/* p_b: twice the extreme distance, over a pole, at which neighbouring geodesics from one point run parallel. */
double gx_polar_parallel_length(const geox_ellipsoid *ellipsoid);
/* o_c: the conjugate distance of the oblique geodesic that is as far from its nearest self-crossing. */
double gx_oblique_conjugate_length(const geox_ellipsoid *ellipsoid);

/* t1 to t5. Reads every member of the ellipsoid but its spacing. */
geox_spacing gx_compute_spacing(const geox_ellipsoid *ellipsoid);

#endif
