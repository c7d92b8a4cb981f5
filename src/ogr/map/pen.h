/* Drawing a line of points as the data of an SVG path. */
#ifndef GX_PEN_H
#define GX_PEN_H

#include "ogr/map/view.h"

/* Enough for a tolerance of a pixel or more. */
enum { GX_INK_CELLS = (GX_MAP_WIDTH + 1) * (GX_MAP_WIDTH + 1) };

/* Set the first three members, and zero the rest. */
typedef struct {
  const gx_view *view;
  gx_text *path;
  double tolerance;       /* pixels: a point this near the last one drawn is left out */
  bool is_down, is_owed;  /* a point is owed if it was left out and none came after it */
  geox_point last, drawn; /* lon is degrees east of the view's centre */
  long x, y;              /* where the pen is, in tenths of a pixel */
  unsigned char *ink;     /* NULL, or GX_INK_CELLS flags: the cells, a tolerance wide, that have a point drawn */
  bool has_inked;         /* a new one */
} gx_pen;

/* A gx_point_visitor. On a world map, a line that passes the cut leaves at one side and comes back at the other. */
void gx_pen_visit(geox_point point, void *user);
/* Takes degrees east of the centre, and never cuts. */
void gx_pen_draw(gx_pen *pen, double lat, double east);
/* Ends the line. */
void gx_pen_lift(gx_pen *pen);

#endif
