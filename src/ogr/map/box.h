/* Places in the box of --bbox. */
#ifndef GX_MAP_BOX_H
#define GX_MAP_BOX_H

#include "ogr/data/inputs.h"

/* Steps along a side. Each is at most a degree, so that the view finds no gap in a box round the world. */
enum { GX_BOX_STEPS = 360 };

/* `east` and `north` run from 0 to 1. Gives degrees, or a plane's units. False if it is off the first input's map. */
bool gx_point_in_box(gx_context *context, const gx_inputs *inputs, double east, double north, geox_point *point);

#endif
