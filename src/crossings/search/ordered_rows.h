/* The rows of one run of A, found and put in order. */
#ifndef GX_ORDERED_ROWS_H
#define GX_ORDERED_ROWS_H

#include "crossings/search/worker.h"

/* Appends, in order, the rows that lie on one run of A. False if out of memory. */
bool gx_rows_of_run(gx_worker *worker, size_t run, gx_rows *ordered);

#endif
