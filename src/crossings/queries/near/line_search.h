/* The near misses of one line of A, in three steps. Threads may share the second, by chunks of the line. */
#ifndef GX_NEAR_LINE_SEARCH_H
#define GX_NEAR_LINE_SEARCH_H

#include "crossings/queries/near/close_sets.h"
#include "crossings/queries/near/neighbours.h"

typedef struct {
  uint32_t neighbour; /* its place in the list */
  gx_range places;
  gx_approach approach;
} gx_near_run;

/* What is found in one chunk. */
typedef struct {
  GX_ARRAY(gx_near_run) runs; /* in the order of the neighbours, and then of their places */
  size_t next_run;
  gx_close_sets own;
} gx_line_chunk;

typedef struct {
  gx_meeting at;
  double gap;
  size_t previous; /* on the same block, counting from 1; or 0 */
} gx_near_miss;

/* Starts zeroed, and may be used again for another line. */
typedef struct {
  const gx_piece_tree *tree;
  gx_neighbours neighbours;
  bool seeks_own; /* misses of the line with itself */
  size_t chunk_count;
  GX_ARRAY(gx_line_chunk) chunks; /* may hold spare ones */
  GX_ARRAY(gx_near_miss) misses;
  GX_ARRAY(size_t) last_miss; /* on each of the line's blocks, counting from 1; or 0 */
  bool is_alone;              /* no line that it may meet is in reach, itself included */
} gx_line_search;

/* The tree must last until the search ends. */
void gx_begin_line(gx_near_workspace *work, gx_line_search *line, const gx_piece_tree *tree);
void gx_search_chunk(gx_near_workspace *work, gx_line_search *line, size_t chunk);
/* Lists the misses. */
void gx_end_line(gx_near_workspace *work, gx_line_search *line);

/* Frees all but the misses. */
void gx_line_search_trim(gx_line_search *line);
void gx_line_search_free(gx_line_search *line);

#endif
