#include "crossings/queries/contacts.h"

#include "crossings/meet/meet.h"
#include "crossings/scan/worker.h"

/* A vertex is reported by the edge that holds it in normal form. */
static void report_vertex(gx_worker *worker, gx_linear_location vertex, gx_linear_location foot, double gap,
                          bool is_b) {
  if (gx_location_normalized(vertex).along != vertex.along) return;
  foot = gx_location_normalized(foot);
  gx_row_draft draft = {
      .kind = GEOX_TOUCH, .at = is_b ? (gx_meeting){foot, vertex} : (gx_meeting){vertex, foot}, .gap = gap};
  if (vertex.id.line == foot.id.line && !gx_location_order(vertex, foot)) return;
  gx_draft_locate(worker->cache, &draft, vertex);
  draft.is_on_b = is_b;
  gx_add_row(&worker->output, &draft);
}

static void examine_edges(gx_worker *worker, const gx_edge *a, const gx_edge *b) {
  if (!gx_wants_edges(worker, a->id, b->id)) return;
  const gx_space *space = gx_space_for(a);
  gx_edge_relation relation;
  gx_relate_edges(worker->cache, a, b, &relation);
  bool is_near = false;
  for (int i = 0; i < 4; i++) {
    const bool is_b = i / 2;
    const gx_proximity place = is_b ? relation.b[i % 2] : relation.a[i % 2];
    if (place.distance > gx_max(space->snap, space->tolerance)) continue;
    is_near |= place.distance > space->tolerance;
    report_vertex(worker, (gx_linear_location){is_b ? b->id : a->id, i % 2 ? GX_AT_END : 0},
                  (gx_linear_location){is_b ? a->id : b->id, place.along}, place.distance, is_b);
  }
  /* A long edge can be near another at one end, and cross it far from there, only if they are curves. */
  if (is_near && (space->is_flat || gx_are_geodesics(a, b))) return;
  gx_crossing crossings[GX_MAX_CROSSINGS];
  const int count = gx_cross_edges(worker->cache, a, b, &relation, crossings);
  for (const gx_crossing *found = crossings; found < crossings + count; found++)
    gx_add_row(&worker->output, &(gx_row_draft){.kind = GEOX_CROSS,
                                                .at = {{a->id, found->along.a}, {b->id, found->along.b}},
                                                .point = gx_crossing_point(a, b, found),
                                                .direction_a = found->direction_a,
                                                .direction_b = found->direction_b});
}

const gx_handler GX_CONTACTS_HANDLER = {.edges = examine_edges};
