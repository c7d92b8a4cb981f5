/* Cutting lines at rows. Each row is a node and two cuts. Nodes whose cuts fall together on a line are joined, by union
 * and find. */
#include "base/error.h"
#include "crossings/load/layout.h"

#include <geox/split.h>

/* Lines at a shallow angle are within tolerance of each other for some way round their crossing, so a node on that
 * stretch is on both. Such nodes are joined up to this many tolerances apart, which covers angles down to 0.6 degrees
 * and keeps a long graze from joining what is really apart. */
static const double MAX_GRAZE = 100;

/* Which point stands for joined nodes: the one that bends the fewest lines. */
typedef enum { AT_ENDS, IN_MID_EDGE, AT_INNER_VERTEX } node_rank;

typedef struct {
  geox_node node;
  size_t parent;
  node_rank rank;
  double sine; /* of the row's angle if it crosses in mid-edge, else 1 */
} row_node;

typedef struct {
  size_t row;
  double distance, z, m, along;
  double gap; /* how far this line may be from the row's point */
  uint32_t line, edge;
  int32_t vertex;
  bool implied; /* the far end of a ring that is cut at its first vertex */
} cut;

typedef struct {
  gx_layout layout;
  GX_ARRAY(cut) cuts;

} cut_set;

struct geox_splitter {
  gx_space space;
  cut_set sets[2];
  int set_count;
  gx_cache *cache;
  GX_ARRAY(row_node) rows;
  bool is_joined;
};

geox_status geox_splitter_create(const geox_lines *lines, const geox_lines *other, geox_splitter **splitter,
                                 geox_error *error) {
  if (!lines || !splitter) return GX_NULL_ARGUMENT(error);
  geox_splitter *made = *splitter = calloc(1, sizeof *made);
  if (!made) return GX_NO_MEMORY(error);
  made->space = gx_search_space(lines, other ? other : lines, 0, 0);
  made->set_count = other ? 2 : 1;
  made->cache = gx_cache_create(2);
  for (int i = 0; i < made->set_count; i++) {
    gx_layout *layout = &made->sets[i].layout;
    *layout =
        (gx_layout){.lines = i ? other : lines, .space = &made->space, .kernels = gx_kernels_for(GX_BEST_INSTRUCTIONS)};
    if (made->cache && gx_layout_build(layout, 1)) continue;
    geox_splitter_destroy(made);
    *splitter = NULL;
    return GX_NO_MEMORY(error);
  }
  return GEOX_OK;
}

void geox_splitter_destroy(geox_splitter *splitter) {
  if (!splitter) return;
  for (int i = 0; i < 2; i++) {
    gx_layout_free(&splitter->sets[i].layout);
    free(splitter->sets[i].cuts.at);
  }
  gx_cache_destroy(splitter->cache);
  free(splitter->rows.at);
  free(splitter);
}

static const gx_polyline *line_of(const cut_set *set, uint32_t line) { return &set->layout.lines->lines.at[line]; }

static double length_of(const cut_set *set, uint32_t line) {
  return gx_line_length((gx_edge_id){&set->layout, line_of(set, line), 0});
}

static bool is_line_end(const cut_set *set, const geox_position *at) {
  return !line_of(set, at->line)->closed && (at->vertex == 2 || (at->vertex == 1 && at->distance == 0));
}

/* An end that snapped is not at the row's point. Of two such ends, the point is at the one that it equals. */
static bool is_at_row(const geox_splitter *splitter, const cut_set *set, const geox_position *at, const geox_row *row) {
  if (row->gap == 0 || !is_line_end(set, at)) return true;
  const gx_polyline *line = line_of(set, at->line);
  const gx_vec end = gx_vertex_position(&set->layout, line->first + (at->vertex == 2 ? line->edges : 0));
  return gx_chord(end, gx_position_of(&splitter->space, row->point)) <= splitter->space.tolerance;
}

/* There is room for two cuts. */
static void add_cut(geox_splitter *splitter, int set_index, const geox_position *at, const geox_row *row,
                    row_node *node) {
  cut_set *set = &splitter->sets[set_index];
  const bool at_row = is_at_row(splitter, set, at, row), is_inner = !is_line_end(set, at);
  cut added = {splitter->rows.count,  at->distance, at->z,    at->m,      at->along,
               at_row ? 0 : row->gap, at->line,     at->edge, at->vertex, false};
  set->cuts.at[set->cuts.count++] = added;
  const gx_polyline *line = line_of(set, at->line);
  if (line->closed && at->distance == 0) {
    added.edge = gx_given_index(set->layout.lines, line, gx_last_edge(line));
    added.vertex = 2;
    added.distance = length_of(set, at->line);
    added.implied = true;
    set->cuts.at[set->cuts.count++] = added;
  }
  if (is_inner && node->rank == AT_ENDS) node->rank = IN_MID_EDGE;
  if (!at->vertex || !at_row || node->rank == AT_INNER_VERTEX || (!is_inner && node->node.set >= 0)) return;
  if (is_inner) node->rank = AT_INNER_VERTEX;
  node->node = (geox_node){row->point, set_index, at->line, at->edge + (at->vertex == 2), 0};
}

