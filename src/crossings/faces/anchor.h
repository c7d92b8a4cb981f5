/* One point that is clear of all lines, which ties a sheet to the ground: the covers spread from its cell, and it shows
 * whether the map is a mirror image. */
#ifndef GX_ANCHOR_H
#define GX_ANCHOR_H

#include "crossings/faces/mesh.h"

typedef struct {
  geox_point degrees;
  uint32_t cell;
  bool is_mirrored; /* left on the sheet is right on the ground */
} gx_anchor;

/* Not for a plane. GEOX_ERROR_DATA if the sheet is the caller's map, and no such point is found on it. */
geox_status gx_find_anchor(const gx_mesh *mesh, const gx_segment_tree *tree, gx_anchor *anchor);

#endif
