/* The rows of one point: where lines meet it, where it snaps to them, and where they pass near it. */
#ifndef GX_PASSES_H
#define GX_PASSES_H

#include "crossings/queries/points/batches.h"

typedef enum {
  GX_MEETING,
  GX_SNAP,
  GX_PASS,
  GX_SNAPPED_PASS /* the pass that holds a snap, which is a row only where free ends forbid that snap */
} gx_pass_role;

typedef struct {
  gx_point_row row;
  double least_gap; /* to the line, which for a snap to its end is less than the row's */
  gx_pass_role role;
  bool is_kept; /* by the options' bounds */
} gx_pass;

/* A gx_point_question's `ask`. Its answers are gx_pass, in the order of the lines and along each. */
void gx_find_passes(gx_point_worker *worker, const void *context, uint32_t point);

#endif
