#include "crossings/edge/outline.h"

#include "crossings/edge/edge.h"
#include "crossings/edge/path/distance.h"

/* A slice is at most this part of its distance from the axis. */
static const double SLICE_TURN = 1.0 / 4;
/* In its own lengths. From further off, a slice that passes a point's meridian is on the side that its start is. */
static const double CLEAR = 3;
static const double SPHERE = 4 * GX_PI;

geox_point gx_outline_point(const gx_space *space, gx_vec point) {
  const geox_point at = gx_point_at(space, point);
  return (geox_point){at.lat, at.lon == 180 && !space->is_plane ? -180 : at.lon};
}

/* No point of a span is further than this from its start. */
static double extent_of(const gx_span *span) { return span->chord + span->deviation; }

static bool is_least(const gx_span *span) {
  return extent_of(span) <= GX_LEAST_TOLERANCE / 4 || span->to - span->from <= 4 * DBL_EPSILON;
}

/* Both edges of a vertex must give it the same longitude, to the bit. */
static gx_span span_of(const gx_path *path, gx_edge_id id, double from, double to) {
  gx_span span = gx_span_of(path, from, to);
  if (from == 0) span.start = gx_vertex_position(id.set, id.edge);
  if (to == 1) span.end = gx_vertex_position(id.set, id.edge == gx_last_edge(id.line) ? id.line->first : id.edge + 1);
  return span;
}

static double reach_of(gx_edge_id id) { return id.set->space->tolerance + (gx_on_seam(id) ? GX_SEAM_WIDTH : 0); }

typedef struct {
  gx_edge_id id;
  gx_path path;
  gx_slice_visitor visit;
  void *user;
  double east, area; /* radians and steradians, so far: what lies south of the ring, counted as it goes east */
} ring_slicer;

static geox_region bounds_of(const gx_space *space, const gx_span *span, geox_point start, geox_point end,
                             double reach) {
  double north = reach, east = reach;
  if (!space->is_plane) {
    /* Twice what a sphere would need, which covers any flattening. */
    const double from_axis = hypot(span->start.x, span->start.y) - extent_of(span) - reach;
    north = 2 * (extent_of(span) + reach) / space->a / GX_DEGREE;
    east = from_axis > 0 ? 2 * (span->deviation + reach) / from_axis / GX_DEGREE : 360;
  }
  const geox_region bounds = {gx_min(start.lat, end.lat) - north, gx_max(start.lat, end.lat) + north,
                              gx_min(start.lon, end.lon) - east, gx_max(start.lon, end.lon) + east};
  const bool wraps =
      !space->is_plane && (bounds.west <= -180 || bounds.east >= 180 || bounds.east - bounds.west >= 180);
  return wraps ? (geox_region){bounds.south, bounds.north, -180, 180} : bounds;
}

static bool slice_span(ring_slicer *work, const gx_span *span) {
  const gx_space *space = work->id.set->space;
  if (!space->is_plane && extent_of(span) > SLICE_TURN * hypot(span->start.x, span->start.y) && !is_least(span)) {
    gx_span halves[2];
    gx_halve_span(&work->path, span, halves);
    return slice_span(work, &halves[0]) && slice_span(work, &halves[1]);
  }
  const geox_point start = gx_outline_point(space, span->start), end = gx_outline_point(space, span->end);
  if (!space->is_plane) {
    const double east = remainder(end.lon - start.lon, 360) * GX_DEGREE;
    work->east += east;
    work->area += east * (1 + gx_sincos((start.lat + end.lat) / 2).sin);
  }
  const geox_region bounds = bounds_of(space, span, start, end, reach_of(work->id));
  const gx_slice slice = {(uint32_t)(work->id.line - work->id.set->lines->lines.at),
                          work->id.edge,
                          span->from,
                          span->to,
                          {start.lon, end.lon},
                          bounds.south};
  return work->visit(&slice, &bounds, work->user);
}

/* The same area for the ring as it is drawn in degrees, roughly. NaN if it jumps the antimeridian. */
static double area_as_drawn(const geox_lines *lines, const gx_polyline *ring) {
  double area = 0;
  for (uint32_t i = 0; i <= ring->edges; i++) {
    const geox_point from = lines->points.at[ring->first + i],
                     to = lines->points.at[ring->first + (i < ring->edges ? i + 1 : 0)];
    const geox_point leaving = i < ring->edges ? gx_drawn_start(lines, ring->first + i) : from;
    double middle = (leaving.lat + to.lat) / 2, half = (to.lat - leaving.lat) / 2 * GX_DEGREE;
    if (!gx_is_straight(lines) && (fabs(from.lat) == 90 || fabs(to.lat) == 90)) {
      middle = fabs(from.lat) == 90 ? from.lat : to.lat;
      half = 0;
    } else if (fabs(to.lon - leaving.lon) >= 180 && fabs(middle) < 90 && (!gx_is_straight(lines) || i == ring->edges)) {
      return NAN;
    }
    area += (leaving.lon - from.lon) * (1 + gx_sincos(from.lat).sin) +
            (to.lon - leaving.lon) * (1 + gx_sincos(middle).sin * (half != 0 ? sin(half) / half : 1));
  }
  return area * GX_DEGREE;
}

