/* A ring as the boundary of an area: how often it passes north of a point, and whether it holds the north pole.
 *
 * Edges are cut into slices, each short beside its distance from the poles, so that it turns little in longitude. */
#ifndef GX_OUTLINE_H
#define GX_OUTLINE_H

#include "crossings/edge/terms.h"

/* Metres. A seam's two sides are drawn apart, and each is rounded: to a centimetre in a usual Web Mercator extent. */
static const double GX_SEAM_WIDTH = 0.05;

typedef struct {
  uint32_t line, edge;
  double from, to;       /* fractions of the edge */
  double lons[2], south; /* of its ends; and a latitude that all of it is north of */
} gx_slice;

/* Gets bounds in degrees, or in a plane's units, on all that is on the slice. Returns false to stop. */
typedef bool (*gx_slice_visitor)(const gx_slice *slice, const geox_region *bounds, void *user);

typedef struct {
  bool holds_north; /* so a point with nothing to its north is inside */
  bool circles_pole;
} gx_ring_facts;

/* False if the visitor stopped it. */
bool gx_slice_ring(gx_cache *cache, gx_edge_id first, gx_slice_visitor visit, void *user, gx_ring_facts *facts);

typedef enum { GX_PASSES_BY, GX_PASSES_NORTH, GX_PASSES_THROUGH } gx_passing;

/* `degrees` is gx_outline_point of the point. GX_PASSES_NORTH means that the slice crosses the meridian north of the
 * point an odd number of times. GX_PASSES_THROUGH means that the point is on the slice, which may be a seam. */
gx_passing gx_slice_passes(gx_cache *cache, const gx_prepared_lines *set, const gx_slice *slice, gx_vec point,
                           geox_point degrees);

/* The degrees of a point as slices have them, with longitude from -180 up to 180. */
geox_point gx_outline_point(const gx_space *space, gx_vec point);

#endif
