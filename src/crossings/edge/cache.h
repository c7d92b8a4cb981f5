/* What one thread remembers about edges. */
#ifndef GX_CACHE_H
#define GX_CACHE_H

#include "base/interrupt.h"
#include "crossings/edge/geodesic/curve.h"
#include "crossings/edge/path/events.h"

enum { GX_MEASURED_BLOCKS = 64, GX_RECENT_EDGES = 64 };

/* An edge or block is known by the address of its first vertex, which differs between sets. */
typedef struct {
  const geox_point *key;
  bool is_older; /* of the two in its pair of slots */
  gx_curve curve;
} gx_curve_slot;

typedef struct {
  const geox_point *key;
  double offsets[GX_LANES];
} gx_measured_block;

struct gx_cache {
  gx_measured_block blocks[GX_MEASURED_BLOCKS];
  gx_edge recent_edges[GX_RECENT_EDGES];
  gx_events events;
  gx_interrupt *interrupt; /* or NULL */
  unsigned polls;
  gx_curve_slot short_pair[2]; /* a short edge is cheap to fit, so only the two in hand are kept */
  size_t slot_count;
  gx_curve_slot slots[];
};

#endif
