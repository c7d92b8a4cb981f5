/* Bounding and measuring the blocks of a set, for a search. */
#ifndef GX_PREPARE_H
#define GX_PREPARE_H

#include "base/parallel.h"
#include "crossings/edge/edge.h"

/* Call with lines, space and kernels filled in. False if out of memory or interrupted; free it all the same. */
bool gx_prepare_lines(gx_prepared_lines *prepared, gx_thread_team team);
/* The same for a set that is never searched: it gets no boxes, and each line is measured when first asked about. */
bool gx_prepare_for_measuring(gx_prepared_lines *prepared);
void gx_prepared_lines_free(gx_prepared_lines *prepared);

#endif
