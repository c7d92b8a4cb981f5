/* The polygon features of a set of lines, and which of them hold a point, by the even-odd rule.
 *
 * It is only read once it is built, so any number of threads may ask at once, each with its own cache. Points are in
 * degrees, with any longitude, or in a plane's units. */
#ifndef GX_AREAS_H
#define GX_AREAS_H

#include "crossings/queries/inside/cells.h"

/* An area is the rings of one feature. Areas are numbered from 0, in the order of their lines. Starts zeroed. */
typedef struct {
  const gx_prepared_lines *set;
  GX_ARRAY(int64_t) features; /* of each area */
  uint32_t *area_of_line;     /* for the lines that are rings */
  gx_cells cells;
} gx_areas;

/* Heeds the cache's interrupt. Returns GEOX_OK, GEOX_STOPPED or GEOX_ERROR_MEMORY; free it after any. The set must stay
 * prepared while it is used. */
geox_status gx_areas_build(gx_areas *areas, gx_cache *cache, const gx_prepared_lines *set);
void gx_areas_free(gx_areas *areas);

/* Returns false to stop. */
typedef bool (*gx_area_visitor)(uint32_t area, void *user);

/* Visits each area that holds the point or has it within the tolerance of its boundary: once, in no set order. False if
 * the visitor stopped it. */
bool gx_areas_holding(const gx_areas *areas, gx_cache *cache, geox_point point, gx_area_visitor visit, void *user);

/* GX_ON_SEAM is inside, unless the point is within the seam's width of a true boundary too. */
typedef enum { GX_OUTSIDE, GX_INSIDE, GX_ON_SEAM, GX_ON_BOUNDARY } gx_whereabouts;

/* A point within `reach` metres of the boundary is on it. That is at most the tolerance. */
gx_whereabouts gx_area_locate(const gx_areas *areas, gx_cache *cache, uint32_t area, geox_point point, double reach);

#endif
