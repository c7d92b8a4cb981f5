/* Closing a polygon's boundary across its seams. Their two sides are rounded apart, so the pieces that stop at one may
 * not reach those that go on from the other. */
#ifndef GX_BRIDGES_H
#define GX_BRIDGES_H

#include "crossings/faces/sheet.h"

/* The sheet's first vertices must be the nodes. */
geox_status gx_draw_bridges(gx_sheet *sheet);

#endif
