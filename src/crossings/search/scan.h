/* Finding the edges of B that may meet a run of A. */
#ifndef GX_SCAN_H
#define GX_SCAN_H

#include "crossings/search/worker.h"

/* Examines each such pair of edges once. */
void gx_scan_run(gx_worker *worker, size_t run);

#endif
