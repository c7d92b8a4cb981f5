/* Bounding and measuring the runs of a set, for a search. */
#ifndef GX_LAYOUT_H
#define GX_LAYOUT_H

#include "crossings/edge/edge.h"

/* Call with lines, space and kernels filled in. False if out of memory. */
bool gx_layout_build(gx_layout *layout, int threads);
void gx_layout_free(gx_layout *layout);

#endif
