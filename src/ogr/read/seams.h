/* The parts of a polygon's rings that are no boundary: where it was cut at the antimeridian, or drawn down to a pole.
 */
#ifndef GX_SEAMS_H
#define GX_SEAMS_H

#include "ogr/data/inputs.h"

/* An end of an edge that runs along a meridian where a polygon may be cut. */
typedef struct {
  double meridian, lat;
} gx_seam_end;

/* Starts zeroed, and serves one feature after another. */
typedef struct {
  GX_ARRAY(bool) edges;   /* beside the shape's points; empty if it has no seam */
  GX_ARRAY(size_t) added; /* points that were put in, where a seam ends in mid-edge */
  GX_ARRAY(geox_point) degrees;
  GX_ARRAY(double) meridians, along; /* those where it may be cut; and for each edge, the one that it is on or NaN */
  GX_ARRAY(gx_seam_end) ends;
} gx_seams;

/* For a shape in the layer's own coordinates. */
geox_status gx_find_seams(gx_input *input, gx_shape *shape, gx_seams *seams, geox_error *error);
void gx_seams_free(gx_seams *seams);

#endif
