/* Filling the faces on the map, by their cover. */
#ifndef GX_FILLS_H
#define GX_FILLS_H

#include "ogr/map/view.h"

/* The most that the fills add to the file. */
enum { GX_FILL_BYTES = 1600000 };

/* Finds the faces again, since the map has its own projection and its own cut. `legend` gets a key, to be moved to
 * its place: its text stands on y = 0. */
geox_status gx_draw_fills(const gx_view *view, gx_text *svg, gx_text *legend, gx_text *notes);

#endif
