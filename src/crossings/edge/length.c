/* Distances along lines. Geodesics are all measured before a search, and other lines when a row first needs them. */
#include "crossings/edge/cache.h"
#include "crossings/edge/edge.h"

#include <sched.h>

enum { UNMEASURED, IN_HAND, MEASURED };

static double drawn_length(gx_edge_id id, double to) {
  const gx_path path = gx_drawn_path(id);
  return gx_path_length(&path, to);
}

double gx_part_before(gx_spot spot) {
  if (gx_is_geodesic(spot.id)) return spot.along / gx_geodesic_length(spot.id.set->space, gx_edge_ends(spot.id));
  return drawn_length(spot.id, spot.along) / drawn_length(spot.id, 1);
}

double gx_gap_between(gx_spot one, gx_spot other) {
  const gx_space *space = one.id.set->space;
  if (space->is_plane) return gx_chord(gx_spot_position(one), gx_spot_position(other));
  return gx_geodesic_length(space, (geox_point[]){gx_spot_vertex(one), gx_spot_vertex(other)});
}

void gx_measure_run(gx_edge_id start, const gx_run *run, double offsets[GX_LANES]) {
  const gx_space *space = start.set->space;
  double lengths[GX_LANES];
  if (gx_is_geodesic(start)) {
    for (unsigned long_edges = start.set->kernels->measure(space, run, lengths); long_edges;) {
      unsigned lane = gx_take_lane(&long_edges);
      lengths[lane] = gx_geodesic_length(space, gx_edge_ends(start) + lane);
    }
  } else if (gx_is_plain_in_degrees(start)) {
    for (unsigned long_edges =
             start.set->kernels->measure_degrees(space, gx_edge_ends(start), gx_run_edges(start), lengths);
         long_edges;) {
      const unsigned lane = gx_take_lane(&long_edges);
      lengths[lane] = drawn_length((gx_edge_id){start.set, start.line, start.edge + lane}, 1);
    }
  } else {
    for (unsigned i = 0, edges = gx_run_edges(start); i < GX_RUN_EDGES; i++, start.edge++)
      lengths[i] = i < edges ? drawn_length(start, 1) : 0;
  }
  offsets[0] = 0;
  for (unsigned i = 0; i < GX_RUN_EDGES; i++) offsets[i + 1] = offsets[i] + lengths[i];
}

/* With Kahan's compensation, so that a million runs add no more error than one. */
void gx_accumulate_runs(const gx_layout *layout, const gx_polyline *line) {
  double *lengths = layout->distance_after + line->first_run, sum = 0, lost = 0;
  for (size_t i = 0; i < gx_run_count(line); i++) {
    double term = lengths[i] - lost;
    lengths[i] = sum + term;
    lost = (lengths[i] - sum) - term;
    sum = lengths[i];
  }
}

static const double *offsets_of(gx_measured_run *known, const gx_layout *set, size_t run) {
  const gx_edge_id start = gx_run_start(set, run);
  if (known->key == gx_edge_ends(start)) return known->offsets;
  gx_run loaded;
  if (gx_is_geodesic(start)) gx_load_run(start, &loaded);
  gx_measure_run(start, &loaded, known->offsets);
  known->key = gx_edge_ends(start);
  return known->offsets;
}

/* cache may be NULL. */
static void measure_line(gx_cache *cache, gx_edge_id id) {
  atomic_uchar *state = &id.set->measured[id.line - id.set->lines->lines.at];
  unsigned char expected = UNMEASURED;
  if (*state == UNMEASURED && atomic_compare_exchange_strong(state, &expected, IN_HAND)) {
    gx_measured_run scratch = {0};
    for (uint32_t run = id.line->first_run; run < id.line->first_run + gx_run_count(id.line); run++)
      id.set->distance_after[run] =
          offsets_of(cache ? &cache->runs[run % GX_MEASURED_RUNS] : &scratch, id.set, run)[GX_RUN_EDGES];
    gx_accumulate_runs(id.set, id.line);
    atomic_store_explicit(state, MEASURED, memory_order_release);
  }
  while (*state != MEASURED) sched_yield();
}

double gx_line_length(gx_edge_id id) {
  if (id.set->measured) measure_line(NULL, id);
  return id.set->distance_after[id.line->first_run + gx_run_count(id.line) - 1];
}

double gx_spot_distance(gx_cache *cache, const gx_spot *spot) {
  const gx_polyline *line = spot->id.line;
  const uint32_t vertex = spot->id.edge - line->first + (spot->along == GX_AT_END);
  double within = spot->along == GX_AT_END ? 0 : spot->along;
  if (spot->id.set->measured) {
    if (vertex) measure_line(cache, spot->id);
    if (within > 0) within = drawn_length(spot->id, within);
  }
  if (vertex == line->edges) return gx_line_length(spot->id);
  const uint32_t run = line->first_run + vertex / GX_RUN_EDGES, lane = vertex % GX_RUN_EDGES;
  const double before = gx_distance_before(spot->id.set, line, run);
  return before + (lane ? offsets_of(&cache->runs[run % GX_MEASURED_RUNS], spot->id.set, run)[lane] + within : within);
}
