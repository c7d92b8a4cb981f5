/* What a set keeps of its map's projection, so that a search never calls it: polynomials in x, y, z. */
#ifndef GX_PROJECTION_FIT_H
#define GX_PROJECTION_FIT_H

#include "base/array.h"
#include "crossings/space/space.h"

enum { GX_TILE_TERMS = 6, GX_FIT_TERMS = 9 };

/* A square of the map and a border round it, for the short edges that start in the square. */
typedef struct {
  int32_t x, y;
  bool is_regular;                                    /* else it is partly off the map, or no polynomial holds */
  geox_point centre;                                  /* on the map */
  double per_unit;                                    /* so that u and v run from -1 to 1 */
  double least_scale;                                 /* metres in a unit of the map, in any direction */
  double bend;                                        /* a bound on any second derivative, in metres per unit squared */
  gx_vec origin, terms[GX_TILE_TERMS][GX_TILE_TERMS]; /* powers of v, then of u */
} gx_tile;

/* Part of any other edge. */
typedef struct {
  uint32_t edge;
  bool is_rough;   /* fitted through the projection's noise or steps, so that it may leave the ellipsoid */
  double from, to; /* fractions of the edge */
  double bend;     /* a bound on the second derivative by that fraction */
  gx_vec start, end;
  gx_vec terms[GX_FIT_TERMS]; /* from the start, in powers of a u that runs from -1 to 1 */
} gx_edge_fit;

typedef struct {
  double tile_size; /* in units of the map */
  GX_ARRAY(gx_tile) tiles;
  uint32_t *slots; /* a hash table of 1 + each tile's place */
  size_t slot_count;
  GX_ARRAY(gx_edge_fit) fits; /* in the order of the edges */
  bool has_irregular;
  double least_scale;
} gx_projection_fit;

#endif
