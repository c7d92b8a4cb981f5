/* Finding the edges of B that may meet a block of A. */
#ifndef GX_SCAN_H
#define GX_SCAN_H

#include "crossings/scan/worker.h"

/* Examines each such pair of edges once. */
void gx_scan_block(gx_worker *worker, size_t block);

#endif
