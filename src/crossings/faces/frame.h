/* The border of a sheet of degrees: the poles, and both sides of the cut. */
#ifndef GX_FRAME_H
#define GX_FRAME_H

#include "crossings/faces/sheet.h"

/* Call last. It runs anticlockwise, through each vertex that is on it. */
geox_status gx_draw_frame(gx_sheet *sheet);

#endif
