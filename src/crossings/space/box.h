/* Boxes in x, y, z, as 32-bit integers rounded outward. */
#ifndef GX_BOX_H
#define GX_BOX_H

#include "crossings/space/space.h"

#include <stdint.h>

enum { GX_LANES = 16 };

typedef struct {
  int32_t low[3], high[3];
} gx_box;

/* Sixteen boxes laid out for vector instructions: a tree node, or the edges of a block. */
typedef struct {
  int32_t low[3][GX_LANES], high[3][GX_LANES];
} gx_boxes;

/* Overlaps nothing. */
static const gx_box GX_EMPTY_BOX = {{INT32_MAX, INT32_MAX, INT32_MAX}, {INT32_MIN, INT32_MIN, INT32_MIN}};

/* Units. Short of the empty box's bounds, and nearly twice as far out as any vertex. */
static const double GX_BOX_LIMIT = 2e9;

/* Truncates, so callers widen by a unit. */
GX_ALWAYS_INLINE int32_t gx_box_units(const gx_space *space, double metres) {
  return (int32_t)gx_clamp(metres * space->units_per_metre, -GX_BOX_LIMIT, GX_BOX_LIMIT);
}

static inline gx_box gx_box_around(const gx_space *space, gx_vec low, gx_vec high, double margin) {
  return (gx_box){{gx_box_units(space, low.x - margin) - 1, gx_box_units(space, low.y - margin) - 1,
                   gx_box_units(space, low.z - margin) - 1},
                  {gx_box_units(space, high.x + margin) + 1, gx_box_units(space, high.y + margin) + 1,
                   gx_box_units(space, high.z + margin) + 1}};
}

static inline bool gx_box_overlaps(const gx_box *a, const gx_box *b) {
  bool overlaps = true;
  for (int k = 0; k < 3; k++) overlaps &= (a->low[k] <= b->high[k]) & (b->low[k] <= a->high[k]);
  return overlaps;
}

static inline void gx_box_extend(gx_box *box, const gx_box *by) {
  for (int k = 0; k < 3; k++) {
    box->low[k] = by->low[k] < box->low[k] ? by->low[k] : box->low[k];
    box->high[k] = by->high[k] > box->high[k] ? by->high[k] : box->high[k];
  }
}

/* In box units. */
static inline gx_vec gx_box_centre(const gx_box *box) {
  return (gx_vec){((double)box->low[0] + box->high[0]) / 2, ((double)box->low[1] + box->high[1]) / 2,
                  ((double)box->low[2] + box->high[2]) / 2};
}

static inline gx_vec gx_box_size(const gx_box *box) {
  return (gx_vec){(double)box->high[0] - box->low[0], (double)box->high[1] - box->low[1],
                  (double)box->high[2] - box->low[2]};
}

static inline gx_box gx_boxes_get(const gx_boxes *boxes, size_t lane) {
  return (gx_box){{boxes->low[0][lane], boxes->low[1][lane], boxes->low[2][lane]},
                  {boxes->high[0][lane], boxes->high[1][lane], boxes->high[2][lane]}};
}

static inline void gx_boxes_set(gx_boxes *boxes, size_t lane, const gx_box *box) {
  for (int k = 0; k < 3; k++) {
    boxes->low[k][lane] = box->low[k];
    boxes->high[k][lane] = box->high[k];
  }
}

GX_ALWAYS_INLINE gx_box gx_boxes_union(const gx_boxes *boxes) {
  gx_box all;
  for (int k = 0; k < 3; k++) {
    int32_t low = INT32_MAX, high = INT32_MIN;
#pragma GCC unroll 1
    for (int i = 0; i < GX_LANES; i++) {
      low = boxes->low[k][i] < low ? boxes->low[k][i] : low;
      high = boxes->high[k][i] > high ? boxes->high[k][i] : high;
    }
    all.low[k] = low;
    all.high[k] = high;
  }
  return all;
}

/* Removes the lowest lane from a mask, and returns it. */
static inline unsigned gx_take_lane(unsigned *mask) {
  unsigned lane = (unsigned)__builtin_ctz(*mask);
  *mask &= *mask - 1;
  return lane;
}

#endif
