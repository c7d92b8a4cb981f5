/* Drawing part of one curve as segments: halving it until it is near them, and cutting it at the frame. */
#ifndef GX_TRACE_H
#define GX_TRACE_H

#include "crossings/faces/curve.h"

/* Gives the ends their vertices, if they can share them with other curves. GEOX_ERROR_DATA if the curve is torn on a
 * sheet that is the caller's map. */
geox_status gx_trace(const gx_sheet_curve *curve, gx_sample *from, gx_sample *to);

#endif
