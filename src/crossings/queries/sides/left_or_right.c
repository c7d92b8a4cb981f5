#include "crossings/queries/sides/left_or_right.h"

#include "crossings/edge/approach.h"
#include "crossings/meet/seam.h"
#include "crossings/meet/sides.h"
#include "crossings/meet/stretch.h"

static geox_side left_if(bool is_left) { return is_left ? GEOX_SIDE_LEFT : GEOX_SIDE_RIGHT; }

/* Metres by which a step from a place on a line ends to the left of its tangent. */
static double leftward(const gx_space *space, gx_motion on_line, gx_vec step) {
  return gx_dot(gx_unit(gx_cross(gx_normal_at(space, on_line.position), on_line.velocity)), step);
}

/* Past an end, B is taken to go straight on. */
static geox_side side_of_step(gx_cache *cache, gx_linear_location on_b, gx_vec step) {
  const gx_space *space = on_b.id.set->space;
  const gx_motion out = gx_location_motion(cache, &on_b);
  const double offset = leftward(space, out, step);
  if (on_b.along != 0 || !gx_location_leaving(&on_b, -1))
    return fabs(offset) <= space->tolerance ? GEOX_SIDE_NONE : left_if(offset > 0);
  const gx_motion in = gx_location_motion(cache, &on_b);
  const bool turns_left = leftward(space, in, out.velocity) > 0, is_left_of_in = leftward(space, in, step) > 0;
  return left_if(turns_left ? is_left_of_in && offset > 0 : is_left_of_in || offset > 0);
}

geox_side gx_side_of_point(gx_cache *cache, geox_point point, gx_linear_location on_b) {
  const gx_target target = gx_target_at(on_b.id.set->space, point);
  const gx_way way = gx_way_to(&target, gx_location_motion(cache, &on_b).position);
  return way.gap <= target.space->tolerance ? GEOX_SIDE_NONE : side_of_step(cache, on_b, way.heading);
}

/* Restates a place on the edge that leaves it in a direction, across a seam if need be. Returns the direction there, or
 * 0 at the end of the line. */
static int leave(gx_linear_location *location, int direction) {
  if (gx_location_leaving(location, direction)) return direction;
  if (!gx_seam_ahead(*location)) return 0;
  *location = gx_across_seam(*location);
  return location->along == 0 ? 1 : -1;
}

static bool runs_along(gx_cache *cache, gx_meeting at, int direction) {
  if (at.a.id.line == at.b.id.line && gx_location_order(at.a, at.b) == 0) return true;
  const int direction_a = leave(&at.a, direction);
  for (int way = -1; way <= 1; way += 2) {
    gx_meeting from = at;
    const gx_heading heading = {direction_a, leave(&from.b, way)};
    if (heading.b && gx_stretch_step(cache, &from, heading)) return true;
  }
  return false;
}

static geox_side side_by_direction(gx_cache *cache, gx_meeting at, int direction) {
  const int way = leave(&at.a, direction);
  const gx_edge edge = gx_edge_load(at.a.id);
  const double length = gx_path_of(cache, &edge).length;
  /* A geodesic's velocity has any length; another edge's is as long as the edge. */
  const gx_vec velocity = gx_location_motion(cache, &at.a).velocity;
  return side_of_step(cache, at.b, gx_scale(velocity, way * (length > 0 ? length / gx_norm(velocity) : 1)));
}

static geox_side side_at_contact(gx_cache *cache, gx_meeting at, int direction) {
  gx_linear_location leaving = at.a;
  if (!leave(&leaving, direction) || runs_along(cache, at, direction)) return GEOX_SIDE_NONE;
  return gx_location_ends_line(at.b) ? side_by_direction(cache, at, direction)
                                     : left_if(gx_leaves_on_left(cache, at, direction));
}

