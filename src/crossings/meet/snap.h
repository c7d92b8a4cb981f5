/* Ends that are near a line but not on it. */
#ifndef GX_SNAP_H
#define GX_SNAP_H

#include "crossings/meet/meet.h"

typedef struct {
  bool found;
  gx_linear_location target; /* in normal form: that line's own end if within reach, else its nearest point */
  bool to_end;
  double gap, distance; /* metres to the target, and to the nearest point */
} gx_snap;

/* One thread's recent answers: every edge near an end asks the same question. Starts zeroed. */
typedef struct {
  struct {
    const geox_point *end;
    const gx_polyline *line;
    gx_snap snap;
  } recent[64];
} gx_snap_memo;

/* Where an end snaps to the line that has edge `onto`, which may be its own. */
gx_snap gx_snap_end(gx_cache *cache, gx_snap_memo *memo, gx_linear_location end, gx_edge_id onto);

/* True if a snapped end stands in place of this crossing, or of this junction, at `point`. */
bool gx_is_overshoot(gx_cache *cache, gx_snap_memo *memo, gx_meeting at, gx_vec point);

/* The same for the end of A that lies in direction 1 or -1. */
bool gx_end_overshoots(gx_cache *cache, gx_snap_memo *memo, gx_meeting at, gx_vec point, int direction);

#endif
