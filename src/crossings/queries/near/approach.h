/* The closest approach of a run of one line to another line, by branch and bound. */
#ifndef GX_NEAR_APPROACH_H
#define GX_NEAR_APPROACH_H

#include "crossings/queries/near/small_lines.h"

/* The first pair of points so far whose gap ties with the least. */
typedef struct {
  uint32_t edge_a, edge_b;
  gx_contact at;     /* fractions of those edges */
  double gap, least; /* chords. The least is within the tolerance if the lines meet or snap */
} gx_approach;

static const gx_approach GX_NO_APPROACH = {.gap = INFINITY, .least = INFINITY};

void gx_keep_closer(gx_approach *best, const gx_approach *found);

/* It may stop once the lines are found to meet. */
gx_approach gx_closest_approach(gx_near_workspace *work, const gx_piece_tree *a, gx_range run, const gx_piece_tree *b);
/* The same for two small lines. */
gx_approach gx_closest_small_approach(gx_near_workspace *work, const gx_small_pair *pair, gx_range run);

#endif
