/* Maps to draw straight edges on, through PROJ alone. */
#ifndef TESTS_CHARTS_H
#define TESTS_CHARTS_H

#include "unit/scene.h"

#include <proj.h>

/* Points on it have x as lon and y as lat. */
typedef struct {
  PJ *projection; /* NULL in degrees. For rhumb lines it is Mercator's */
  double unit;    /* metres */
  geox_edges edges;
  bool is_plane;
} chart;

/* definition may be NULL. */
chart chart_open(geox_edges edges, const char *definition, double unit);
void chart_close(chart *map);

geox_point chart_from_degrees(const chart *map, geox_point point);
geox_point chart_to_degrees(const chart *map, geox_point point);

/* The point, in degrees, that lies a fraction of the way along an edge whose ends are in degrees. */
geox_point chart_between(const chart *map, const geox_point ends[2], double fraction);

/* A set on WGS 84 or in the plane, of lines in the coordinates that it takes. */
geox_lines *chart_lines(chart *map, const sketch *drawn, double tolerance);

/* The same, of lines in degrees. */
geox_lines *chart_lines_from_degrees(chart *map, const sketch *drawn);

#endif
