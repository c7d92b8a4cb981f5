/* The output layer of points, with the fields that geox-crossings(1) lists. */
#ifndef GX_POINTS_H
#define GX_POINTS_H

#include "ogr/write/point_fields.h"

/* Starts zeroed. */
typedef struct {
  gx_out_layer *layer;
  gx_copied_fields a, b;
  gx_point_fields fields;
} gx_points;

geox_status gx_points_start(gx_context *context, gx_points *points, gx_out_layer *layer);
geox_status gx_points_write(gx_context *context, gx_points *points, gx_point_values *values);
void gx_points_free(gx_points *points);

#endif
