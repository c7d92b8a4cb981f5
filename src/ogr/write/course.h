/* The true course of one edge, of any model, and where it lies on a map. */
#ifndef GX_COURSE_H
#define GX_COURSE_H

#include "ogr/data/inputs.h"

/* An input's edges, as they lie in some CRS. Points on the map have x as lon and y as lat. */
typedef struct {
  gx_inputs *inputs;
  gx_input *input;
  gx_transform *map;
  bool is_native; /* the input is in that CRS */
} gx_chart;

/* True if the input's edges are straight on the map, so that they need no course. */
static inline bool gx_is_drawn_truly(const gx_chart *chart) {
  return chart->is_native && chart->input->edges == GEOX_EDGES_STRAIGHT;
}

/* A whole turn of longitude in the map's x; 0 if x is no longitude. */
double gx_turn_of(const gx_transform *map);

typedef struct {
  const gx_chart *chart;
  geox_point from, to;     /* in degrees; for a straight edge, in the input's coordinates */
  geox_geodesic start;     /* of a geodesic, or of a rhumb line's meridian */
  double length;           /* signed metres along that */
  double first_x, x_swept; /* if x is a longitude: where the course starts on the map, and how far east it goes */
} gx_course;

/* The ends are on the chart's map. Here and below, false means that a point has no place in a CRS. */
bool gx_course_between(const gx_chart *chart, geox_point from, geox_point to, gx_course *course);

/* `along` runs from 0 to 1: by length, or for a straight edge as it is drawn. */
bool gx_course_degrees(const gx_course *course, double along, geox_point *degrees);

/* A longitude runs on from first_x without a jump, and so may pass the antimeridian. */
bool gx_course_on_map(const gx_course *course, double along, geox_point *placed);

#endif
