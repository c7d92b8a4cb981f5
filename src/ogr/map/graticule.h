/* The map's background, meridians and parallels. */
#ifndef GX_GRATICULE_H
#define GX_GRATICULE_H

#include "ogr/map/pen.h"

/* The lines go to svg. Their labels go apart, to be drawn over the data. */
void gx_draw_graticule(const gx_view *view, gx_text *svg, gx_text *labels);

/* Draws the border of --bbox, if that is given. */
void gx_draw_box(const gx_view *view, gx_text *svg);

#endif
