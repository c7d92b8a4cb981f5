/* Whether a point or an edge lies in the box of --bbox. The box is on the first input's map. */
#ifndef GX_BBOX_H
#define GX_BBOX_H

#include "ogr/write/course.h"

/* Refuses a box that the input's CRS cannot have. */
geox_status gx_bbox_check(gx_context *context, const gx_bbox *box, const gx_input *first);

/* Longitudes count in any turn, and a pole is on the border of each box that reaches its latitude. */
bool gx_bbox_holds(const gx_bbox *box, const gx_transform *map, geox_point placed);

/* For the true course of an edge, whose ends are on the chart's map. */
bool gx_bbox_is_reached(const gx_bbox *box, const gx_chart *chart, geox_point from, geox_point to);

#endif
