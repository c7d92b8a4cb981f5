#include "crossings/queries/meetings.h"

#include "crossings/meet/seam.h"
#include "crossings/meet/sides.h"
#include "crossings/meet/stretch.h"

static gx_meetings_state *state_of(const gx_worker *worker) { return worker->state; }

static bool seeks(const gx_worker *worker, unsigned kinds) { return worker->query->options.kinds & kinds; }

static void report_at(gx_worker *worker, gx_row_draft *draft, gx_linear_location where) {
  if (gx_needs_points(&worker->output)) gx_draft_locate(worker->cache, draft, where);
  gx_add_row(&worker->output, draft);
}

static gx_linear_location vertex_of(gx_meeting contact) { return gx_at_vertex(contact.a) ? contact.a : contact.b; }

static void report_contact(gx_worker *worker, geox_kind kind, gx_meeting at, double overlap, gx_heading heading) {
  if (seeks(worker, GEOX_KIND_BIT(kind)))
    report_at(worker,
              &(gx_row_draft){.kind = kind, .at = at, .overlap = overlap, .same_way = heading.a * heading.b > 0},
              vertex_of(at));
}

/* Reports the end of the stretch that leaves `at` in this heading. */
static void report_stretch_end(gx_worker *worker, gx_meeting at, gx_heading heading) {
  const bool doubles_back = at.a.id.line == at.b.id.line && heading.a != heading.b;
  const gx_stretch stretch =
      doubles_back || !worker->output.only_counts ? gx_stretch_follow(worker->cache, at, heading) : (gx_stretch){0};
  bool is_start = heading.a > 0;
  if (doubles_back) {
    /* On a ring that doubles back, A and B can swap order along the stretch, so A's direction cannot tell the start.
     * The end that lies earlier on the ring is the start. */
    gx_meeting far =
        gx_location_order(stretch.end.a, stretch.end.b) <= 0 ? stretch.end : gx_meeting_swapped(stretch.end);
    int order = gx_location_order(at.a, far.a);
    is_start = order ? order < 0 : gx_location_order(at.b, far.b) < 0;
  }
  report_contact(worker, is_start ? GEOX_OVERLAP_START : GEOX_OVERLAP_END, at, stretch.length, heading);
}

/* A stretch with no ends is reported at A's first vertex. */
static void report_if_loop(gx_worker *worker, gx_meeting at, gx_heading heading) {
  if (at.a.along != 0 || at.a.id.edge != at.a.id.line->first || !at.b.id.line->closed) return;
  const gx_stretch stretch = gx_stretch_follow(worker->cache, at, heading);
  if (!stretch.leads_loop) return;
  report_contact(worker, GEOX_OVERLAP_START, at, stretch.length, heading);
  report_contact(worker, GEOX_OVERLAP_END, at, stretch.length, heading);
}

static bool leave_together(gx_worker *worker, gx_meeting at, gx_heading heading) {
  return gx_stretch_link(worker->cache, &at, heading);
}

/* Reports the stretches that end at a contact. True if it lies on any. */
static bool examine_stretches(gx_worker *worker, gx_meeting at) {
  bool on_stretch = false;
  for (int direction_b = 1; direction_b >= -1; direction_b -= 2) {
    const gx_heading forward = {1, direction_b}, backward = {-1, -direction_b};
    const bool ahead = leave_together(worker, at, forward), behind = leave_together(worker, at, backward);
    if (!ahead && !behind) continue;
    on_stretch = true;
    if (!seeks(worker, GX_OVERLAP_KINDS)) break;
    if (ahead && behind)
      report_if_loop(worker, at, forward);
    else
      report_stretch_end(worker, at, ahead ? forward : backward);
  }
  return on_stretch;
}

/* A boundary that is cut at a seam has the same contact on both sides of the cut, and only the earlier side reports
 * it. Neither does if the two sides meet only each other, or if the contact is on a stretch. */
