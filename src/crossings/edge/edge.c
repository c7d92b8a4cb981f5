#include "crossings/edge/edge.h"

#include "crossings/edge/cache.h"

gx_cache *gx_cache_create(size_t slots) {
  gx_cache *cache = calloc(1, sizeof *cache + slots * sizeof *cache->slots);
  if (cache) cache->slot_count = slots;
  return cache;
}

void gx_cache_destroy(gx_cache *cache) { free(cache); }

void gx_measure_run(gx_edge_id start, const gx_run *run, double offsets[GX_LANES]) {
  const gx_space *space = start.set->space;
  double lengths[GX_LANES];
  for (unsigned long_edges = start.set->kernels->measure(space, run, lengths); long_edges;) {
    unsigned lane = gx_take_lane(&long_edges);
    lengths[lane] = gx_geodesic_length(space, gx_edge_ends(start) + lane);
  }
  offsets[0] = 0;
  for (unsigned i = 0; i < GX_RUN_EDGES; i++) offsets[i + 1] = offsets[i] + lengths[i];
}

double gx_spot_distance(gx_cache *cache, gx_spot spot) {
  const gx_polyline *line = spot.id.line;
  const uint32_t vertex = spot.id.edge - line->first + (spot.along == GX_AT_END);
  if (vertex == line->edges) return gx_line_length(spot.id);
  const uint32_t run = line->first_run + vertex / GX_RUN_EDGES, lane = vertex % GX_RUN_EDGES;
  double before = gx_distance_before(spot.id.set, line, run);
  double within = spot.along == GX_AT_END ? 0 : spot.along;
  if (lane == 0) return before + within;
  gx_edge_id start = gx_run_start(spot.id.set, run);
  gx_measured_run *known = &cache->runs[run % GX_MEASURED_RUNS];
  if (known->key != gx_edge_ends(start)) {
    gx_run loaded;
    gx_load_run(start, &loaded);
    gx_measure_run(start, &loaded, known->offsets);
    known->key = gx_edge_ends(start);
  }
  return before + (known->offsets[lane] + within);
}
