/* The rows of one block of A, found and put in order. */
#ifndef GX_ORDERED_ROWS_H
#define GX_ORDERED_ROWS_H

#include "crossings/scan/worker.h"

/* Appends, in order, the rows that lie on one block of A. False if out of memory. */
bool gx_rows_of_block(gx_worker *worker, size_t block, gx_rows *ordered);

#endif
