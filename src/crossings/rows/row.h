/* Turning a meeting into a row. */
#ifndef GX_ROW_H
#define GX_ROW_H

#include "crossings/scan/worker.h"

typedef struct {
  geox_kind kind;
  gx_meeting at;
  geox_point point;
  gx_vec direction_a, direction_b;
  double overlap, gap;
  bool is_on_b, same_way;
} gx_row_draft;

/* Adds the row to the worker's, if the options keep it. */
void gx_add_row(gx_worker *worker, const gx_row_draft *draft);

/* The same for one whose point and directions are not yet known. It lies at `where`, one of its meeting's locations. */
void gx_add_row_at(gx_worker *worker, gx_row_draft *draft, gx_linear_location where);

/* These give a row whatever the options: of such a finding, and of a location of A with no B. */
geox_row gx_row_at(gx_worker *worker, gx_row_draft draft, gx_linear_location where);
geox_row gx_row_of_a(gx_worker *worker, gx_linear_location location);

#endif
