/* Where a line is at the boundary of an area: its meetings with the rings, and all of it that is within the tolerance
 * of them. Meetings alone would not do, since a line can drift across a boundary, or away from it, far from any row. */
#ifndef GX_MARKS_H
#define GX_MARKS_H

#include "crossings/scan/worker.h"

/* A place on a line of A. The fraction is under 1: an edge's end is the start of the next, even if there is none. */
typedef struct {
  uint32_t edge;
  double fraction;
} gx_place;

static inline int gx_place_order(gx_place a, gx_place b) {
  return a.edge != b.edge ? GX_ORDER(a.edge, b.edge) : GX_ORDER(a.fraction, b.fraction);
}

static inline gx_place gx_place_on(uint32_t edge, double fraction) {
  return fraction < 1 ? (gx_place){edge, fraction} : (gx_place){edge + 1, 0};
}

typedef struct {
  uint32_t area;
  gx_place from, to;
  const geox_row *meeting; /* NULL for a part that is within the tolerance */
} gx_mark;

/* Finds the meetings with rings, and the close parts too. Those travel as rows that only gx_mark_of can read, but for
 * the lines of A and B. */
gx_handler gx_marks_handler(void);

/* The mark points to the row, and has no area yet. */
gx_mark gx_mark_of(gx_cache *cache, const gx_prepared_lines *set, const geox_row *row);

#endif
