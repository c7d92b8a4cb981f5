/* Noticing that lines were drawn straight, in a run that takes them for geodesics by default. */
#ifndef GX_DRAWN_STRAIGHT_H
#define GX_DRAWN_STRAIGHT_H

#include "ogr/data/inputs.h"

/* Warns once, if a vertex lies on another line's edge as drawn and the search will miss that. */
geox_status gx_warn_if_drawn_straight(gx_context *context, gx_inputs *inputs);

#endif
