/* The longest runs of one line that are within the distance of another. */
#ifndef GX_NEAR_RUNS_H
#define GX_NEAR_RUNS_H

#include "crossings/queries/near/small_lines.h"

/* Of a piece: rounding in the ends of runs. */
static const double GX_RUN_SLACK = 1e-9;

/* Some consecutive pieces of a line, or one joint. */
typedef struct {
  const gx_piece_tree *tree;
  gx_node pieces;
} gx_line_part;

/* Sets `runs` to the ranges of A's places that are near B, in order. */
void gx_find_near_runs(gx_near_workspace *work, gx_line_part a, gx_line_part b, gx_ranges *runs);
/* The same for all of two small lines. */
void gx_find_small_runs(gx_near_workspace *work, const gx_small_pair *pair, gx_ranges *runs);

#endif
