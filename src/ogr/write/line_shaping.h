/* What --bbox and --densify do to the line in a layer's record. Its edges are those of inputs[set]. */
#ifndef GX_LINE_SHAPING_H
#define GX_LINE_SHAPING_H

#include "ogr/write/out_layer.h"

bool gx_line_reaches_bbox(const gx_bbox *box, gx_out_layer *layer, int set);

/* Makes it a multi-line. Fails as gx_densify does, and sets no message. */
geox_status gx_densify_line(gx_out_layer *layer, int set, double bound, bool runs_to_360);

#endif
