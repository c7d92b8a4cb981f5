/* The layers of sections: stretches that lines share, and the parts of lines inside polygons. */
#ifndef GX_SECTIONS_H
#define GX_SECTIONS_H

#include "ogr/run/run.h"

geox_status gx_write_overlaps(gx_run *run, gx_out_layer *layer);
geox_status gx_write_inside(gx_run *run, gx_out_layer *layer);

#endif
