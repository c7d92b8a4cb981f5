/* The output layer of points, with the fields that geox-crossings(1) lists. */
#ifndef GX_POINTS_H
#define GX_POINTS_H

#include "ogr/write/copied_fields.h"
#include "ogr/write/point_fields.h"
#include "ogr/write/track_fields.h"

/* Starts zeroed, but for the layer's first members. */
typedef struct {
  gx_out_layer layer;
  gx_copied_fields a, b;
  int fields[GX_COUNT(GX_POINT_FIELDS)]; /* indexes in the layer, or -1 */
  gx_track_fields tracks;
} gx_points;

geox_status gx_points_start(gx_context *context, gx_points *points, const gx_input *a, const gx_input *b);
geox_status gx_points_write(gx_context *context, gx_points *points, const geox_row *row);
void gx_points_free(gx_points *points);

#endif
