/* Noticing straight edges that were meant to cross the antimeridian, but as drawn run back round the world. */
#ifndef GX_JUMPS_H
#define GX_JUMPS_H

#include "ogr/data/inputs.h"

enum { GX_MAX_LISTED_JUMPS = 10 };

/* Starts zeroed. */
typedef struct {
  int64_t features, fids[GX_MAX_LISTED_JUMPS];
  geox_point from, to; /* the first such edge, in the layer's coordinates */
} gx_jump_report;

/* For a feature's shape in the layer's own coordinates. */
void gx_look_for_jumps(gx_input *input, const gx_shape *shape, int64_t fid, gx_jump_report *report);
void gx_warn_of_jumps(gx_context *context, const gx_input *input, const gx_jump_report *report);

#endif
