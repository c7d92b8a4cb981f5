/* A region, in the search's degrees, that holds all of --bbox. */
#ifndef GX_BBOX_REGION_H
#define GX_BBOX_REGION_H

#include "ogr/data/inputs.h"

/* It is a little larger than the box. If the box leaves its map, it is the whole globe. */
geox_region gx_region_round_bbox(gx_context *context, gx_inputs *inputs);

#endif
