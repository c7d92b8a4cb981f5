/* The polygons of a set, and which of them hold a point: by the even-odd rule, along the meridian to its north. */
#ifndef GX_AREAS_H
#define GX_AREAS_H

#include "crossings/edge/edge.h"
#include "crossings/edge/outline.h"

/* The rings of one feature. */
typedef struct {
  size_t first, end; /* among the slices */
  uint32_t first_line;
  bool holds_north;
} gx_area;

/* Starts zeroed. Boxes are of longitude and latitude, in a space of their own. */
typedef struct {
  const gx_prepared_lines *set;
  gx_space chart;
  GX_ARRAY(gx_area) areas;
  GX_ARRAY(gx_slice) slices;
  gx_box_tree slice_boxes, area_boxes;
  uint32_t *area_of_box, *area_of_line;
} gx_areas;

/* False if out of memory; free it all the same. */
bool gx_areas_build(gx_areas *areas, gx_cache *cache, const gx_prepared_lines *set);
void gx_areas_free(gx_areas *areas);

/* Finds boxes, among area_boxes, of all the areas that may hold a point. */
gx_box_query gx_areas_round(const gx_areas *areas, gx_vec point);

typedef enum { GX_OUTSIDE, GX_INSIDE, GX_ON_BOUNDARY } gx_whereabouts;

gx_whereabouts gx_area_locate(const gx_areas *areas, gx_cache *cache, uint32_t area, gx_vec point);

#endif
