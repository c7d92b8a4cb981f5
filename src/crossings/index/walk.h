/* A best-first walk of the index: the edges round a point, in the order of a lower bound on their gap from it. */
#ifndef GX_WALK_H
#define GX_WALK_H

#include "crossings/edge/approach.h"
#include "crossings/index/index.h"

/* A node, block or edge that is yet to be opened. */
typedef struct {
  double bound;
  uint32_t index, line;
  int level; /* of a node of the box tree, from 0; other things have codes below that */
} gx_walk_step;

/* Starts zeroed but for the first group, and serves for many points in turn. Its space must not be flat, unless it is a
 * plane. */
typedef struct {
  const gx_index *index;
  const gx_prepared_lines *set;
  gx_cache *cache;
  bool (*wants_line)(const gx_polyline *line, void *user); /* may be NULL */
  void *user;

  const gx_target *target;
  gx_vec origin, in_units; /* the target, in the coordinates of bounds and in those of boxes */
  double unit;             /* metres in one of the latter */
  double limit;            /* metres */
  gx_box reach;            /* holds all within the limit */
  GX_ARRAY(gx_walk_step) heap;
  bool out_of_memory;
} gx_walk;

/* The limit may be INFINITY. */
void gx_walk_start(gx_walk *walk, const gx_target *target, double limit);
/* Forgets all that is further than this. */
void gx_walk_narrow(gx_walk *walk, double limit);
/* The next edge, if any that is left may be within `horizon` metres. A very long edge may come several times, and a
 * seam never does. False too if the cache is interrupted. */
bool gx_walk_next(gx_walk *walk, double horizon, gx_edge_id *edge);
void gx_walk_free(gx_walk *walk);

#endif