/* Of a ring on a projection: its area there, in square radii. Positive if the inside is on its right on the ground. */
static double area_on_map(const geox_lines *lines, const gx_polyline *ring) {
  const geox_point *at = lines->points.at + ring->first;
  double area = 0;
  for (uint32_t i = 1; i < ring->edges; i++)
    area += (at[i].lat - at->lat) * (at[i + 1].lon - at->lon) - (at[i].lon - at->lon) * (at[i + 1].lat - at->lat);
  for (const gx_tile *tile = lines->projection_fit.tiles.at;
       tile < lines->projection_fit.tiles.at + lines->projection_fit.tiles.count; tile++) {
    if (!tile->is_regular) continue;
    if (gx_dot(gx_cross(tile->terms[0][1], tile->terms[1][0]), tile->origin) < 0) area = -area;
    break;
  }
  return area / 2 * gx_square(lines->options.unit / lines->ellipsoid.a);
}

/* The area that was summed leaves the north pole out. The area that is meant differs from it by a whole sphere for
 * each time that it covers the pole. On a map, a small ring is small on the ground, however it is twisted. */
static bool holds_north(const geox_lines *lines, const gx_polyline *ring, double area) {
  double meant = NAN;
  if (lines->chart != GX_PROJECTED) {
    meant = area_as_drawn(lines, ring);
  } else if (fabs(area_on_map(lines, ring)) > SPHERE / 4) {
    meant = copysign(SPHERE / 2, area_on_map(lines, ring));
  }
  return lround((area - (isnan(meant) ? 0 : meant)) / SPHERE) % 2;
}

bool gx_slice_ring(gx_cache *cache, gx_edge_id first, gx_slice_visitor visit, void *user, gx_ring_facts *facts) {
  ring_slicer work = {.id = first, .visit = visit, .user = user};
  for (; work.id.edge <= gx_last_edge(first.line); work.id.edge++) {
    const gx_edge edge = gx_edge_load(work.id);
    work.path = gx_path_of(cache, &edge);
    const gx_span whole = span_of(&work.path, work.id, 0, 1);
    if (!slice_span(&work, &whole)) return false;
  }
  *facts = (gx_ring_facts){!first.set->space->is_plane && holds_north(first.set->lines, first.line, work.area),
                           fabs(work.east) > GX_PI};
  return true;
}

/* A meridian belongs to the side east of it. */
static bool spans_meridian(const gx_space *space, double from, double to, double lon) {
  return ((from > lon) != (to > lon)) != (!space->is_plane && fabs(to - from) > 180);
}

static bool passes_north(const gx_path *path, const gx_span *span, gx_vec point, geox_point degrees) {
  if (gx_chord(span->start, point) <= CLEAR * extent_of(span) && !is_least(span)) {
    gx_span halves[2];
    gx_halve_span(path, span, halves);
    return passes_north(path, &halves[0], point, degrees) != passes_north(path, &halves[1], point, degrees);
  }
  const geox_point start = gx_outline_point(path->space, span->start);
  return start.lat > degrees.lat &&
         spans_meridian(path->space, start.lon, gx_outline_point(path->space, span->end).lon, degrees.lon);
}

gx_passing gx_slice_passes(gx_cache *cache, const gx_prepared_lines *set, const gx_slice *slice, gx_vec point,
                           geox_point degrees) {
  if (degrees.lat < slice->south)
    return spans_meridian(set->space, slice->lons[0], slice->lons[1], degrees.lon) ? GX_PASSES_NORTH : GX_PASSES_BY;
  const gx_edge edge = gx_edge_load((gx_edge_id){set, &set->lines->lines.at[slice->line], slice->edge});
  const gx_path path = gx_path_of(cache, &edge);
  const gx_span span = span_of(&path, edge.id, slice->from, slice->to);
  const double reach = reach_of(edge.id);
  if (gx_chord(span.start, point) <= extent_of(&span) + reach && gx_path_nearest(&path, point, reach).distance <= reach)
    return GX_PASSES_THROUGH;
  return passes_north(&path, &span, point, degrees) ? GX_PASSES_NORTH : GX_PASSES_BY;
}
