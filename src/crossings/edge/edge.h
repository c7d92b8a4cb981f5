/* All that the search asks about the curve between two vertices. No other folder knows what that curve is. */
#ifndef GX_EDGE_H
#define GX_EDGE_H

#include "base/interrupt.h"
#include "crossings/edge/chords.h"
#include "crossings/edge/drawn/drawn.h"
#include "crossings/edge/geodesic/geodesic.h"
#include "crossings/edge/kernels.h"
#include "crossings/edge/path/closeness.h"
#include "crossings/edge/shared.h"
#include "crossings/edge/spoke.h"

/* slots is a power of two, at least 2. NULL if out of memory. */
gx_cache *gx_cache_create(size_t slots);
/* Uses large pages if the cache can hold so many edges, since all its pages will then be touched. */
void gx_cache_expect_edges(gx_cache *cache, size_t edges);
void gx_cache_destroy(gx_cache *cache);
/* True if some answer was cut short for want of memory. */
bool gx_cache_has_failed(const gx_cache *cache);
/* From now on, long work with this cache is cut short once the interrupt stops it, and its answers are then void. */
void gx_cache_heed(gx_cache *cache, gx_interrupt *interrupt);

/* The space in which two sets are searched. They may be one. Its bounds hold out to `horizon` metres, or the snap. */
gx_space gx_search_space(const geox_lines *lines, const geox_lines *other, double snap, double horizon);

/* False if two points, on far sides of the globe, do not settle a geodesic or a rhumb line between them. */
bool gx_edge_is_unique(const geox_lines *lines, geox_point from, geox_point to);

static inline bool gx_are_geodesics(const gx_edge *a, const gx_edge *b) {
  return gx_is_geodesic(a->id) && gx_is_geodesic(b->id);
}

/* Vertices. */

static inline gx_vec gx_location_position(gx_linear_location vertex) {
  return gx_vertex_position(vertex.id.set, gx_vertex_of(vertex));
}

/* In degrees: just as it was given, if it was given so. */
static inline geox_point gx_vertex_point(const gx_prepared_lines *set, uint32_t vertex) {
  return set->lines->chart == GX_PROJECTED ? gx_from_xyz(set->space, gx_vertex_position(set, vertex))
                                           : set->lines->points.at[vertex];
}

static inline geox_point gx_location_vertex(gx_linear_location vertex) {
  return gx_vertex_point(vertex.id.set, gx_vertex_of(vertex));
}

/* Bounds. */

/* Fills it in place: copying an edge that was only just made stalls the processor for longer than making it. */
static inline void gx_edge_between(gx_edge_id id, gx_vec start, gx_vec end, gx_edge *edge) {
  edge->id = id;
  if (id.set->space->is_flat)
    edge->obb = gx_flat_obb(start, end);
  else if (gx_is_geodesic(id))
    gx_geodesic_obb(id.set->space, start, end, &edge->obb);
  else
    edge->obb = gx_drawn_obb(id, start, end);
}

/* With the oriented box that an arc, of the edge or of a subarc of it, was taken from. */
static inline void gx_edge_of_arc(gx_edge_id id, const gx_arc_bound *arc, gx_edge *edge) {
  if (gx_is_geodesic(id))
    gx_edge_between(id, arc->start, arc->end, edge);
  else
    *edge = (gx_edge){id, gx_obb_around(id.set->space, arc)};
}

static inline gx_edge gx_edge_load(gx_edge_id id) {
  gx_edge edge;
  gx_edge_between(id, gx_bound_vertex(id.set, id.edge), gx_bound_vertex(id.set, id.edge + 1), &edge);
  return edge;
}

/* The same for an edge that may have been loaded just now. Valid until the next call. */
const gx_edge *gx_recall_edge(gx_cache *cache, gx_edge_id id);

static inline void gx_load_block(gx_edge_id start, gx_edge_block *block) {
  if (start.set->positions && gx_is_geodesic(start))
    start.set->kernels->load_xyz(start.set->space, start.set->positions + start.edge, gx_block_edges(start), block);
  else if (gx_is_geodesic(start))
    start.set->kernels->load(start.set->space, gx_edge_ends(start), gx_block_edges(start), block);
  else if (start.set->space->is_flat)
    start.set->kernels->load_flat(start.set->space, gx_edge_ends(start), gx_block_edges(start), block);
  else
    gx_drawn_load(start, block);
}

/* The mask of edges i that may meet edge i + 1 elsewhere than at their vertex. */
static inline unsigned gx_block_folds(gx_edge_id start, const gx_edge_block *block) {
  const gx_space *space = start.set->space;
  return gx_is_geodesic(start) || space->is_flat ? start.set->kernels->folds(space, block)
                                                 : start.set->kernels->unbent_folds(block);
}

/* The same for the edge before a block, whose chord is `in`, and the block's first. */
static inline bool gx_may_fold_into_block(gx_edge_id before, gx_vec in, const gx_edge_block *block) {
  const gx_vec out = gx_block_chord(block, 0);
  if (!gx_has_strays(before.set)) return gx_chords_may_fold(before.set, in, out);
  return (block->bent & 1) || gx_is_bent(before.set->space->reach + gx_drawn_stray(before), in) ||
         gx_unbent_may_fold(in, out);
}

/* Bounded oriented boxes that together hold an edge. Returns how many. */
static inline int gx_edge_subarcs(gx_edge_id id, gx_oriented_box subarcs[GX_MAX_SUBARCS]) {
  return gx_is_geodesic(id) ? gx_geodesic_subarcs(id.set->space, gx_edge_ends(id), subarcs)
                            : gx_drawn_subarcs(id, subarcs);
}

