/* Opening the layer that --baseline names. */
#ifndef GX_BASELINE_LAYER_H
#define GX_BASELINE_LAYER_H

#include "ogr/write/out_layer.h"

/* Starts zeroed. */
typedef struct {
  gx_input_settings options;
  gx_in_layer layer; /* its handle is NULL if there is no baseline yet */
  int x, y, kind;    /* fields, or -1. The first two are for a table */
  OGRSpatialReferenceH crs;
  bool is_swapped;
  double rounding; /* metres by which its format may have moved a point */
} gx_baseline_layer;

/* `output` is the layer of this run's points, or NULL. Close it whether or not this fails. */
geox_status gx_baseline_open(gx_context *context, const gx_inputs *inputs, const gx_out_layer *output,
                             gx_baseline_layer *baseline);
void gx_baseline_close(gx_context *context, gx_baseline_layer *baseline);

#endif
