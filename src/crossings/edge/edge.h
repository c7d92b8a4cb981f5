/* The seam: all that the search asks about the curve between two vertices. No other folder knows what that curve is. */
#ifndef GX_EDGE_H
#define GX_EDGE_H

#include "crossings/edge/geodesic.h"
#include "crossings/edge/kernels.h"

/* slots is a power of two, at least 2. NULL if out of memory. */
gx_cache *gx_cache_create(size_t slots);
void gx_cache_destroy(gx_cache *cache);

/* False if two points, on far sides of the globe, do not settle the edge between them. */
static inline bool gx_edge_is_unique(const gx_space *space, geox_point from, geox_point to) {
  return gx_segment_is_unique(space->ellipsoid, (geox_segment){from, to});
}

/* Bounds. */

static inline gx_edge gx_edge_between(gx_edge_id id, gx_vec start, gx_vec end) {
  return (gx_edge){id, gx_geodesic_hull(id.set->space, start, end)};
}

static inline gx_edge gx_edge_load(gx_edge_id id) {
  const geox_point *ends = gx_edge_ends(id);
  return gx_edge_between(id, gx_to_xyz(id.set->space, ends[0]), gx_to_xyz(id.set->space, ends[1]));
}

/* Bounded hulls that together hold an edge. Returns how many. */
static inline int gx_edge_pieces(gx_edge_id id, gx_hull pieces[GX_MAX_PIECES]) {
  return gx_geodesic_pieces(id.set->space, gx_edge_ends(id), pieces);
}

/* True only if the box is out of the edge's reach. For boxes that a long edge's hull is too wide to clear. */
static inline bool gx_edge_clears_box(gx_cache *cache, const gx_edge *edge, const gx_box *box) {
  return gx_geodesic_clears_box(cache, edge, box);
}

/* Sides and crossings. */

static inline gx_place gx_place_vertex(gx_cache *cache, const gx_edge *edge, gx_vec vertex) {
  return gx_geodesic_place(cache, edge, vertex);
}

/* The same, with the distance over the surface, and a foot within tolerance of an end moved to it. */
static inline gx_place gx_edge_foot(gx_cache *cache, const gx_edge *edge, gx_vec vertex, geox_point point) {
  return gx_geodesic_foot(cache, edge, vertex, point);
}

/* Positive if a vertex that is abreast of the edge, at any distance, is to its left. */
static inline double gx_edge_offset(gx_cache *cache, const gx_edge *edge, gx_vec vertex) {
  return gx_edge_project(cache, edge, vertex).offset;
}

/* For edges with no contact. */
static inline bool gx_cross_edges(gx_cache *cache, const gx_edge *a, const gx_edge *b, const gx_approach *approach,
                                  gx_crossing *crossing) {
  return gx_geodesics_cross(cache, a, b, approach, crossing);
}

/* Lengths and directions. */

/* The point, and the direction of travel (of any length). */
static inline gx_motion gx_edge_at(gx_cache *cache, const gx_edge *edge, double along) {
  return gx_geodesic_at(cache, edge, along);
}

/* Metres. */
static inline double gx_edge_length(gx_edge_id id) { return gx_geodesic_length(id.set->space, gx_edge_ends(id)); }
/* Metres between two vertices, by the shortest way. */
static inline double gx_gap_between(const gx_space *space, geox_point one, geox_point other) {
  return gx_geodesic_length(space, (geox_point[]){one, other});
}
/* Metres from the start of a loaded run to each of its vertices. */
void gx_measure_run(gx_edge_id start, const gx_run *run, double offsets[GX_LANES]);
/* Metres from the start of the line. */
double gx_spot_distance(gx_cache *cache, gx_spot spot);

#endif
