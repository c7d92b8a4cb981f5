/* Putting the rows of one line of A in the order that the manual gives. */
#ifndef GX_ORDER_H
#define GX_ORDER_H

#include "crossings/rows/row.h"

/* Moves the buffer's rows, in order, to the end of a list. False if out of memory, now or while it was filled. */
bool gx_flush_in_order(gx_row_buffer *buffer, gx_rows *ordered);

#endif
