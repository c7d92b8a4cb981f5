/* The points of a baseline, in a hashed grid, so that each row can find those beside it. */
#ifndef GX_KNOWN_POINTS_H
#define GX_KNOWN_POINTS_H

#include "base/array.h"
#include "base/vector.h"

/* In place of a geox_kind: for a layer with no such field, and for a name that is no kind's. */
enum { GX_ANY_KIND = -1, GX_UNKNOWN_KIND = -2 };

typedef struct {
  gx_vec place;
  uint32_t next;   /* in its bucket: 1 more than the index, or 0 */
  uint32_t weight; /* how many of the baseline's points are gone, if no row matches it */
  int8_t kind;
} gx_known_point;

/* Starts zeroed. Fill `points`, and then index them. */
typedef struct {
  GX_ARRAY(gx_known_point) points;
  double reach, cells_per_metre;
  uint32_t *buckets;
  int bucket_bits;
  uint64_t unmatched; /* the sum of the weights that are left */
} gx_known_points;

/* A row will match the points within `reach` metres. False if out of memory. */
bool gx_known_points_index(gx_known_points *known, double reach);

/* True if any point matches. Each that does is no longer gone. */
bool gx_known_points_match(gx_known_points *known, gx_vec place, int kind);

void gx_known_points_free(gx_known_points *known);

#endif