/* Edges of two models can be close at two places, and far apart in between. */
static bool stay_within_snap(gx_cache *cache, const gx_edge *a, const gx_edge *b, gx_contact from, gx_contact to) {
  return gx_stay_within(cache, a, b, from, to, gx_space_for(a)->snap_reach);
}

/* The first place where two edges meet, going along A in a direction. */
static bool find_meeting(gx_cache *cache, const gx_edge *a, const gx_edge *b, int direction, gx_contact *first) {
  gx_edge_relation relation;
  gx_crossing crossings[GX_MAX_CROSSINGS];
  gx_relate_edges(cache, a, b, &relation);
  const int count = relation.contact_count + gx_cross_edges(cache, a, b, &relation, crossings);
  for (int i = 0; i < count; i++) {
    const gx_contact at =
        i < relation.contact_count ? relation.contacts[i] : crossings[i - relation.contact_count].along;
    if (!i || GX_ORDER(first->a, at.a) == direction) *first = at;
  }
  return count > 0;
}

/* Walks both lines from a snapped end of A, while they stay within the snap, to the crossing that it overshot. */
static bool find_overshot(gx_cache *cache, gx_meeting from, gx_heading heading, gx_meeting *found) {
  if (!gx_location_leaving(&from.b, heading.b)) return false;
  const double snap = from.a.id.set->space->snap;
  const gx_contact tips = {heading.a > 0 ? GX_AT_END : 0, heading.b > 0 ? GX_AT_END : 0};
  gx_edge_id a = from.a.id, b = from.b.id;
  gx_contact at = {from.a.along, from.b.along}, next = at;
  for (uint64_t steps = (uint64_t)a.line->edges + b.line->edges; steps; steps--) {
    /* On one line, neighbours share a vertex, which is no meeting. */
    if (a.line == b.line && a.edge <= b.edge + 1 && b.edge <= a.edge + 1) return false;
    const gx_edge edge_a = gx_edge_load(a), edge_b = gx_edge_load(b);
    if (find_meeting(cache, &edge_a, &edge_b, heading.a, &next)) {
      *found = (gx_meeting){gx_location_normalized((gx_linear_location){a, next.a}),
                            gx_location_normalized((gx_linear_location){b, next.b})};
      return stay_within_snap(cache, &edge_a, &edge_b, at, next);
    }
    gx_proximity foot = gx_vertex_proximity(cache, &edge_b, &edge_a, heading.a > 0);
    if (foot.distance <= snap && gx_edge_step(&a, heading.a)) {
      if (!stay_within_snap(cache, &edge_a, &edge_b, at, (gx_contact){tips.a, foot.along})) return false;
      at = (gx_contact){heading.a > 0 ? 0 : GX_AT_END, foot.along};
      continue;
    }
    foot = gx_vertex_proximity(cache, &edge_a, &edge_b, heading.b > 0);
    if (foot.distance > snap || !stay_within_snap(cache, &edge_a, &edge_b, at, (gx_contact){foot.along, tips.b}) ||
        !gx_edge_step(&b, heading.b))
      return false;
    at = (gx_contact){foot.along, heading.b > 0 ? 0 : GX_AT_END};
  }
  return false;
}

geox_side gx_side_of_line(gx_cache *cache, gx_meeting at, bool has_gap, int direction) {
  if (!has_gap) return side_at_contact(cache, at, direction);
  gx_linear_location leaving = at.a;
  if (!leave(&leaving, direction)) return GEOX_SIDE_NONE;
  if (!gx_location_ends_line(at.a)) return side_by_direction(cache, at, direction);
  gx_meeting crossing;
  for (int way = -1; way <= 1; way += 2)
    if (find_overshot(cache, at, (gx_heading){direction, way}, &crossing))
      return side_at_contact(cache, crossing, direction);
  return gx_location_ends_line(at.b) ? side_by_direction(cache, at, direction)
                                     : gx_side_of_point(cache, gx_location_vertex(at.a), at.b);
}
