#include "crossings/meet/stretch.h"

/* The usual stretch is drawn through the same vertices on both lines, and needs no geometry. */
static bool leave_by_same_edge(gx_linear_location a, gx_linear_location b, gx_heading heading) {
  return gx_at_vertex(a) && gx_at_vertex(b) && gx_are_same_curve(a.id, b.id, heading.a != heading.b);
}

static gx_linear_location tip_of(gx_edge_id id, int direction) {
  return gx_location_normalized((gx_linear_location){id, direction > 0 ? GX_AT_END : 0});
}

bool gx_is_inside_stretch(const gx_meeting *at) {
  const gx_edge_id a = at->a.id, b = at->b.id;
  if (at->a.along != 0 || at->b.along != 0 || a.edge == a.line->first || b.edge == b.line->first || a.line->has_seams ||
      b.line->has_seams)
    return false;
  const gx_edge_id before_a = {a.set, a.line, a.edge - 1}, before_b = {b.set, b.line, b.edge - 1};
  const bool run_together = (gx_are_same_curve(a, b, false) && gx_are_same_curve(before_a, before_b, false)) ||
                            (gx_are_same_curve(a, before_b, true) && gx_are_same_curve(before_a, b, true));
  /* Where A turns back on itself, another stretch may end. */
  return run_together && gx_parts_at_start(a);
}

bool gx_stretch_step(gx_cache *cache, gx_meeting *at, gx_heading heading) {
  gx_linear_location a = at->a, b = at->b;
  if (!gx_location_leaving(&a, heading.a) || !gx_location_leaving(&b, heading.b) || gx_same_edge(a.id, b.id))
    return false;
  if (leave_by_same_edge(a, b, heading)) {
    *at = (gx_meeting){tip_of(a.id, heading.a), tip_of(b.id, heading.b)};
    return true;
  }
  const gx_edge edge_a = *gx_recall_edge(cache, a.id), edge_b = *gx_recall_edge(cache, b.id);
  /* They advance together if whichever reaches a vertex first is still on the other. */
  const double tolerance = gx_space_for(&edge_a)->tolerance;
  for (int leader = 0; leader < 2; leader++) {
    const gx_linear_location follower = leader ? a : b;
    const int forward = leader ? heading.b : heading.a, following = leader ? heading.a : heading.b;
    const gx_edge *followed = leader ? &edge_a : &edge_b;
    gx_proximity place = gx_vertex_proximity(cache, followed, leader ? &edge_b : &edge_a, forward > 0);
    if (place.distance > tolerance) continue;
    if (gx_edge_is_loop(followed) && gx_at_vertex((gx_linear_location){followed->id, place.along}))
      place.along = following > 0 ? GX_AT_END : 0;
    const double tip = forward > 0 ? GX_AT_END : 0;
    if (GX_ORDER(place.along, follower.along) != following ||
        !gx_stay_within(cache, &edge_a, &edge_b, (gx_contact){a.along, b.along},
                        leader ? (gx_contact){place.along, tip} : (gx_contact){tip, place.along}, tolerance))
      continue;
    gx_meeting next = {tip_of(leader ? b.id : a.id, forward),
                       gx_location_normalized((gx_linear_location){follower.id, place.along})};
    *at = leader ? gx_meeting_swapped(next) : next;
    return true;
  }
  return false;
}

static gx_vec chord_of(gx_edge_id id) {
  return gx_sub(gx_bound_vertex(id.set, id.edge + 1), gx_bound_vertex(id.set, id.edge));
}

static bool may_fold_at_start(gx_edge_id leaving) {
  gx_edge_id before = leaving;
  return gx_edge_step(&before, -1) && gx_chords_may_fold(leaving.set, chord_of(before), chord_of(leaving));
}

/* Whether the search comes upon this contact. It passes over consecutive edges that do not turn back on the map, and
 * pairs a vertex only with the nearer end of an edge. */
