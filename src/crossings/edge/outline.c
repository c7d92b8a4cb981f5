#include "crossings/edge/outline.h"

#include "crossings/edge/edge.h"
#include "crossings/edge/path/distance.h"

/* A slice is at most this part of its distance from the axis. */
static const double SLICE_TURN = 1.0 / 4;
/* One of over LONG_SLICE radii (10 km) is at most this part, which keeps its slack to a few hundredths of its length.
 */
static const double LONG_SLICE_TURN = 1.0 / 16, LONG_SLICE = 1.0 / 640;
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
  double area; /* steradians so far: what lies south of the ring, counted as it goes east */
} ring_slicer;

/* At speed v, and r from the axis, longitude has a second derivative of at most (bend + v^2 / r) / r, and latitude of
 * that over the radius in place of the last r. A curve is within an eighth of that of its chord. Each bound is doubled,
 * which covers any flattening and all rounding. */
static geox_point slack_of(gx_edge_id id, const gx_span *span) {
  const gx_space *space = id.set->space;
  const double reach = reach_of(id);
  if (space->is_plane) return (geox_point){2 * reach, 2 * reach};
  const double from_axis = hypot(span->start.x, span->start.y) - extent_of(span) - reach;
  /* Not the space's own curvature, which is zero where bounds are flat. */
  const double degrees_per_metre = space->ellipsoid->max_curvature / GX_DEGREE;
  if (!(from_axis > 0)) return (geox_point){2 * (extent_of(span) + reach) * degrees_per_metre, 360};
  const double bulge = id.set->lines->chart == GX_DEGREES
                           ? 0
                           : span->deviation + gx_square(span->chord + 4 * span->deviation) / (8 * from_axis);
  return (geox_point){2 * (bulge + reach) * degrees_per_metre, 2 * (bulge + reach) / from_axis / GX_DEGREE};
}

static bool is_too_long(const gx_space *space, const gx_span *span) {
  const double turn = extent_of(span) > LONG_SLICE * space->a ? LONG_SLICE_TURN : SLICE_TURN;
  return !space->is_plane && extent_of(span) > turn * hypot(span->start.x, span->start.y) && !is_least(span);
}

static bool slice_span(ring_slicer *work, const gx_span *span) {
  const gx_space *space = work->id.set->space;
  if (is_too_long(space, span)) {
    gx_span halves[2];
    gx_halve_span(&work->path, span, halves);
    return slice_span(work, &halves[0]) && slice_span(work, &halves[1]);
  }
  const geox_point start = gx_outline_point(space, span->start), end = gx_outline_point(space, span->end);
  if (!space->is_plane) {
    const double east = remainder(end.lon - start.lon, 360) * GX_DEGREE;
    work->area += east * (1 + gx_sincos((start.lat + end.lat) / 2).sin);
  }
  const uint32_t line = (uint32_t)(work->id.line - work->id.set->lines->lines.at);
  return work->visit(&(gx_slice){start, end, slack_of(work->id, span), line, work->id.edge, span->from, span->to},
                     work->user);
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
static bool covers_north_pole(const geox_lines *lines, const gx_polyline *ring, double area) {
  double meant = NAN;
  if (lines->chart != GX_PROJECTED) {
    meant = area_as_drawn(lines, ring);
  } else if (fabs(area_on_map(lines, ring)) > SPHERE / 4) {
    meant = copysign(SPHERE / 2, area_on_map(lines, ring));
  }
  return lround((area - (isnan(meant) ? 0 : meant)) / SPHERE) % 2;
}

bool gx_slice_ring(gx_cache *cache, gx_edge_id first, gx_slice_visitor visit, void *user, bool *holds_north) {
  ring_slicer work = {.id = first, .visit = visit, .user = user};
  for (; work.id.edge <= gx_last_edge(first.line); work.id.edge++) {
    const gx_edge edge = gx_edge_load(work.id);
    work.path = gx_path_of(cache, &edge);
    const gx_span whole = span_of(&work.path, work.id, 0, 1);
    if (!slice_span(&work, &whole)) return false;
  }
  *holds_north = !first.set->space->is_plane && covers_north_pole(first.set->lines, first.line, work.area);
  return true;
}

static bool passes_north(const gx_path *path, const gx_span *span, gx_vec point, geox_point degrees) {
  if (gx_chord(span->start, point) <= CLEAR * extent_of(span) && !is_least(span)) {
    gx_span halves[2];
    gx_halve_span(path, span, halves);
    return passes_north(path, &halves[0], point, degrees) != passes_north(path, &halves[1], point, degrees);
  }
  const geox_point start = gx_outline_point(path->space, span->start);
  return start.lat > degrees.lat &&
         gx_spans_meridian(path->space, start.lon, gx_outline_point(path->space, span->end).lon, degrees.lon);
}

gx_passing gx_slice_passes(gx_cache *cache, const gx_prepared_lines *set, const gx_slice *slice, geox_point point,
                           double reach) {
  const gx_edge edge = gx_edge_load((gx_edge_id){set, &set->lines->lines.at[slice->line], slice->edge});
  const gx_path path = gx_path_of(cache, &edge);
  const gx_span span = span_of(&path, edge.id, slice->from, slice->to);
  const gx_vec position = gx_position_of(set->space, point);
  const bool is_seam = gx_on_seam(edge.id);
  const double limit = is_seam ? GX_SEAM_WIDTH : reach;
  const gx_nearest foot = gx_path_nearest(&path, position, limit);
  const bool is_near = foot.distance <= limit, is_abreast = foot.distance <= fabs(foot.offset) + GX_LEAST_TOLERANCE;
  return (gx_passing){passes_north(&path, &span, position, point), is_near && !is_seam,
                      is_near && is_seam && is_abreast};
}
