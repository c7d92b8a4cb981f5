/* Small lines need no descent of their trees: the boxes of their edges, 16 at a time, give the pairs that may be near.
 */
#ifndef GX_NEAR_SMALL_LINES_H
#define GX_NEAR_SMALL_LINES_H

#include "crossings/queries/near/workspace.h"

/* Each set of pieces or joints has a bit for each. */
typedef struct {
  const gx_piece_tree *a, *b;
  unsigned pieces_a;                 /* those that may be near B */
  unsigned pieces_b[GX_BLOCK_EDGES]; /* those that may be near each of them */
  unsigned shared_joints;            /* of A: those that are B's too */
} gx_small_pair;

/* Fills in all but the trees. False if they surely have no near miss. */
bool gx_pair_small_lines(gx_small_pair *pair);

/* False if each piece is surely near none but the next and the last. */
bool gx_small_line_may_return(const gx_piece_tree *tree);

#endif
