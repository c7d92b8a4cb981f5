#include "crossings/edge/edge.h"

#include "crossings/edge/cache.h"

gx_cache *gx_cache_create(size_t slots) {
  gx_cache *cache = calloc(1, sizeof *cache + slots * sizeof *cache->slots);
  if (cache) cache->slot_count = slots;
  return cache;
}

void gx_cache_expect_edges(gx_cache *cache, size_t edges) {
  if (cache->slot_count >= 2 * edges)
    gx_in_large_pages(cache, sizeof *cache + cache->slot_count * sizeof *cache->slots);
}

void gx_cache_heed(gx_cache *cache, gx_interrupt *interrupt) { cache->interrupt = interrupt; }

bool gx_cache_is_interrupted(gx_cache *cache) {
  /* Callers do microseconds of work between polls, so the clock need be read only now and then. */
  enum { POLLS_PER_CLOCK = 256 };
  if (!cache->interrupt) return false;
  return ++cache->polls % POLLS_PER_CLOCK ? atomic_load_explicit(&cache->interrupt->is_stopped, memory_order_relaxed)
                                          : gx_is_interrupted(cache->interrupt);
}

void gx_cache_destroy(gx_cache *cache) {
  if (cache) free(cache->events.list.at);
  free(cache);
}

bool gx_cache_has_failed(const gx_cache *cache) { return cache->events.failed; }

gx_space gx_search_space(const geox_lines *lines, const geox_lines *other, double snap, double horizon) {
  gx_space space = gx_space_of_lines(lines, gx_space_of_lines(other, 0, 0).tolerance, snap);
  space.horizon = gx_max(horizon + space.tolerance, space.reach);
  gx_flatten_if_possible(lines, other, &space);
  return space;
}

const gx_edge *gx_recall_edge(gx_cache *cache, gx_edge_id id) {
  gx_edge *edge = &cache->recent_edges[id.edge % GX_RECENT_EDGES];
  if (edge->id.set != id.set || !gx_same_edge(edge->id, id))
    gx_edge_between(id, gx_bound_vertex(id.set, id.edge), gx_bound_vertex(id.set, id.edge + 1), edge);
  return edge;
}

bool gx_edge_is_unique(const geox_lines *lines, geox_point from, geox_point to) {
  if (lines->chart == GX_NO_CHART) return gx_segment_is_unique(&lines->ellipsoid, (geox_segment){from, to});
  const int poles = (fabs(from.lat) == 90) + (fabs(to.lat) == 90);
  return poles ? poles == 1 : fabs(gx_degrees_between(from.lon, to.lon)) < 180;
}

static gx_motion drawn_at(gx_edge_id id, double along) {
  const gx_path path = gx_drawn_path(id);
  return gx_path_at(&path, gx_fraction_of(&path, along));
}

gx_motion gx_edge_at(gx_cache *cache, const gx_edge *edge, double along) {
  return gx_is_geodesic(edge->id) ? gx_geodesic_at(cache, edge, along) : drawn_at(edge->id, along);
}

gx_motion gx_location_motion(gx_cache *cache, const gx_linear_location *location) {
  const gx_prepared_lines *set = location->id.set;
  if (!gx_is_geodesic(location->id)) return drawn_at(location->id, location->along);
  const gx_vec ends[] = {gx_vertex_position(set, location->id.edge), gx_vertex_position(set, location->id.edge + 1)};
  if (gx_chord(ends[1], ends[0]) <= set->space->short_chord)
    return gx_short_geodesic_at(set->space, ends, location->along);
  gx_edge edge;
  gx_edge_between(location->id, ends[0], ends[1], &edge);
  return gx_geodesic_at(cache, &edge, location->along);
}

double gx_edge_extent(gx_cache *cache, gx_edge_id id) {
  if (!gx_is_geodesic(id)) return 1;
  const gx_edge edge = gx_edge_load(id);
  return gx_path_of(cache, &edge).length;
}

/* For geodesics it is far over the error in a fitted direction, which is under 1e-9. Other curves can turn back and
 * cross again, but from an angle of 0.02 they first part by more than any tolerance: 0.02^2 / 2 of the radius is 1.3
 * km. */
double gx_grazing_angle(const gx_ray *base, const gx_ray *other) {
  return gx_are_geodesics(&base->edge, &other->edge) ? 1e-3 : 0.02;
}

static gx_vec tip_of(const gx_ray *out) { return gx_edge_vertex(&out->edge, out->direction > 0); }

/* Of two geodesics, the shorter's tip is off the longer, or they would share a stretch. */
bool gx_parts_on_left(gx_cache *cache, const gx_ray *base, const gx_ray *other) {
  if (!gx_are_geodesics(&base->edge, &other->edge)) return gx_drawn_parts_to_left(cache, base, other);
  if (gx_chord(tip_of(other), other->origin) <= gx_chord(tip_of(base), base->origin))
    return base->direction * gx_edge_project(cache, &base->edge, tip_of(other)).offset > 0;
  return other->direction * gx_edge_project(cache, &other->edge, tip_of(base)).offset < 0;
}

void gx_trace_edge(gx_edge_id id, geox_point *points, size_t count) {
  const double step = 1 / (double)(count - 1);
  if (gx_is_geodesic(id)) {
    gx_geodesic_line line;
    const double length = gx_edge_solve(id, &line);
    for (size_t i = 1; i + 1 < count; i++)
      points[i] = gx_point_of(gx_geodesic_line_position(&line, length * (double)i * step, NULL));
    return;
  }
  const gx_path path = gx_drawn_path(id);
  for (size_t i = 1; i + 1 < count; i++)
    points[i] = gx_point_at(path.space, gx_path_at(&path, (double)i * step).position);
}

geox_point gx_location_point(gx_linear_location location) {
  if (gx_at_vertex(location)) return gx_location_vertex(location);
  if (!gx_is_geodesic(location.id))
    return gx_point_at(location.id.set->space, drawn_at(location.id, location.along).position);
  gx_geodesic_line line;
  gx_edge_solve(location.id, &line);
  return gx_point_of(gx_geodesic_line_position(&line, location.along, NULL));
}
