#include "crossings/meet/snap.h"

#include "base/ties.h"

/* The edges of a line that an end may snap to: all, but for those of its own line that have not yet left its reach. */
static bool eligible_edges(gx_linear_location end, gx_edge_id onto, uint32_t *first, uint32_t *last) {
  *first = onto.line->first;
  *last = gx_last_edge(onto.line);
  if (onto.line != end.id.line) return true;
  const gx_vec point = gx_location_position(end);
  const bool from_start = end.along == 0;
  for (gx_linear_location inner = {end.id, from_start ? GX_AT_END : 0};;) {
    bool has_left = gx_chord(gx_location_position(inner), point) > onto.set->space->snap;
    if (!gx_edge_step(&inner.id, from_start ? 1 : -1)) return false;
    if (!has_left) continue;
    *(from_start ? first : last) = inner.id.edge;
    return true;
  }
}

static gx_snap snap_to_edge(gx_cache *cache, gx_linear_location end, gx_edge_id id) {
  const gx_edge edge = gx_edge_load(id);
  const gx_proximity place = gx_edge_foot(cache, &edge, end);
  return (gx_snap){.target = gx_location_normalized((gx_linear_location){id, place.along}), .gap = place.distance};
}

/* In a tie the earlier place wins, unless it is a vertex, past which the gap may still be falling. */
static bool is_nearer(const gx_snap *later, const gx_snap *best, const gx_space *space) {
  const bool may_tie = best->gap < INFINITY && !gx_at_vertex(best->target) && later->gap > space->tolerance;
  return later->gap < best->gap - (may_tie ? GX_TIED_GAP : 0);
}

static gx_snap nearest_point(gx_cache *cache, gx_linear_location end, gx_edge_id onto, uint32_t first, uint32_t last) {
  const gx_prepared_lines *set = onto.set;
  const gx_vec point = gx_bound_vertex(end.id.set, gx_vertex_of(end));
  gx_box_query query = {.tree = &set->boxes,
                        .kernels = set->kernels,
                        .box = gx_box_around(set->space, point, point, 0),
                        .from = onto.line->first_block,
                        .to = onto.line->first_block + gx_block_count(onto.line)};
  gx_box_query_start(&query);
  gx_snap best = {.gap = INFINITY};
  for (size_t index = 0; best.gap > set->space->tolerance && gx_box_query_next(&query, &index);) {
    const gx_edge_id start = gx_block_start(set, index);
    gx_edge_block block;
    gx_load_block(start, &block);
    for (unsigned lanes = set->kernels->overlaps(&block.boxes, &query.box); lanes;) {
      onto.edge = start.edge + gx_take_lane(&lanes);
      if (onto.edge < first || onto.edge > last || gx_on_seam(onto)) continue;
      gx_snap candidate = snap_to_edge(cache, end, onto);
      if (is_nearer(&candidate, &best, set->space)) best = candidate;
    }
  }
  return best;
}

static gx_snap find_snap(gx_cache *cache, gx_linear_location end, gx_edge_id onto) {
  const gx_space *space = onto.set->space;
  uint32_t first = 0, last = 0;
  if (!eligible_edges(end, onto, &first, &last)) return (gx_snap){0};
  gx_snap snap = nearest_point(cache, end, onto, first, last);
  snap.distance = snap.gap;
  snap.found = snap.gap > space->tolerance && snap.gap <= space->snap;
  for (int direction = -1; snap.found && !onto.line->closed && direction <= 1; direction += 2) {
    gx_linear_location other = gx_line_end(onto, direction);
    if (other.id.edge < first || other.id.edge > last) continue;
    double gap = gx_gap_between(end, other);
    if (gap <= space->snap && (!snap.to_end || gap < snap.gap - GX_TIED_GAP))
      snap = (gx_snap){true, other, true, gap, snap.distance};
  }
  return snap;
}

gx_snap gx_snap_end(gx_cache *cache, gx_snap_memo *memo, gx_linear_location end, gx_edge_id onto) {
  const geox_point *key = gx_edge_ends(end.id) + (end.along != 0);
  size_t slot = (end.id.edge + (end.along != 0) + 31U * onto.line->first_block) % GX_COUNT(memo->recent);
  if (memo->recent[slot].end != key || memo->recent[slot].line != onto.line) {
    memo->recent[slot].end = key;
    memo->recent[slot].line = onto.line;
    memo->recent[slot].snap = find_snap(cache, end, onto);
  }
  return memo->recent[slot].snap;
}

static bool edges_meet(gx_cache *cache, const gx_edge *a, const gx_edge *b) {
  gx_edge_relation relation;
  gx_crossing crossings[GX_MAX_CROSSINGS];
  gx_relate_edges(cache, a, b, &relation);
  return relation.contact_count || gx_cross_edges(cache, a, b, &relation, crossings);
}