static bool is_found(gx_cache *cache, gx_meeting at) {
  if (at.a.id.line == at.b.id.line) {
    const gx_edge_id earlier = at.a.id.edge < at.b.id.edge ? at.a.id : at.b.id;
    const gx_edge_id later = at.a.id.edge < at.b.id.edge ? at.b.id : at.a.id;
    if (earlier.edge == later.edge) return at.a.along == 0 && at.b.along == 0 && may_fold_at_start(later);
    if (earlier.edge + 1 == later.edge && !may_fold_at_start(later)) return false;
  }
  if (!gx_at_vertex(at.a) || !gx_at_vertex(at.b)) return true;
  const gx_edge edge_a = *gx_recall_edge(cache, at.a.id), edge_b = *gx_recall_edge(cache, at.b.id);
  gx_edge_relation relation;
  gx_relate_edges(cache, &edge_a, &edge_b, &relation);
  for (int i = 0; i < relation.contact_count; i++)
    if (relation.contacts[i].a == at.a.along && relation.contacts[i].b == at.b.along) return true;
  return false;
}

static bool steps_to(gx_cache *cache, gx_meeting from, gx_heading heading, gx_meeting to) {
  return gx_stretch_step(cache, &from, heading) && gx_same_meeting(from, to);
}

/* Where vertices are about as close as the tolerance, steps from several contacts can lead to one. */
static bool is_reversible(gx_cache *cache, gx_meeting from, gx_heading heading, gx_meeting to) {
  if (!steps_to(cache, to, (gx_heading){-heading.a, -heading.b}, from) || !is_found(cache, from) ||
      !is_found(cache, to))
    return false;
  if (from.a.id.line != from.b.id.line) return true;
  /* On one line, either position may be taken as A's. */
  from = gx_meeting_swapped(from);
  to = gx_meeting_swapped(to);
  return steps_to(cache, from, (gx_heading){heading.b, heading.a}, to) &&
         steps_to(cache, to, (gx_heading){-heading.b, -heading.a}, from);
}

bool gx_stretch_link(gx_cache *cache, gx_meeting *at, gx_heading heading) {
  gx_meeting next = *at;
  if (!gx_stretch_step(cache, &next, heading)) return false;
  /* Real vertices are never as close as the least tolerance, so the plain run is spared the check. */
  if (at->a.id.set->space->tolerance > GX_LEAST_TOLERANCE && !is_reversible(cache, *at, heading, next)) return false;
  *at = next;
  return true;
}

static bool at_first_vertex(gx_linear_location location) {
  return location.along == 0 && location.id.edge == location.id.line->first;
}

gx_stretch gx_stretch_follow(gx_cache *cache, gx_meeting from, gx_heading heading) {
  const bool one_line = from.a.id.line == from.b.id.line;
  gx_stretch stretch = {.end = from, .leads_loop = true};
  gx_meeting *at = &stretch.end;
  /* Each lap of A finds B on another of its edges, which bounds the walk. */
  uint32_t laps = 0;
  for (gx_linear_location before = from.a; laps <= from.b.id.line->edges && gx_stretch_link(cache, at, heading);
       before = at->a) {
    if (gx_cache_is_interrupted(cache)) break;
    laps += gx_location_order(at->a, before) != heading.a;
    /* A ring wound twice meets itself at each pair of positions in both orders. */
    const bool mirrored = one_line && heading.a == heading.b && at_first_vertex(at->b);
    const gx_meeting seen = mirrored ? gx_meeting_swapped(*at) : *at;
    stretch.is_loop = gx_same_meeting(seen, from);
    if (stretch.is_loop || (one_line && gx_location_order(at->a, at->b) == 0)) break;
    if (at_first_vertex(seen.a) && gx_location_order(seen.b, from.b) < 0) stretch.leads_loop = false;
  }
  stretch.leads_loop &= stretch.is_loop;
  stretch.length = heading.a * (gx_location_distance(cache, &at->a) - gx_location_distance(cache, &from.a)) +
                   laps * gx_line_length(from.a.id);
  return stretch;
}
