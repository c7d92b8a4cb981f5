/* A layer of one input's lines, cut at the rows. */
#ifndef GX_PIECES_H
#define GX_PIECES_H

#include "ogr/write/copied_fields.h"

#include <geox/split.h>

/* Starts zeroed, but for the layer's first members. */
typedef struct {
  gx_out_layer layer;

  gx_copied_fields copy;
  int part_field, from_field, to_field;
} gx_pieces;

/* Creates the layer for inputs[set], and fills it. */
geox_status gx_pieces_write(gx_context *context, gx_pieces *pieces, geox_splitter *splitter, int set);
void gx_pieces_free(gx_pieces *pieces);

#endif
