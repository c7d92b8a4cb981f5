/* Bounding and measuring the blocks of a set, for a search. */
#ifndef GX_PREPARE_H
#define GX_PREPARE_H

#include "crossings/edge/edge.h"

/* Call with lines, space and kernels filled in. False if out of memory. */
bool gx_prepare_lines(gx_prepared_lines *prepared, int threads);
void gx_prepared_lines_free(gx_prepared_lines *prepared);

#endif
