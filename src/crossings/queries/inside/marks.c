#include "crossings/queries/inside/marks.h"

#include "crossings/queries/meetings.h"

/* A close part is a row of kind GEOX_NEAR. a.edge is the edge as it is stored, and the part runs between the fractions
 * a.along and b.along of it. */
typedef struct {
  gx_worker *worker;
  geox_row row;
} edge_pair;

/* False unless they are parts of one edge, by one ring, that overlap. */
static bool join(geox_row *row, const geox_row *part) {
  if (row->kind != GEOX_NEAR || row->a.edge != part->a.edge || row->b.line != part->b.line ||
      part->a.along > row->b.along || part->b.along < row->a.along)
    return false;
  row->a.along = gx_min(row->a.along, part->a.along);
  row->b.along = gx_max(row->b.along, part->b.along);
  return true;
}

static void add_close_part(const gx_close_part *part, void *user) {
  edge_pair *pair = user;
  gx_row_buffer *output = &pair->worker->output;
  pair->row.a.along = part->along.low;
  pair->row.b.along = part->along.high;
  if (output->rows.count && join(&output->rows.at[output->rows.count - 1], &pair->row)) return;
  output->out_of_memory |= !GX_PUSH(output->rows, pair->row);
}

static uint32_t line_of(gx_edge_id id) { return (uint32_t)(id.line - id.set->lines->lines.at); }

/* The usual pair, whose close parts need no search of their own. False, with nothing added, for any other. */
static bool mark_plain_crossings(edge_pair *pair, const gx_edge *a, const gx_edge *b) {
  gx_cache *cache = pair->worker->cache;
  gx_edge_relation relation;
  gx_relate_edges(cache, a, b, &relation);
  if (!gx_are_close_only_at_crossings(a, b, &relation)) return false;
  gx_crossing crossings[GX_MAX_CROSSINGS];
  gx_close_part zones[GX_MAX_CROSSINGS];
  const int count = gx_cross_edges(cache, a, b, &relation, crossings);
  if (count == GX_MAX_CROSSINGS) return false;
  for (int i = 0; i < count; i++)
    if (!gx_crossing_zone(cache, a, b, &crossings[i], &zones[i].along)) return false;
  for (const gx_crossing *found = crossings; found < crossings + count; found++)
    gx_add_row(&pair->worker->output, &(gx_row_draft){.kind = GEOX_CROSS,
                                                      .at = {{a->id, found->along.a}, {b->id, found->along.b}},
                                                      .point = gx_crossing_point(a, b, found),
                                                      .direction_a = found->direction_a,
                                                      .direction_b = found->direction_b});
  for (int i = 0; i < count; i++) add_close_part(&zones[i], pair);
  return true;
}

static void examine_edges(gx_worker *worker, const gx_edge *a, const gx_edge *b) {
  if (!b->id.line->is_ring || !gx_wants_edges(worker, a->id, b->id)) return;
  edge_pair pair = {
      worker, {.kind = GEOX_NEAR, .a = {.line = line_of(a->id), .edge = a->id.edge}, .b = {.line = line_of(b->id)}}};
  if (mark_plain_crossings(&pair, a, b)) return;
  gx_examine_edges(worker, a, b);
  gx_visit_close_parts(worker->cache, a, b, GX_WHOLE_EDGE, gx_space_for(a)->tolerance, add_close_part, &pair);
}

gx_handler gx_marks_handler(void) {
  gx_handler handler = GX_MEETINGS_HANDLER;
  handler.edges = examine_edges;
  handler.shared_vertex = NULL;
  return handler;
}

gx_mark gx_mark_of(gx_cache *cache, const gx_prepared_lines *set, const geox_row *row) {
  if (row->kind == GEOX_NEAR)
    return (gx_mark){.from = gx_place_on(row->a.edge, row->a.along), .to = gx_place_on(row->a.edge, row->b.along)};
  const gx_linear_location at = gx_location_of(set, &row->a);
  const gx_place place =
      gx_place_on(at.id.edge, gx_at_vertex(at) ? at.along != 0 : at.along / gx_edge_extent(cache, at.id));
  return (gx_mark){.from = place, .to = place, .meeting = row};
}
