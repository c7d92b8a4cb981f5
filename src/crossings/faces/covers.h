/* Which polygon features cover each cell, by the even-odd rule. One cell is tested against the rings. From there,
 * each segment that is crossed changes the features whose rings run along it, so a sliver is as sure as any cell. */
#ifndef GX_COVERS_H
#define GX_COVERS_H

#include "crossings/faces/anchor.h"

/* An owner is a feature, named by the strand of its first ring. So A's come before B's. */
typedef GX_ARRAY(uint32_t) gx_owners;

typedef struct {
  size_t first; /* among all the owners */
  uint32_t count;
  bool is_known;
} gx_cell_cover;

/* Starts zeroed. */
typedef struct {
  gx_cell_cover *of_cell;
  gx_owners owners; /* rising for each cell */
} gx_covers;

/* anchor is NULL in a plane. Free it even if this fails. */
geox_status gx_find_covers(const gx_mesh *mesh, const gx_anchor *anchor, gx_covers *covers);
void gx_covers_free(gx_covers *covers);

#endif
