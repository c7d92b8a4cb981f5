/* The length of a step from one fix to the next. */
#ifndef GX_STEPS_H
#define GX_STEPS_H

#include "ogr/data/inputs.h"

/* By the shortest way. The points are as the layer has them, and in a plane the limit is in its units. */
bool gx_step_exceeds(gx_input *input, geox_point from, geox_point to, double metres);

#endif
