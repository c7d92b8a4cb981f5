/* The true curve that a segment stands for: points of it on the sheet, and how far it strays from a straight step. */
#ifndef GX_FACES_CURVE_H
#define GX_FACES_CURVE_H

#include "crossings/faces/sheet.h"

/* It must not move once it has been started. */
typedef struct {
  gx_sheet *sheet;
  gx_segment source; /* only its role, piece and edge count */
  gx_edge edge;
  gx_path path;     /* a bridge and the frame are straight in degrees */
  bool is_on_map;   /* its chart is the sheet, which is the caller's map */
  bool is_straight; /* both on the sheet and as the caller gets it */
} gx_sheet_curve;

typedef struct {
  double fraction;
  gx_sheet_vertex at;
  uint32_t vertex; /* GX_NONE until it is on the sheet */
} gx_sample;

void gx_curve_of_edge(gx_sheet *sheet, uint32_t piece, uint32_t edge, gx_sheet_curve *curve);
/* For a bridge or the frame. It goes through the given longitudes, whatever their range. */
void gx_curve_between(gx_sheet *sheet, gx_segment source, const geox_point ends[2], gx_sheet_curve *curve);
/* Also gives the segment's ends as samples of that curve. */
void gx_curve_of_segment(gx_sheet *sheet, const gx_segment *segment, gx_sheet_curve *curve, gx_sample ends[2]);

/* Puts a point within the frame, if there is one, and on it if it is nearly there. */
geox_point gx_framed(const gx_sheet *sheet, geox_point degrees);
bool gx_is_on_cut(const gx_sheet *sheet, geox_point degrees);
/* Where the caller gets a point; NaN if it is off the map. `given` may have a set of -1. */
geox_point gx_placed(const gx_sheet *sheet, geox_point degrees, gx_given_vertex given);

/* For two places on the caller's map that stand for one point: whether a cut of the map lies between them. No rounding
 * moves a point by a metre. */
static inline bool gx_is_jump(const gx_sheet *sheet, geox_point one, geox_point other) {
  return gx_step_length(gx_step(one, other)) * sheet->options->unit > 1;
}

/* Its longitude is in any range. */
geox_point gx_curve_degrees(const gx_sheet_curve *curve, double fraction);
/* A part of the way between two samples that no cut separates. */
gx_sample gx_sample_between(const gx_sheet_curve *curve, const gx_sample ends[2], double part);

typedef struct {
  gx_sample middle;
  float deviation; /* as a segment has it */
  bool is_rough;   /* it must be halved: it bends too much for that bound, or strays further than the caller allows */
  bool is_torn;
} gx_stray;

/* For a curve that is not straight. */
gx_stray gx_measure_stray(const gx_sheet_curve *curve, const gx_sample ends[2]);

#endif
