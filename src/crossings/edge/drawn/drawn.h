/* Edges that are straight in some chart, alone or beside any other. Each function answers for one in edge.h. */
#ifndef GX_DRAWN_H
#define GX_DRAWN_H

#include "crossings/edge/drawn/projected.h"
#include "crossings/edge/geodesic/bound.h"
#include "crossings/edge/kernels.h"

#include "crossings/edge/path/path.h"

/* Makes the bounds flat, in the map's own units, if points that are far apart on the map are far apart on the ground.
 */
void gx_flatten_if_possible(const geox_lines *lines, const geox_lines *other, gx_space *space);

gx_oriented_box gx_drawn_obb(gx_edge_id id, gx_vec start, gx_vec end);
int gx_drawn_subarcs(gx_edge_id id, gx_oriented_box subarcs[GX_MAX_SUBARCS]);
static inline gx_oriented_box gx_flat_obb(gx_vec start, gx_vec end) {
  const double x = end.x - start.x, y = end.y - start.y, chord = sqrt(x * x + y * y), scale = 1 / chord;
  return (gx_oriented_box){
      {start, end, {0, 0, 0}, 0}, {x * scale, y * scale, 0}, {-y * scale, x * scale, 0}, {0, 0, 1}, chord, 0};
}

/* Whether a block is straight in degrees, with no jump. */
static inline bool gx_is_plain_in_degrees(gx_edge_id start) {
  const geox_lines *lines = start.set->lines;
  /* Past the block's last vertex another line may start, which must not decide how this one is measured. */
  const uint32_t end = start.edge + gx_block_edges(start) + 1;
  return lines->chart == GX_DEGREES &&
         (!lines->jumps.count || GX_FIRST_FROM(lines->jumps, start.edge) == GX_FIRST_FROM(lines->jumps, end));
}

/* Edges in degrees or in Mercator's chart bend without limit near a pole, so each must be shown not to be bent. */
static inline bool gx_has_strays(const gx_prepared_lines *set) {
  return !set->space->is_flat && (set->lines->chart == GX_DEGREES || set->lines->chart == GX_MERCATOR);
}

/* gx_stray_of an edge in degrees or in Mercator's chart. A jump moves its start by up to the tolerance. */
static inline double gx_drawn_stray(gx_edge_id id) {
  const geox_lines *lines = id.set->lines;
  return gx_stray_of(id.set->space, lines->chart == GX_MERCATOR, gx_drawn_start(lines, id.edge), gx_edge_ends(id)[1]) +
         (lines->jumps.count ? id.set->space->tolerance : 0);
}

void gx_drawn_load(gx_edge_id start, gx_edge_block *block);
bool gx_drawn_clears_box(const gx_edge *edge, const gx_box *box);

/* A vertex in x, y, z, whatever the bounds are in. */
static inline gx_vec gx_vertex_position(const gx_prepared_lines *set, uint32_t vertex) {
  if (set->positions) return set->positions[vertex];
  return set->lines->chart == GX_PROJECTED ? gx_projected_vertex(set->lines, vertex)
                                           : gx_position_of(set->space, set->lines->points.at[vertex]);
}

/* The same, in the units of bounds. */
static inline gx_vec gx_bound_vertex(const gx_prepared_lines *set, uint32_t vertex) {
  const gx_space *space = set->space;
  if (!space->is_flat) return gx_vertex_position(set, vertex);
  const geox_point point = set->lines->points.at[vertex];
  return (gx_vec){point.lon - space->middle.lon, point.lat - space->middle.lat, 0};
}

gx_proximity gx_drawn_proximity(const gx_edge *edge, const gx_prepared_lines *set, uint32_t vertex);
gx_proximity gx_drawn_foot(const gx_edge *edge, const gx_prepared_lines *set, uint32_t vertex);
bool gx_drawn_is_loop(const gx_edge *edge);
int gx_drawn_cross(gx_cache *cache, const gx_edge *a, const gx_edge *b, const gx_edge_relation *relation,
                   gx_crossing crossings[GX_MAX_CROSSINGS]);
bool gx_drawn_stay_within(gx_cache *cache, const gx_edge *a, const gx_edge *b, gx_contact one, gx_contact other,
                          double limit);
bool gx_drawn_parts_to_left(gx_cache *cache, const gx_ray *base, const gx_ray *other);
/* Makes a point of an edge exact, where the edge keeps to one of its coordinates. */
geox_point gx_drawn_align(gx_edge_id id, geox_point point);

#endif