static bool reports_at_seam(gx_worker *worker, gx_meeting at) {
  const gx_meeting across = {gx_across_seam(at.a), gx_across_seam(at.b)};
  if (gx_location_order(across.a, at.a) < 0 || gx_location_order(across.b, at.b) < 0) return false;
  if (at.a.id.set == at.b.id.set && gx_location_order(across.a, at.b) == 0) return false;
  for (int i = 0; i < 16; i++)
    if (leave_together(worker, (gx_meeting){i & 1 ? across.a : at.a, i & 2 ? across.b : at.b},
                       (gx_heading){i & 4 ? 1 : -1, i & 8 ? 1 : -1}))
      return false;
  return true;
}

static geox_kind kind_of_contact(int ends, bool changes_side) {
  return ends == 2 ? GEOX_END : ends ? GEOX_JUNCTION : changes_side ? GEOX_CROSS : GEOX_TOUCH;
}

/* For a contact whose kind the chords do not settle. */
static void examine_unsettled(gx_worker *worker, gx_meeting at, int ends) {
  if (examine_stretches(worker, at) || !seeks(worker, ends ? GX_ENDING_KINDS : GX_PASSING_KINDS)) return;
  if ((gx_seam_ahead(at.a) || gx_seam_ahead(at.b)) && !reports_at_seam(worker, at)) return;
  const geox_kind kind = kind_of_contact(ends, !ends && gx_changes_side(worker->cache, at));
  if ((kind == GEOX_CROSS || kind == GEOX_JUNCTION) &&
      gx_is_overshoot(worker->cache, &state_of(worker)->snaps, at, gx_location_position(vertex_of(at))))
    return;
  report_contact(worker, kind, at, 0, (gx_heading){0, 0});
}

static void examine_contact(gx_worker *worker, const gx_meeting *at) {
  const int ends = gx_location_ends_line(at->a) + gx_location_ends_line(at->b);
  if (!seeks(worker, (ends ? GX_ENDING_KINDS : GX_PASSING_KINDS) | GX_OVERLAP_KINDS)) return;
  if (gx_is_inside_stretch(at)) return;
  const gx_node_type node = gx_classify_node(at);
  if (node == GX_NO_PLAIN_NODE)
    examine_unsettled(worker, *at, ends);
  else
    report_contact(worker, kind_of_contact(ends, node == GX_PLAIN_CROSSING), *at, 0, (gx_heading){0, 0});
}

/* For a vertex of one edge that is near the other edge, `onto`. */
static void examine_snap(gx_worker *worker, gx_linear_location end, gx_edge_id onto, bool end_is_a) {
  if (!gx_location_ends_line(end)) return;
  const gx_snap snap = gx_snap_end(worker->cache, &state_of(worker)->snaps, end, onto);
  if (!snap.found || !gx_same_edge(snap.target.id, onto)) return;
  if (snap.to_end && !end_is_a) {
    /* Two ends that snap to each other give one row: A's. */
    gx_snap back = gx_snap_end(worker->cache, &state_of(worker)->snaps, snap.target, end.id);
    if (back.found && gx_location_order(back.target, end) == 0) return;
  }
  const gx_meeting at = end_is_a ? (gx_meeting){end, snap.target} : (gx_meeting){snap.target, end};
  const geox_kind kind = snap.to_end ? GEOX_END : GEOX_JUNCTION;
  if (seeks(worker, GEOX_KIND_BIT(kind)))
    report_at(worker, &(gx_row_draft){.kind = kind, .at = at, .gap = snap.gap}, snap.target);
}

static bool may_snap(const gx_space *space, gx_proximity place) {
  return place.distance <= space->snap_reach && place.distance > space->tolerance && space->snap > space->tolerance;
}

/* Returns whether any vertex is near enough to the other edge to snap. */
static bool examine_near_vertices(gx_worker *worker, const gx_edge *a, const gx_edge *b,
                                  const gx_edge_relation *relation) {
  bool any = false;
  for (int i = 0; i < 4; i++) {
    const bool of_a = i < 2;
    if (!may_snap(gx_space_for(a), of_a ? relation->a[i % 2] : relation->b[i % 2])) continue;
    any = true;
    if (seeks(worker, GX_ENDING_KINDS))
      examine_snap(worker, (gx_linear_location){of_a ? a->id : b->id, i % 2 ? GX_AT_END : 0}, of_a ? b->id : a->id,
                   of_a);
  }
  return any;
}

