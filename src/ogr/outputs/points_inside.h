/* --inside for points: a copy of each for every polygon feature that holds it. */
#ifndef GX_POINTS_INSIDE_H
#define GX_POINTS_INSIDE_H

#include "ogr/run/run.h"

geox_status gx_write_points_inside(gx_run *run, gx_out_layer *layer);

#endif
