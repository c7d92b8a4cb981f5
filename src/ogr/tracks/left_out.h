/* Counting and reporting the rows that can be in no track. */
#ifndef GX_LEFT_OUT_H
#define GX_LEFT_OUT_H

#include "ogr/data/inputs.h"

/* Starts zeroed. */
typedef struct {
  int64_t count;
  char first[1100]; /* its file and row */
} gx_left_out;

void gx_leave_out(gx_left_out *rows, const gx_in_layer *layer, int64_t row);

/* Starts the input's counts of fixes afresh. `fixes` is how many have a position, with an id or not. */
geox_status gx_report_left_out(gx_context *context, gx_input *input, const gx_left_out *without_position,
                               const gx_left_out *without_id, size_t fixes);

#endif
