/* A ring as the boundary of an area: how often it passes north of a point, and whether it holds the north pole.
 *
 * Edges are cut into slices, each short beside its distance from the poles, so that it turns little in longitude. */
#ifndef GX_OUTLINE_H
#define GX_OUTLINE_H

#include "crossings/edge/terms.h"

/* Metres. A seam's two sides are drawn apart, and each is rounded: to a centimetre in a usual Web Mercator extent. */
static const double GX_SEAM_WIDTH = 0.05;

/* Points here are in degrees, as gx_outline_point gives them, or in a plane's units. */
typedef struct {
  geox_point start, end;
  geox_point slack; /* all that is on the slice, by the tolerance, is this near the straight line between its ends */
  uint32_t line, edge;
  double from, to; /* fractions of the edge */
} gx_slice;

/* Returns false to stop. */
typedef bool (*gx_slice_visitor)(const gx_slice *slice, void *user);

/* False if the visitor stopped it. holds_north says that a point with nothing to its north is inside the ring. */
bool gx_slice_ring(gx_cache *cache, gx_edge_id first, gx_slice_visitor visit, void *user, bool *holds_north);

/* Degrees east, the short way round. */
static inline double gx_east_of(const gx_space *space, double from, double to) {
  const double east = to - from;
  return space->is_plane || fabs(east) <= 180 ? east : east - copysign(360, east);
}

/* A meridian belongs to the side east of it. */
static inline bool gx_spans_meridian(const gx_space *space, double from, double to, double lon) {
  return ((from > lon) != (to > lon)) != (!space->is_plane && fabs(to - from) > 180);
}

/* True only if no point of a box, which reaches `half` each way from its centre, is on the slice. */
static inline bool gx_slice_clears(const gx_space *space, const gx_slice *slice, geox_point centre, geox_point half) {
  const geox_point arm = {(slice->end.lat - slice->start.lat) / 2,
                          gx_east_of(space, slice->start.lon, slice->end.lon) / 2};
  const geox_point margin = {half.lat + slice->slack.lat, half.lon + slice->slack.lon};
  const double north = centre.lat - slice->start.lat - arm.lat;
  if (fabs(north) > fabs(arm.lat) + margin.lat) return true;
  if (!space->is_plane && fabs(arm.lon) + margin.lon >= 180) return false;
  const double east = gx_east_of(space, slice->start.lon + arm.lon, centre.lon);
  return fabs(east) > fabs(arm.lon) + margin.lon ||
         fabs(east * arm.lat - north * arm.lon) > margin.lon * fabs(arm.lat) + margin.lat * fabs(arm.lon);
}

/* For a point that the slice clears: whether it crosses the meridian north of the point an odd number of times. */
static inline bool gx_clear_slice_is_north(const gx_space *space, const gx_slice *slice, geox_point point) {
  if (!gx_spans_meridian(space, slice->start.lon, slice->end.lon, point.lon)) return false;
  const double part =
      gx_east_of(space, slice->start.lon, point.lon) / gx_east_of(space, slice->start.lon, slice->end.lon);
  return (slice->end.lat - slice->start.lat) * part > point.lat - slice->start.lat;
}

typedef struct {
  bool is_north;   /* it crosses the meridian north of the point an odd number of times */
  bool is_through; /* it is a boundary, and within reach of the point */
  bool is_on_seam; /* it is a seam, and the point is abreast of it and within its width */
} gx_passing;

/* For any point, from the edge's own curve. `reach` is in metres, and at most the tolerance. */
gx_passing gx_slice_passes(gx_cache *cache, const gx_prepared_lines *set, const gx_slice *slice, geox_point point,
                           double reach);

/* The degrees of a point as slices have them, with longitude from -180 up to 180. */
geox_point gx_outline_point(const gx_space *space, gx_vec point);

#endif