static bool is_on_set(const cut_set *set, const geox_position *at) {
  return at->line < set->layout.lines->lines.count && at->edge < line_of(set, at->line)->given - 1 && at->distance >= 0;
}

geox_status geox_splitter_add(geox_splitter *splitter, const geox_row *row, geox_error *error) {
  if (!splitter || !row) return GX_NULL_ARGUMENT(error);
  const int last = splitter->set_count - 1;
  if (splitter->is_joined) return GX_FAIL(error, GEOX_ERROR_ARGUMENT, "rows must be added before pieces are visited");
  if (row->kind >= GEOX_KIND_COUNT) return GEOX_OK;
  if (!is_on_set(&splitter->sets[0], &row->a) || !is_on_set(&splitter->sets[last], &row->b))
    return GX_FAIL(error, GEOX_ERROR_ARGUMENT, "the row is not of these lines");
  if (!GX_RESERVE(splitter->rows, 1) || !GX_RESERVE(splitter->sets[0].cuts, 4) ||
      !GX_RESERVE(splitter->sets[last].cuts, 4))
    return GX_NO_MEMORY(error);
  const bool in_mid_edge = !row->a.vertex && !row->b.vertex;
  row_node node = {
      {.point = row->point, .set = -1}, splitter->rows.count, AT_ENDS, in_mid_edge ? sin(row->angle * GX_DEGREE) : 1};
  add_cut(splitter, 0, &row->a, row, &node);
  add_cut(splitter, last, &row->b, row, &node);
  splitter->rows.at[splitter->rows.count++] = node;
  return GEOX_OK;
}

static row_node *root_of(geox_splitter *splitter, const cut *at) {
  row_node *rows = splitter->rows.at;
  size_t row = at->row;
  while (rows[row].parent != row) row = rows[row].parent = rows[rows[row].parent].parent;
  return &rows[row];
}

static double chord_between(const geox_splitter *splitter, const row_node *a, const row_node *b) {
  return gx_chord(gx_position_of(&splitter->space, a->node.point), gx_position_of(&splitter->space, b->node.point));
}

/* An upper bound on how far a cut moves to reach its node. */
static double shift_of(geox_splitter *splitter, const cut *at) {
  const row_node *own = &splitter->rows.at[at->row], *root = root_of(splitter, at);
  return at->gap + (own == root ? 0 : chord_between(splitter, own, root));
}

/* True if the piece between two consecutive cuts, once they are moved to their nodes, has no length. */
static bool fall_together(geox_splitter *splitter, const cut *before, const cut *after) {
  const double tolerance = splitter->space.tolerance, apart = after->distance - before->distance;
  const double sine = gx_min(splitter->rows.at[before->row].sine, splitter->rows.at[after->row].sine);
  if (apart * gx_max(sine, 1 / MAX_GRAZE) <= tolerance) return true;
  return apart <= shift_of(splitter, before) + shift_of(splitter, after) + 2 * tolerance &&
         chord_between(splitter, root_of(splitter, before), root_of(splitter, after)) <= tolerance;
}

static void join(row_node *a, row_node *b) {
  const bool keep_a = a->rank != b->rank ? a->rank > b->rank : a->sine != b->sine ? a->sine > b->sine : a < b;
  a->parent = b->parent = keep_a ? a->parent : b->parent;
}

static bool join_along_lines(geox_splitter *splitter, const cut_set *set) {
  bool joined_any = false;
  for (size_t i = 1; i < set->cuts.count; i++) {
    const cut *before = &set->cuts.at[i - 1], *after = before + 1;
    if (before->line != after->line || root_of(splitter, before) == root_of(splitter, after) ||
        !fall_together(splitter, before, after))
      continue;
    join(root_of(splitter, before), root_of(splitter, after));
    joined_any = true;
  }
  return joined_any;
}

static int compare_cuts(const void *left, const void *right) {
  const cut *a = left, *b = right;
  if (a->line != b->line) return GX_ORDER(a->line, b->line);
  return a->distance != b->distance ? GX_ORDER(a->distance, b->distance) : GX_ORDER(a->row, b->row);
}

static void sort_line(cut *cuts, size_t count) {
  enum { INSERTION_LIMIT = 32 };
  if (count > INSERTION_LIMIT) qsort(cuts, count, sizeof *cuts, compare_cuts);
  for (size_t i = 1; count <= INSERTION_LIMIT && i < count; i++) {
    const cut moving = cuts[i];
    size_t place = i;
    for (; place && compare_cuts(&moving, &cuts[place - 1]) < 0; place--) cuts[place] = cuts[place - 1];
    cuts[place] = moving;
  }
}

