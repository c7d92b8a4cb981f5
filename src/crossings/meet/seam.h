/* Where a ring stops at a seam, and the polygon's boundary goes on in the same ring or another. */
#ifndef GX_SEAM_H
#define GX_SEAM_H

#include "crossings/meet/meet.h"

/* For a location in normal form: the direction, 1 or -1, in which a seam stops its line there; else 0. */
int gx_seam_ahead(gx_linear_location location);
/* The location at which the boundary goes on from such a one; itself if there is none, or no seam. */
gx_linear_location gx_across_seam(gx_linear_location location);

#endif