static void examine_crossings(gx_worker *worker, const gx_edge *a, const gx_edge *b, const gx_edge_relation *relation,
                              bool near_vertex) {
  if (!seeks(worker, gx_are_geodesics(a, b) ? GEOX_KIND_BIT(GEOX_CROSS) : GX_PASSING_KINDS)) return;
  gx_crossing crossings[GX_MAX_CROSSINGS];
  const int count = gx_cross_edges(worker->cache, a, b, relation, crossings);
  for (const gx_crossing *found = crossings; found < crossings + count; found++) {
    const geox_kind kind = found->is_touch ? GEOX_TOUCH : GEOX_CROSS;
    if (!seeks(worker, GEOX_KIND_BIT(kind))) continue;
    const gx_row_draft draft = {.kind = kind,
                                .at = {{a->id, found->along.a}, {b->id, found->along.b}},
                                .point = gx_needs_points(&worker->output) ? gx_crossing_point(a, b, found)
                                                                          : (geox_point){0, 0},
                                .direction_a = found->direction_a,
                                .direction_b = found->direction_b};
    if (!near_vertex || !gx_is_overshoot(worker->cache, &state_of(worker)->snaps, draft.at, found->point))
      gx_add_row(&worker->output, &draft);
  }
}

/* Whether a contact is in normal form, and so this pair's. */
static bool is_own(gx_linear_location location) { return gx_location_normalized(location).along == location.along; }

void gx_examine_edges(gx_worker *worker, const gx_edge *a, const gx_edge *b) {
  if (!gx_wants_edges(worker, a->id, b->id)) return;
  if (!gx_needs_points(&worker->output) && gx_surely_cross(a, b)) {
    const gx_meeting in_mid_edge = {{a->id, a->obb.chord / 2}, {b->id, b->obb.chord / 2}};
    gx_add_row(&worker->output, &(gx_row_draft){.kind = GEOX_CROSS, .at = in_mid_edge});
    return;
  }
  gx_edge_relation relation;
  gx_relate_edges(worker->cache, a, b, &relation);
  const bool near_vertex = examine_near_vertices(worker, a, b, &relation);
  for (int i = 0; i < relation.contact_count; i++) {
    const gx_meeting at = {{a->id, relation.contacts[i].a}, {b->id, relation.contacts[i].b}};
    if (is_own(at.a) && is_own(at.b)) examine_contact(worker, &at);
  }
  examine_crossings(worker, a, b, &relation, near_vertex);
}

void gx_examine_shared_vertex(gx_worker *worker, const gx_meeting *at) {
  if (is_own(at->a) && is_own(at->b) && gx_wants_edges(worker, at->a.id, at->b.id)) examine_contact(worker, at);
}

void gx_examine_fold(gx_worker *worker, gx_edge_id leaving) {
  const gx_meeting at = {{leaving, 0}, {leaving, 0}};
  const gx_heading apart = {-1, 1};
  if (seeks(worker, GX_OVERLAP_KINDS) && gx_wants_edges(worker, leaving, leaving) && leave_together(worker, at, apart))
    report_stretch_end(worker, at, apart);
}

const gx_handler GX_MEETINGS_HANDLER = {.state_size = sizeof(gx_meetings_state),

                                        .edges = gx_examine_edges,
                                        .shared_vertex = gx_examine_shared_vertex,
                                        .fold = gx_examine_fold};

/* Lines that meet only at a hub give one `end` row. One such row joins an end, unless a filter may drop it. */
gx_handler gx_meetings_handler_for(const geox_search_options *asked) {
  const bool any_row_joins = !gx_filters_by_fields(asked) && asked->self == GEOX_SELF_INCLUDE;
  gx_handler handler = GX_MEETINGS_HANDLER;
  handler.thins_hubs =
      !(asked->kinds & GEOX_KIND_BIT(GEOX_END)) && (any_row_joins || !(asked->kinds & GEOX_KIND_BIT(GEOX_DANGLE)));
  return handler;
}
