/* Drawing all the pieces of an arrangement on a sheet, with its bridges and its frame. */
#ifndef GX_DRAW_H
#define GX_DRAW_H

#include "crossings/faces/sheet.h"

/* For an empty sheet. Of pieces that are twins, only the first is drawn. GEOX_ERROR_DATA if the sheet is the caller's
 * map and a line is torn on it. */
geox_status gx_draw_arrangement(gx_sheet *sheet);

#endif
