/* A layer of one input's lines, cut at the rows. */
#ifndef GX_PIECES_H
#define GX_PIECES_H

#include "ogr/copy.h"

#include <geox/split.h>

/* Starts zeroed, but for the table's first members. */
typedef struct {
  gx_table table;
  gx_transform transform; /* from degrees to the table's CRS */
  gx_copy copy;
  int part_field, from_field, to_field;
} gx_pieces;

/* Creates the layer for sources[set], and fills it. */
geox_status gx_pieces_write(gx_context *context, gx_pieces *pieces, geox_splitter *splitter, gx_source *sources,
                            int source_count, int set);
void gx_pieces_free(gx_pieces *pieces);

#endif
