/* Drawing part of an input's line as the geometry of a layer's record. */
#ifndef GX_TRACING_H
#define GX_TRACING_H

#include "ogr/write/out_layer.h"

typedef struct {
  gx_out_layer *layer;
  int set;
  bool runs_to_360; /* the longitudes do, so a new one must too */
  uint32_t line;    /* in hand */
} gx_tracing;

/* Creates the layer for lines of inputs[set], and refuses a format that cannot hold them. */
geox_status gx_tracing_create(gx_context *context, gx_out_layer *layer, int set, gx_tracing *tracing);

void gx_tracing_start(gx_tracing *tracing, uint32_t line);

/* For a point that is placed in the layer's CRS. */
void gx_tracing_add(const gx_tracing *tracing, geox_point placed, double z, double m);

/* Adds vertices from `first` up to `end`, among the points given. False if one has no place in the CRS. */
bool gx_tracing_add_vertices(const gx_tracing *tracing, uint32_t first, uint32_t end);

/* Writes the record, or explains that it could not be drawn. */
geox_status gx_tracing_finish(gx_context *context, const gx_tracing *tracing, bool is_drawn);

#endif
