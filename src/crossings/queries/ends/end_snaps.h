/* Where the ends of lines snap to, found by looking each end up in an index. No other vertex is searched. */
#ifndef GX_END_SNAPS_H
#define GX_END_SNAPS_H

#include "crossings/meet/snap.h"
#include "crossings/scan/query.h"

/* Ends are numbered in order within their set: line n has 2 n and 2 n + 1. */
typedef struct {
  geox_row row;
  double distance; /* metres to the line's nearest point; the row's gap is more if it lies at that line's end */
  size_t end;
  uint8_t set;  /* of the end */
  bool is_b;    /* the end is the row's B */
  bool is_kept; /* by the filters, leaving aside the kinds and the region */
} gx_end_snap;

static inline const geox_position *gx_snap_target(const gx_end_snap *snap) {
  return snap->is_b ? &snap->row.a : &snap->row.b;
}

/* The caller fills in the first part, and zeroes the rest. It must not move afterwards. */
typedef struct {
  const geox_lines *lines, *other;
  const geox_search_options *options;
  void *user; /* for the options' keep */
  gx_interrupt *interrupt;
  const bool *is_left_out[2]; /* for each end of each set; or NULL */
  bool nearest_only;          /* of the kept snaps of an end */

  GX_ARRAY(gx_end_snap) found; /* by set, end and target line */
  geox_search search;          /* prepared for the snap */
  gx_cache *cache;
  gx_snap_memo memo;
} gx_end_snaps;

geox_status gx_find_end_snaps(gx_end_snaps *snaps);
void gx_end_snaps_free(gx_end_snaps *snaps);

/* Sets `is_joined` for each end of each set at which a row of a search with no snap lies. With one set, only the first
 * array is used. */
geox_status gx_mark_joined_ends(geox_search *search, const geox_search_options *options, void *user,
                                gx_interrupt *interrupt, bool *const is_joined[2]);

#endif