/* True only if the box is out of the edge's reach. For boxes that a long edge's oriented box is too wide to clear. */
static inline bool gx_edge_clears_box(gx_cache *cache, const gx_edge *edge, const gx_box *box) {
  return gx_is_geodesic(edge->id) ? gx_geodesic_clears_box(cache, edge, box) : gx_drawn_clears_box(edge, box);
}

/* False only if the box is out of the edge's reach. Otherwise it may replace `obb` by a thinner one, which holds all of
 * the edge that is within reach of the box. */
static inline bool gx_edge_bound_near(gx_cache *cache, const gx_edge *edge, const gx_box *box, gx_oriented_box *obb) {
  return gx_is_geodesic(edge->id) ? gx_geodesic_bound_near(cache, edge, box, obb) : !gx_drawn_clears_box(edge, box);
}

/* Sides and crossings. */

/* Of one end of `owner`, against an edge. */
GX_ALWAYS_INLINE gx_proximity gx_vertex_proximity(gx_cache *cache, const gx_edge *edge, const gx_edge *owner,
                                                  bool end) {
  if (gx_obb_clears_point(gx_space_for(edge), &edge->obb, gx_edge_vertex(owner, end)))
    return (gx_proximity){INFINITY, 0, 0};
  return gx_is_geodesic(edge->id) ? gx_geodesic_proximity(cache, edge, gx_edge_vertex(owner, end))
                                  : gx_drawn_proximity(edge, owner->id.set, owner->id.edge + end);
}

/* A vertex's nearest point on an edge, and its distance over the surface. A point within the tolerance of an end is
 * moved to that end. */
static inline gx_proximity gx_edge_foot(gx_cache *cache, const gx_edge *edge, gx_linear_location vertex) {
  return gx_is_geodesic(edge->id)
             ? gx_geodesic_foot(cache, edge, gx_location_position(vertex), gx_location_vertex(vertex))
             : gx_drawn_foot(edge, vertex.id.set, gx_vertex_of(vertex));
}

/* True if it ends where it starts, as a whole parallel does. */
static inline bool gx_edge_is_loop(const gx_edge *edge) { return !gx_is_geodesic(edge->id) && gx_drawn_is_loop(edge); }

/* Whether edges that are within `limit` at two places are so in between. */
static inline bool gx_stay_within(gx_cache *cache, const gx_edge *a, const gx_edge *b, gx_contact one, gx_contact other,
                                  double limit) {
  return gx_are_geodesics(a, b) || gx_drawn_stay_within(cache, a, b, one, other, limit);
}

/* Radians. Rays closer than this must be told apart by gx_parts_on_left. */
double gx_grazing_angle(const gx_ray *base, const gx_ray *other);
/* For such rays, which share no stretch. */
bool gx_parts_on_left(gx_cache *cache, const gx_ray *base, const gx_ray *other);

/* Where edges cross or graze, clear of their contacts. Returns how many times. */
static inline int gx_cross_edges(gx_cache *cache, const gx_edge *a, const gx_edge *b, const gx_edge_relation *relation,
                                 gx_crossing crossings[GX_MAX_CROSSINGS]) {
  if (!gx_are_geodesics(a, b)) return gx_drawn_cross(cache, a, b, relation, crossings);
  return !relation->contact_count && gx_geodesics_cross(cache, a, b, relation, crossings);
}

/* A short cut for a count: true only if the edges cross once, with every vertex out of the other's reach. */
static inline bool gx_surely_cross(const gx_edge *a, const gx_edge *b) {
  return gx_are_geodesics(a, b) && gx_geodesics_surely_cross(a, b);
}

static inline geox_point gx_crossing_point(const gx_edge *a, const gx_edge *b, const gx_crossing *crossing) {
  const geox_point point = gx_point_at(gx_space_for(a), crossing->point);
  return gx_are_geodesics(a, b) || crossing->is_touch ? point : gx_drawn_align(a->id, gx_drawn_align(b->id, point));
}

/* Lengths and directions. */

/* The point, and the direction of travel (of any length). */
gx_motion gx_edge_at(gx_cache *cache, const gx_edge *edge, double along);
gx_motion gx_location_motion(gx_cache *cache, const gx_linear_location *location);

/* An edge's length in the units of `along`: metres for a geodesic, and 1 for any other. */
double gx_edge_extent(gx_cache *cache, gx_edge_id id);

/* Metres between two vertices, by the shortest way. */
double gx_gap_between(gx_linear_location one, gx_linear_location other);
/* The part of its edge's length that lies before a location in mid-edge. */
double gx_fraction_before(gx_linear_location location);
/* Metres from the start of a block to each of its vertices. A block of geodesics must be loaded. */
void gx_measure_block(gx_edge_id start, const gx_edge_block *block, double offsets[GX_LANES]);
/* Turns the lengths of a line's blocks into their distances. */
void gx_accumulate_blocks(const gx_prepared_lines *prepared, const gx_polyline *line);
double gx_line_length(gx_edge_id id);
/* Metres from the start of the line. */
double gx_location_distance(gx_cache *cache, const gx_linear_location *location);

/* Fills in all but the first and last of some points spread along an edge, in degrees. */
void gx_trace_edge(gx_edge_id id, geox_point *points, size_t count);
/* In degrees. It needs no cache, and so is slower than gx_location_motion. */
geox_point gx_location_point(gx_linear_location location);

#endif
