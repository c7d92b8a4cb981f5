/* Finding the edges of B that may be within reach of some edges of A, and giving each pair to the query's handler. */
#ifndef GX_SCAN_H
#define GX_SCAN_H

#include "crossings/scan/worker.h"

/* Scans one edge block of A, which is the unit of work. Its rows are left in the worker. */
void gx_scan_unit(gx_worker *worker, size_t block);

#endif