/* Whether the two edges of a meeting cross again, further along A. Edges of two models can. */
static bool cross_again(gx_cache *cache, gx_meeting from, int direction_a) {
  const gx_edge a = gx_edge_load(from.a.id), b = gx_edge_load(from.b.id);
  const gx_space *space = gx_space_for(&a);
  if (space->is_flat || gx_are_geodesics(&a, &b) || gx_same_edge(a.id, b.id)) return false;
  gx_edge_relation relation;
  gx_crossing crossings[GX_MAX_CROSSINGS];
  gx_relate_edges(cache, &a, &b, &relation);
  const int count = gx_cross_edges(cache, &a, &b, &relation, crossings);
  const gx_contact at = {from.a.along, from.b.along};
  for (const gx_crossing *found = crossings; found < crossings + count; found++)
    if (GX_ORDER(found->along.a, at.a) == direction_a &&
        !gx_stay_within(cache, &a, &b, at, found->along, space->tolerance))
      return true;
  return false;
}

/* Walks both lines away from a meeting, to see if line A stays near B all the way to its end. Between geodesics the
 * distance is convex, so it is enough to look at vertices. Unless `may_meet`, the walk fails at the next meeting, since
 * the overshoot then starts there. That also keeps the total work linear for lines that weave together. */
static bool tail_stays_near(gx_cache *cache, gx_meeting from, int direction_a, int direction_b, bool may_meet) {
  if (!gx_location_leaving(&from.a, direction_a) || !gx_location_leaving(&from.b, direction_b)) return false;
  gx_edge a = gx_edge_load(from.a.id), b = gx_edge_load(from.b.id);
  const double snap = gx_space_for(&a)->snap;
  gx_contact at = {from.a.along, from.b.along};
  const gx_contact ends = {direction_a > 0 ? GX_AT_END : 0, direction_b > 0 ? GX_AT_END : 0};
  const gx_contact starts = {direction_a > 0 ? 0 : GX_AT_END, direction_b > 0 ? 0 : GX_AT_END};
  for (uint64_t steps = (uint64_t)a.id.line->edges + b.id.line->edges; steps && !gx_cache_is_interrupted(cache);
       steps--) {
    gx_proximity place = gx_vertex_proximity(cache, &b, &a, direction_a > 0);
    if (place.distance <= snap) {
      if (!gx_stay_within(cache, &a, &b, at, (gx_contact){ends.a, place.along}, gx_space_for(&a)->snap_reach))
        return false;
      if (!gx_edge_step(&a.id, direction_a)) return may_meet || !cross_again(cache, from, direction_a);
      a = gx_edge_load(a.id);
      at = (gx_contact){starts.a, place.along};
    } else {
      place = gx_vertex_proximity(cache, &a, &b, direction_b > 0);
      if (place.distance > snap ||
          !gx_stay_within(cache, &a, &b, at, (gx_contact){place.along, ends.b}, gx_space_for(&a)->snap_reach) ||
          !gx_edge_step(&b.id, direction_b))
        return false;
      b = gx_edge_load(b.id);
      at = (gx_contact){place.along, starts.b};
    }
    if (gx_same_edge(a.id, b.id) || (!may_meet && edges_meet(cache, &a, &b))) return false;
  }
  return false;
}

bool gx_end_overshoots(gx_cache *cache, gx_snap_memo *memo, gx_meeting at, gx_vec point, int direction) {
  if (at.a.id.line->closed || gx_location_ends_line(at.a)) return false;
  const bool is_junction = gx_location_ends_line(at.b);
  const gx_linear_location end = gx_line_end(at.a.id, direction);
  const bool beside_end = gx_chord(gx_location_position(end), point) <= at.a.id.set->space->snap;
  if (is_junction && !beside_end) return false;
  if (!tail_stays_near(cache, at, direction, 1, beside_end) && !tail_stays_near(cache, at, direction, -1, beside_end))
    return false;
  const gx_snap snap = gx_snap_end(cache, memo, end, at.b.id);
  return snap.found && (!is_junction || gx_location_order(snap.target, at.b) == 0);
}

bool gx_is_overshoot(gx_cache *cache, gx_snap_memo *memo, gx_meeting at, gx_vec point) {
  const gx_space *space = at.a.id.set->space;
  for (int i = 0; i < 4 && space->snap > space->tolerance; i++)
    if (gx_end_overshoots(cache, memo, i / 2 ? gx_meeting_swapped(at) : at, point, i % 2 ? 1 : -1)) return true;
  return false;
}
