/* What the inputs lie on: one ellipsoid and datum, or a bare plane. */
#ifndef GX_SURFACE_H
#define GX_SURFACE_H

#include "ogr/data/inputs.h"

/* Call with the inputs open. Makes their transforms and their empty sets of lines. */
geox_status gx_choose_surface(gx_context *context, gx_inputs *inputs);

#endif
