/* The layout of a segment tree: its chains, its branches and their bounds. */
#ifndef GX_BRANCH_H
#define GX_BRANCH_H

#include "crossings/faces/slanted_box.h"

/* The grains by which the halves of a segment may move. */
enum { GX_DRIFT_GRAINS = 8 };
/* Dividing this many chains takes about a millisecond, which is too long to go between the usual polls. */
enum { GX_LARGE_BRANCH = 1 << 16 };

typedef struct {
  geox_point low, high;
} gx_sheet_box;

static inline bool gx_sheet_boxes_meet(const gx_sheet_box *a, const gx_sheet_box *b) {
  return (a->low.lon <= b->high.lon) & (b->low.lon <= a->high.lon) & (a->low.lat <= b->high.lat) &
         (b->low.lat <= a->high.lat);
}

/* It holds the true edge, with room for the grains by which its halves may move. */
static inline gx_sheet_box gx_box_of_segment(const gx_sheet *sheet, const gx_segment *segment) {
  const geox_point a = gx_sheet_point(sheet, segment->ends[0]), b = gx_sheet_point(sheet, segment->ends[1]);
  const double margin = segment->deviation + GX_DRIFT_GRAINS * sheet->grain;
  return (gx_sheet_box){{gx_min(a.lat, b.lat) - margin, gx_min(a.lon, b.lon) - margin},
                        {gx_max(a.lat, b.lat) + margin, gx_max(a.lon, b.lon) + margin}};
}

/* A few segments that follow each other. */
typedef struct {
  gx_sheet_box box;
  uint32_t first, end;
} gx_chain;

/* A binary tree with no pointers: a branch is a range of chains, and its halves are the halves of that range. Starts
 * zeroed. */
typedef struct {
  GX_ARRAY(gx_chain) chains;
  gx_sheet_box *boxes;           /* of each branch with several chains, at the index where its second half starts */
  gx_slanted_box *slanted_boxes; /* likewise; NULL unless the sheet is crowded */
} gx_segment_tree;

typedef struct {
  uint32_t first, end;
} gx_branch;

static inline gx_branch gx_trunk(const gx_segment_tree *tree) { return (gx_branch){0, (uint32_t)tree->chains.count}; }
static inline uint32_t gx_branch_size(gx_branch branch) { return branch.end - branch.first; }

static inline gx_branch gx_branch_half(gx_branch branch, bool is_second) {
  const uint32_t middle = branch.first + gx_branch_size(branch) / 2;
  return is_second ? (gx_branch){middle, branch.end} : (gx_branch){branch.first, middle};
}

static inline const gx_sheet_box *gx_branch_box(const gx_segment_tree *tree, gx_branch branch) {
  return gx_branch_size(branch) == 1 ? &tree->chains.at[branch.first].box
                                     : &tree->boxes[gx_branch_half(branch, true).first];
}

/* NULL if it has none. */
static inline const gx_slanted_box *gx_branch_slanted_box(const gx_segment_tree *tree, gx_branch branch) {
  return tree->slanted_boxes && gx_branch_size(branch) > 1 ? &tree->slanted_boxes[gx_branch_half(branch, true).first]
                                                           : NULL;
}

static inline bool gx_branches_meet(const gx_segment_tree *tree, gx_branch a, gx_branch b) {
  if (!gx_sheet_boxes_meet(gx_branch_box(tree, a), gx_branch_box(tree, b))) return false;
  const gx_slanted_box *one = gx_branch_slanted_box(tree, a), *other = gx_branch_slanted_box(tree, b);
  return !one || !other || gx_slanted_boxes_meet(one, other);
}

#endif
