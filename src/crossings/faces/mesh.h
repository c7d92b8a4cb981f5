/* The plane graph of an untangled sheet, and its cells: the regions that its segments enclose.
 *
 * Segment i has the half-edges 2 i, which runs its way, and 2 i + 1. A half-edge has its cell on its left. A face is
 * one cell, or several that meet across the cut. */
#ifndef GX_MESH_H
#define GX_MESH_H

#include "crossings/faces/segment_tree.h"

/* The cell round the whole drawing. */
enum { GX_UNBOUNDED = 0 };

/* Starts zeroed. A half-edge that is not in the graph has GX_NONE in each array. */
typedef struct {
  gx_sheet *sheet;
  uint32_t half_count, cell_count;
  uint32_t *clockwise;     /* for each half-edge: the next that leaves its vertex */
  uint32_t *cell;          /* for each half-edge */
  uint32_t *next_in_cell;  /* for each half-edge: a list, in no order round the cell */
  uint32_t *first_of_cell; /* for each cell */
  uint32_t *next_copy;     /* for each segment: a list of those with the same ends, whose first is in the graph */
} gx_mesh;

/* Free it even if this fails. */
geox_status gx_mesh_build(gx_mesh *mesh, gx_sheet *sheet, const gx_segment_tree *tree);
void gx_mesh_free(gx_mesh *mesh);

static inline uint32_t gx_origin(const gx_mesh *mesh, uint32_t half) {
  return mesh->sheet->segments.at[half / 2].ends[half % 2];
}

/* The half-edge that follows round its cell. */
static inline uint32_t gx_next_half(const gx_mesh *mesh, uint32_t half) { return mesh->clockwise[half ^ 1]; }

/* False if only the frame runs there. */
static inline bool gx_has_line(const gx_mesh *mesh, uint32_t segment) {
  while (segment != GX_NONE && mesh->sheet->segments.at[segment].role == GX_FRAME) segment = mesh->next_copy[segment];
  return segment != GX_NONE;
}

/* For a point that is on no segment. */
uint32_t gx_cell_holding(const gx_mesh *mesh, const gx_segment_tree *tree, geox_point point);

/* An array of GX_NONE, or NULL if out of memory. */
uint32_t *gx_empty_links(size_t count);

#endif
