/* The map, halved again and again until each cell has few slices of rings in it. A point is then located from its own
 * cell's slices alone.
 *
 * A point is in an area if an odd number of the area's slices pass north of it. Add to each slice's count its ends that
 * are both north of the cell and east of the point. A ring has each end twice, so its sum stays odd or even. But a
 * slice that is clear of the cell now counts the same for every point in the cell, and one bit stands for all such
 * slices. */
#ifndef GX_CELLS_H
#define GX_CELLS_H

#include "crossings/edge/edge.h"
#include "crossings/edge/outline.h"

/* What one area has in one cell. With no slices, the area covers the cell. */
typedef struct {
  uint32_t area;
  uint32_t first, end; /* its slices, among the members */
  bool is_odd;         /* the sum for all its other slices */
} gx_share;

typedef GX_ARRAY(gx_share) gx_shares;
typedef GX_ARRAY(uint32_t) gx_members;

/* Only a leaf's shares have slices. An area that covers a cell is left out of the cells below it. */
typedef struct {
  double cut;
  uint32_t halves;                 /* the southern or western, which the other follows; 0 for a leaf */
  uint32_t first_share, end_share; /* by rising area */
  bool cuts_latitude;
} gx_cell;

typedef struct {
  GX_ARRAY(gx_slice) slices;
  geox_region map; /* the first cell. No area reaches beyond it */
  GX_ARRAY(gx_cell) tree;
  gx_shares shares;
  gx_members members; /* places among the slices */
} gx_cells;

/* Whether just one end of a slice is both north of `top` and east of `lon`. */
static inline bool gx_ends_beyond(const gx_slice *slice, double top, double lon) {
  return ((slice->start.lat > top) & (slice->start.lon > lon)) != ((slice->end.lat > top) & (slice->end.lon > lon));
}

/* The slice of a member, in a loop over members. Those of a cell lie far apart in memory, so a later one is fetched. */
static inline const gx_slice *gx_member_slice(const gx_cells *cells, const gx_members *members, size_t place) {
  enum { AHEAD = 12 };
  if (place + AHEAD < members->count) {
    const gx_slice *later = &cells->slices.at[members->at[place + AHEAD]];
    __builtin_prefetch(&later->start);
    __builtin_prefetch(&later->slack.lon);
  }
  return &cells->slices.at[members->at[place]];
}

/* Call once the slices are in. `whole` gives each area's range of them, and is odd if the area holds the north pole.
 * False if out of memory or interrupted. */
bool gx_cells_build(gx_cells *cells, gx_cache *cache, const gx_space *space, const gx_shares *whole);
void gx_cells_free(gx_cells *cells);

#endif
