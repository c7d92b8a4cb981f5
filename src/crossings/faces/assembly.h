/* Putting cells together as the faces that the caller keeps: across the cut, and across shared edges if they merge. */
#ifndef GX_ASSEMBLY_H
#define GX_ASSEMBLY_H

#include "crossings/faces/covers.h"
#include "crossings/faces/measures.h"

/* Starts zeroed. A face or a patch is named by its first cell. */
typedef struct {
  gx_mesh mesh;
  gx_covers covers;
  gx_measures measures;
  uint32_t *across;  /* for each segment on the cut: the cell on its other side. Else GX_NONE; NULL with no frame */
  uint32_t *faces;   /* for each cell */
  uint32_t *patches; /* for each cell: those of its face that it is joined to on the sheet, which make one polygon */
  uint32_t *next_in_patch, *next_patch; /* lists, from a patch's first cell and from a face's */
  bool *is_kept;                        /* for each cell */
} gx_assembly;

/* For an empty sheet. GEOX_ERROR_DATA if that is the caller's map, and a line or a kept face is torn on it. Free it
 * even if this fails. */
geox_status gx_assemble(gx_assembly *assembly, gx_sheet *sheet);
void gx_assembly_free(gx_assembly *assembly);

/* The cell on the right of a half-edge, on the ground. */
static inline uint32_t gx_cell_beyond(const gx_assembly *assembly, uint32_t half) {
  const uint32_t across = assembly->across ? assembly->across[half / 2] : GX_NONE;
  return across != GX_NONE ? across : assembly->mesh.cell[half ^ 1];
}

/* How many features of each set cover a cell. */
void gx_count_owners(const gx_assembly *assembly, uint32_t cell, size_t counts[2]);

static inline geox_cover gx_cover_of(const size_t counts[2]) {
  return (geox_cover)((counts[0] ? GEOX_COVER_A : 0) | (counts[1] ? GEOX_COVER_B : 0));
}

#endif
