/* A layer of one input's lines, cut at the rows. */
#ifndef GX_PIECES_H
#define GX_PIECES_H

#include "ogr/run/run.h"

geox_status gx_write_pieces(gx_run *run, gx_out_layer *layer);

#endif