/* A counting sort by line. False if out of memory. */
static bool sort_cuts(cut_set *set) {
  const size_t lines = set->layout.lines->lines.count, count = set->cuts.count, bytes = (count + 1) * sizeof(cut);
  size_t *next = calloc(lines + 1, sizeof *next);
  cut *sorted = next ? gx_in_large_pages(malloc(bytes), bytes) : NULL;
  if (sorted) {
    for (size_t i = 0; i < count; i++) next[set->cuts.at[i].line + 1]++;
    for (size_t line = 0; line < lines; line++) next[line + 1] += next[line];
    for (size_t i = 0; i < count; i++) sorted[next[set->cuts.at[i].line]++] = set->cuts.at[i];
    for (size_t line = 0, first = 0; line < lines; first = next[line++]) sort_line(sorted + first, next[line] - first);
    free(set->cuts.at);
    set->cuts.at = sorted;
    set->cuts.capacity = count + 1;
  }
  free(next);
  return sorted;
}

/* Joining moves nodes, which may bring others together. Each round but the last leaves fewer. */
static bool join_nodes(geox_splitter *splitter) {
  for (int i = 0; i < splitter->set_count; i++)
    if (!sort_cuts(&splitter->sets[i])) return false;
  for (bool again = true; again;) {
    again = false;
    for (int i = 0; i < splitter->set_count; i++) again |= join_along_lines(splitter, &splitter->sets[i]);
  }
  return splitter->is_joined = true;
}

static double value_at(const geox_lines *lines, size_t start, uint32_t vertex) {
  return start == GX_NO_VALUES ? NAN : lines->values.at[start + vertex];
}

static geox_piece_end end_at(geox_splitter *splitter, const cut_set *set, const cut *at) {
  const gx_polyline *line = line_of(set, at->line);
  const geox_lines *lines = set->layout.lines;
  return (geox_piece_end){
      .node = &root_of(splitter, at)->node,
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
} tour;

/* A piece that came back to its own node would be a ring, which has no ends to join others by. It is cut in two at
 * its middle vertex. */
static bool visit_piece(const tour *walk, const geox_piece *piece) {
  if (!piece->from.node || piece->from.node != piece->to.node) return walk->visit(piece, walk->user);
  const cut_set *set = &walk->splitter->sets[walk->set];
  const geox_lines *lines = set->layout.lines;
  const gx_polyline *line = line_of(set, piece->line);
  gx_edge_id edge = {&set->layout, line, gx_edge_of_given(lines, line, piece->first + piece->count / 2)};
  if (gx_given_index(lines, line, edge.edge) < piece->first) edge.edge++;
  const uint32_t vertex = gx_given_index(lines, line, edge.edge);
  if (vertex >= piece->first + piece->count) return walk->visit(piece, walk->user);
  const geox_node node = {gx_vertex_point(&set->layout, edge.edge), walk->set, piece->line, vertex, 0};
  geox_piece before = *piece, after = *piece;
  before.to = after.from = (geox_piece_end){.node = &node,
                                            .distance = gx_spot_distance(walk->splitter->cache, (gx_spot){edge, 0}),
                                            .z = value_at(lines, line->z, vertex),
                                            .m = value_at(lines, line->m, vertex),
                                            .drawn = *gx_edge_ends(edge)};
  before.count = vertex - piece->first;
  after.first = vertex + 1;
  after.count -= before.count + 1;
  return walk->visit(&before, walk->user) && walk->visit(&after, walk->user);
}

/* Visits the pieces of a line whose cuts run from `next` to `end`. */
static bool visit_line(const tour *walk, uint32_t index, size_t next, size_t end) {
  geox_splitter *splitter = walk->splitter;
  const cut_set *set = &splitter->sets[walk->set];
  const gx_polyline *line = line_of(set, index);
  const double length = length_of(set, index);
  geox_piece piece = {.feature = line->feature, .line = index, .part = line->part, .from = {.z = NAN, .m = NAN}};
  while (next < end) {
    const cut *first = &set->cuts.at[next++], *last = first;
    while (next < end && root_of(splitter, last) == root_of(splitter, last + 1) &&
           fall_together(splitter, last, last + 1))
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
  if (!splitter->is_joined && !join_nodes(splitter)) return GX_NO_MEMORY(error);
  const cut_set *chosen = &splitter->sets[set];
  size_t end = 0;
  for (uint32_t line = 0; line < chosen->layout.lines->lines.count; line++) {
    const size_t start = end;
    while (end < chosen->cuts.count && chosen->cuts.at[end].line == line) end++;
    if (!visit_line(&(tour){splitter, set, visit, user}, line, start, end)) return GX_CALLER_STOPPED(error);
  }
  return GEOX_OK;
}
