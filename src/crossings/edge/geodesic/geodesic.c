#include "crossings/edge/geodesic/geodesic.h"

#include "crossings/edge/cache.h"
#include "geodesic/intercept.h"

/* Near an edge each step gains 4 digits or more; the limit is for far points, where only the side matters. */
enum { MAX_PROJECTION_STEPS = 16 };
/* Up to this many radians (1 m on the Earth) a projection is right to a nanometre; beyond it the paper's is used. */
static const double PLANAR_GAP = 1.6e-7;
/* Radians: 100 km on the Earth. Round a box of this size the surface is flat to a hundredth of it. */
static const double MAX_NARROWED_MARGIN = 1.0 / 64;

/* Edges are numbered without gaps, so that a set which fits the cache never collides in it. */
static gx_curve_slot *slots_for(gx_cache *cache, uint32_t edge, size_t line) {
  return &cache->slots[(2 * (edge - line)) & (cache->slot_count - 1)];
}

void gx_prefetch_curve(gx_cache *cache, uint32_t edge, uint32_t line) {
  enum { CACHE_LINE = 64, USUAL_BYTES = 8 * CACHE_LINE };
  const gx_curve_slot *pair = slots_for(cache, edge, line);
  for (size_t offset = 0; offset < USUAL_BYTES; offset += CACHE_LINE) __builtin_prefetch((const char *)pair + offset);
  __builtin_prefetch(pair + 1);
}

const gx_curve *gx_edge_curve(gx_cache *cache, const gx_edge *edge) {
  const gx_space *space = gx_space_for(edge);
  const bool is_short = edge->obb.chord <= space->short_chord;
  const geox_point *key = gx_edge_ends(edge->id);
  gx_curve_slot *pair = is_short
                            ? cache->short_pair
                            : slots_for(cache, edge->id.edge, (size_t)(edge->id.line - edge->id.set->lines->lines.at));
  const bool second = pair[0].key != key && (pair[1].key == key || pair[1].is_older);
  gx_curve_slot *slot = &pair[second];
  if (slot->key != key && is_short) gx_curve_short(space, edge->obb.arc.start, edge->obb.arc.end, &slot->curve);
  if (slot->key != key && !is_short) gx_curve_fit(space, &edge->obb, key, &slot->curve);
  slot->key = key;
  pair[1].is_older = !second;
  return &slot->curve;
}

static inline gx_motion motion_on(const gx_curve *curve, gx_vec start, double along) {
  const gx_motion at = gx_curve_at(curve, 2 * gx_min(along, curve->length) / curve->length - 1);
  return (gx_motion){gx_add(at.position, start), at.velocity};
}

gx_motion gx_short_geodesic_at(const gx_space *space, const gx_vec ends[2], double along) {
  gx_curve curve;
  gx_curve_short(space, ends[0], ends[1], &curve);
  return motion_on(&curve, ends[0], along);
}

gx_motion gx_geodesic_at(gx_cache *cache, const gx_edge *edge, double along) {
  const gx_curve *curve = gx_edge_curve(cache, edge);
  if (curve->degree) return motion_on(curve, edge->obb.arc.start, along);
  along = gx_min(along, curve->length);
  gx_geodesic_line line;
  gx_edge_solve(edge->id, &line);
  geox_geodesic at = gx_geodesic_line_position(&line, along, NULL);
  gx_compass compass = gx_compass_at(gx_point_of(at));
  gx_angle heading = gx_sincos(at.azi);
  return (gx_motion){gx_to_xyz(gx_space_for(edge), gx_point_of(at)),
                     gx_add(gx_scale(compass.east, heading.sin), gx_scale(compass.north, heading.cos))};
}

static gx_edge_offset project_by_solver(const gx_edge *edge, gx_vec point) {
  gx_geodesic_line line;
  double length = gx_edge_solve(edge->id, &line);
  gx_foot foot = gx_foot_within(&line, gx_from_xyz(gx_space_for(edge), point), length);
  bool at_an_end = foot.along == 0 || foot.along == length;
  return (gx_edge_offset){foot.along, -foot.distance * foot.bearing.sin,
                          at_an_end ? fabs(foot.distance * foot.bearing.cos) : 0, length};
}

gx_edge_offset gx_edge_project(gx_cache *cache, const gx_edge *edge, gx_vec point) {
  const gx_space *space = gx_space_for(edge);
  const gx_curve *curve = gx_edge_curve(cache, edge);
  if (!curve->degree) return project_by_solver(edge, point);
  const gx_vec target = gx_sub(point, edge->obb.arc.start);
  const double half = curve->length / 2;
  double t = gx_clamp(2 * gx_dot(target, edge->obb.along) / edge->obb.chord - 1, -1, 1);
  for (int step = 1;; step++) {
    gx_motion at = gx_curve_at(curve, t);
    gx_vec miss = gx_sub(target, at.position);
    double wanted = t + gx_dot(miss, at.velocity) / (half * half), next = gx_clamp(wanted, -1, 1);
    if (fabs(next - t) * half <= GX_LAST_STEP * space->a || step == MAX_PROJECTION_STEPS) {
      gx_vec left = gx_cross(gx_upward(space, gx_add(at.position, edge->obb.arc.start)), at.velocity);
      return (gx_edge_offset){(next + 1) * half, gx_dot(miss, left) / gx_norm(left), fabs(wanted - next) * half,
                              curve->length};
    }
    t = next;
  }
}

