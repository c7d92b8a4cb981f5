/* What points can be put against, and asked. */
#ifndef GX_POINT_PAIRING_H
#define GX_POINT_PAIRING_H

#include "ogr/data/inputs.h"

/* Refuses inputs and options that have no meaning together. Call it once the inputs are open, for what their layers
 * declare, and again once they have been read. */
geox_status gx_check_point_pairing(gx_context *context, const gx_inputs *inputs);

#endif
