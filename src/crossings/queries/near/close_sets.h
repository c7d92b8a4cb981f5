/* The connected sets of the pairs of places of one line that are within the distance of each other, and the closest
 * approach in each. Each chunk of the line is swept apart, and their sets are then joined. */
#ifndef GX_NEAR_CLOSE_SETS_H
#define GX_NEAR_CLOSE_SETS_H

#include "crossings/queries/near/approach.h"

/* Sets that have been joined form a tree. Its root is its own parent, and has the approach of them all. */
typedef struct {
  size_t parent;
  gx_approach approach;
} gx_close_set;

/* Some places, and the set that their pairs with a piece or a joint belong to. */
typedef struct {
  gx_range places;
  size_t set;
} gx_labelled_run;

typedef GX_ARRAY(gx_labelled_run) gx_labelled_runs;

/* For the pairs whose earlier place is in one chunk. Starts zeroed. */
typedef struct {
  GX_ARRAY(gx_close_set) sets;       /* the first holds each place paired with itself */
  gx_labelled_runs opening, closing; /* the later places near the chunk's first joint, and near its last */
  gx_labelled_runs near_end;         /* the chunk's pieces that are near the end of the line */
  gx_labelled_runs near_piece;       /* the later places near the piece in hand */
} gx_close_sets;

/* Reuses the memory of `found`. */
void gx_sweep_chunk(gx_near_workspace *work, const gx_piece_tree *tree, gx_node chunk, gx_close_sets *found);
/* Takes in the sets of the next chunk. */
void gx_append_chunk(gx_near_workspace *work, gx_close_sets *whole, const gx_close_sets *next);
/* Once all chunks are in: joins the sets round a ring, and marks those that hold a snap as meeting. */
void gx_finish_sets(gx_near_workspace *work, const gx_piece_tree *tree, gx_close_sets *whole);
void gx_close_sets_free(gx_close_sets *sets);

#endif