/* A box is clear of an edge if its centre is this far to one side: a whole diagonal, and the reach. Half of that
 * diagonal is the box's own radius, and half covers the centre's depth under the surface, and so the projection's
 * error. */
static double margin_of_box(const gx_space *space, const gx_box *box) {
  return gx_norm(gx_box_size(box)) * (1 / space->units_per_metre) + space->reach;
}

static gx_edge_offset project_centre(gx_cache *cache, const gx_edge *edge, const gx_box *box) {
  return gx_edge_project(cache, edge, gx_scale(gx_box_centre(box), 1 / gx_space_for(edge)->units_per_metre));
}

bool gx_geodesic_clears_box(gx_cache *cache, const gx_edge *edge, const gx_box *box) {
  const double margin = margin_of_box(gx_space_for(edge), box);
  if (!gx_obb_is_bounded(&edge->obb) || edge->obb.arc.deviation < margin) return false;
  return fabs(project_centre(cache, edge, box).offset) > margin;
}

/* The same test, which leaves the centre's foot. No point of the edge that is within reach of the box is over a margin
 * from that foot, and twice as much is taken. It pays once the edge's bound is about as wide as an edge of a block. */
bool gx_geodesic_bound_near(gx_cache *cache, const gx_edge *edge, const gx_box *box, gx_oriented_box *obb) {
  static const double WORTH_NARROWING = 1.0 / 16;
  const gx_space *space = gx_space_for(edge);
  const double margin = margin_of_box(space, box);
  if (!gx_obb_is_bounded(&edge->obb) || edge->obb.arc.deviation < WORTH_NARROWING * margin ||
      margin * space->curvature > MAX_NARROWED_MARGIN)
    return true;
  const gx_edge_offset foot = project_centre(cache, edge, box);
  if (fabs(foot.offset) > margin) return false;
  /* A shorter part would have too rough a direction. */
  const double half = gx_max(2 * margin, space->short_chord);
  gx_geodesic_obb(space, gx_geodesic_at(cache, edge, gx_max(foot.along - half, 0)).position,
                  gx_geodesic_at(cache, edge, foot.along + half).position, obb);
  return true;
}

double gx_geodesic_length(const gx_space *space, const geox_point ends[2]) {
  gx_vec start = gx_to_xyz(space, ends[0]), end = gx_to_xyz(space, ends[1]);
  if (gx_chord(end, start) <= space->short_chord) return gx_short_length(space, start, end);
  return gx_solve_inverse(space->ellipsoid, ends[0], ends[1], NULL).length;
}

gx_proximity gx_geodesic_proximity(gx_cache *cache, const gx_edge *edge, gx_vec vertex) {
  const gx_space *space = gx_space_for(edge);
  double to_start = gx_chord(vertex, edge->obb.arc.start), to_end = gx_chord(vertex, edge->obb.arc.end);
  gx_proximity at_vertex = to_start <= to_end ? (gx_proximity){to_start, 0, 0} : (gx_proximity){to_end, GX_AT_END, 0};
  if (at_vertex.distance <= space->tolerance) return at_vertex;
  gx_edge_offset foot = gx_edge_project(cache, edge, vertex);
  if (foot.along <= 0 || foot.along >= foot.length) return at_vertex;
  return (gx_proximity){fabs(foot.offset), foot.along, foot.offset > 0 ? 1 : -1};
}

gx_proximity gx_geodesic_foot(gx_cache *cache, const gx_edge *edge, gx_vec vertex, geox_point point) {
  const gx_space *space = gx_space_for(edge);
  if (gx_obb_clears_point(space, &edge->obb, vertex)) return (gx_proximity){INFINITY, 0, 0};
  gx_proximity place = gx_geodesic_proximity(cache, edge, vertex);
  if (place.distance > space->snap_reach) return (gx_proximity){INFINITY, 0, 0};
  if (place.distance > PLANAR_GAP * space->a) {
    gx_geodesic_line line;
    double length = gx_edge_solve(edge->id, &line);
    gx_foot foot = gx_foot_within(&line, point, length);
    place = (gx_proximity){foot.distance, foot.along, 0};
  }
  if (place.along <= space->tolerance) place.along = 0;
  if (place.along >= gx_geodesic_length(space, gx_edge_ends(edge->id)) - space->tolerance) place.along = GX_AT_END;
  return place;
}
