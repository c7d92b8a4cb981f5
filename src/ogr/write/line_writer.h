/* Drawing part of an input's line as the geometry of a layer's record. */
#ifndef GX_LINE_WRITER_H
#define GX_LINE_WRITER_H

#include "ogr/write/out_layer.h"

typedef struct {
  gx_out_layer *layer;
  int set;
  bool runs_to_360; /* the longitudes do, so a new one must too */
  uint32_t line;    /* in hand, */
  int64_t feature;  /* and its record */
} gx_line_writer;

/* Whether the longitudes of inputs[set] run from 0 to 360 in this CRS. If they fit either range, the other input's
 * decide. */
bool gx_runs_to_360(const gx_reprojection *reprojection, int set);

/* Creates the layer for lines of inputs[set], and refuses a format that cannot hold them. */
geox_status gx_line_writer_create(gx_context *context, gx_out_layer *layer, int set, gx_line_writer *writer);

void gx_line_writer_start(gx_line_writer *writer, uint32_t line);
/* The same where the caller places every vertex. */
void gx_line_writer_start_feature(gx_line_writer *writer, int64_t feature, bool has_z, bool has_m);

/* Brings a point that is not one of the line's own into the range of its input's longitudes. */
geox_point gx_line_writer_wrap(const gx_line_writer *writer, geox_point placed);

/* For a point that is placed in the layer's CRS. */
void gx_line_writer_add(const gx_line_writer *writer, geox_point placed, double z, double m);

/* Adds vertices from `first` up to `end`, among the points given. False if one has no place in the CRS. */
bool gx_line_writer_add_vertices(const gx_line_writer *writer, uint32_t first, uint32_t end);

/* Writes the record, or explains that it could not be drawn. */
geox_status gx_line_writer_finish(gx_context *context, const gx_line_writer *writer, bool is_drawn);

#endif
