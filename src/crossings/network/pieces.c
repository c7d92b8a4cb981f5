/* The pieces between the cuts of a splitter. */
#include "crossings/network/splitter.h"

static double value_at(const geox_lines *lines, size_t start, uint32_t vertex) {
  return start == GX_NO_VALUES ? NAN : lines->values.at[start + vertex];
}

static geox_piece_end end_at(geox_splitter *splitter, const gx_cut_set *set, const gx_cut *at) {
  const gx_polyline *line = gx_line_of(set, at->line);
  const geox_lines *lines = set->prepared.lines;
  return (geox_piece_end){
      .node = &gx_root_of(splitter, at)->node,
      .distance = at->distance,
      .z = at->implied ? value_at(lines, line->z, at->edge + 1) : at->z,
      .m = at->implied ? value_at(lines, line->m, at->edge + 1) : at->m,
      .drawn = geox_lines_as_drawn(
          lines, &(geox_position){.line = at->line, .edge = at->edge, .vertex = at->vertex, .along = at->along})};
}

typedef struct {
  geox_splitter *splitter;
  int set;
  geox_piece_visitor visit;
  void *user;
} piece_walk;

/* A piece that came back to its own node would be a ring, which has no ends to join others by. It is cut in two at
 * its middle vertex. */
static bool visit_piece(const piece_walk *walk, const geox_piece *piece) {
  if (!piece->from.node || piece->from.node != piece->to.node) return walk->visit(piece, walk->user);
  const gx_cut_set *set = &walk->splitter->sets[walk->set];
  const geox_lines *lines = set->prepared.lines;
  const gx_polyline *line = gx_line_of(set, piece->line);
  gx_edge_id edge = {&set->prepared, line, gx_edge_of_given(lines, line, piece->first + piece->count / 2)};
  if (gx_given_index(lines, line, edge.edge) < piece->first) edge.edge++;
  const uint32_t vertex = gx_given_index(lines, line, edge.edge);
  if (vertex >= piece->first + piece->count) return walk->visit(piece, walk->user);
  const geox_node node = {gx_vertex_point(&set->prepared, edge.edge), walk->set, piece->line, vertex, 0};
  geox_piece before = *piece, after = *piece;
  before.to = after.from =
      (geox_piece_end){.node = &node,
                       .distance = gx_location_distance(walk->splitter->cache, &(gx_linear_location){edge, 0}),
                       .z = value_at(lines, line->z, vertex),
                       .m = value_at(lines, line->m, vertex),
                       .drawn = *gx_edge_ends(edge)};
  before.count = vertex - piece->first;
  after.first = vertex + 1;
  after.count -= before.count + 1;
  return walk->visit(&before, walk->user) && walk->visit(&after, walk->user);
}

/* Visits the pieces of a line whose cuts run from `next` to `end`. */
static bool visit_line(const piece_walk *walk, uint32_t index, size_t next, size_t end) {
  geox_splitter *splitter = walk->splitter;
  const gx_cut_set *set = &splitter->sets[walk->set];
  const gx_polyline *line = gx_line_of(set, index);
  const double length = gx_length_of(set, index);
  geox_piece piece = {.feature = line->feature, .line = index, .part = line->part, .from = {.z = NAN, .m = NAN}};
  while (next < end) {
    const gx_cut *first = &set->cuts.at[next++], *last = first;
    while (next < end && gx_root_of(splitter, last) == gx_root_of(splitter, last + 1) &&
           gx_fall_together(splitter, last, last + 1))
      last = &set->cuts.at[next++];
    piece.to = end_at(splitter, set, last->vertex == 2 ? last : first);
    piece.count = first->edge + (first->vertex != 1) - piece.first;
    if (first->distance > 0 && !visit_piece(walk, &piece)) return false;
    if (last->vertex == 2) return true;
    piece.from = piece.to;
    piece.from.drawn = end_at(splitter, set, last).drawn;
    piece.first = last->edge + 1;
  }
  piece.to = (geox_piece_end){.distance = length, .z = NAN, .m = NAN};
  piece.count = line->given - piece.first;
  return visit_piece(walk, &piece);
}

geox_status geox_splitter_visit(geox_splitter *splitter, int set, geox_piece_visitor visit, void *user,
                                geox_error *error) {
  if (!splitter || !visit) return GX_NULL_ARGUMENT(error);
  if (set < 0 || set >= splitter->set_count) return GX_FAIL(error, GEOX_ERROR_ARGUMENT, "there is no set %d", set);
  if (!splitter->is_joined && !gx_join_nodes(splitter)) return GX_NO_MEMORY(error);
  const gx_cut_set *chosen = &splitter->sets[set];
  size_t end = 0;
  for (uint32_t line = 0; line < chosen->prepared.lines->lines.count; line++) {
    const size_t start = end;
    while (end < chosen->cuts.count && chosen->cuts.at[end].line == line) end++;
    if (!visit_line(&(piece_walk){splitter, set, visit, user}, line, start, end)) return GX_CALLER_STOPPED(error);
  }
  return GEOX_OK;
}
