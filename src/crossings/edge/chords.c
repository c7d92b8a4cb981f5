#include "crossings/edge/chords.h"

#include "crossings/edge/drawn/drawn.h"

/* Radians. A short chord, if over twice the reach, is within a fifth of this of its edge's direction; and a map
 * keeps the order of the ways round a point. */
static const double CLEAR_TURN = 0.02;

/* The chords from a vertex to its one or two neighbours on a line. */
typedef struct {
  gx_vec at[2];
  int count;
  bool is_bent; /* either edge, where edges have strays */
} ways;

static bool is_bent(gx_edge_id id, gx_vec chord) {
  const gx_space *space = id.set->space;
  return gx_is_bent(space->reach + gx_drawn_stray(id), chord);
}

static inline void find_ways(const gx_linear_location *location, gx_vec vertex, ways *found) {
  const gx_prepared_lines *set = location->id.set;
  const bool is_start = location->along == 0;
  found->at[0] = gx_sub(gx_bound_vertex(set, location->id.edge + is_start), vertex);
  gx_edge_id next = location->id;
  found->count = 1 + gx_edge_step(&next, is_start ? -1 : 1);
  if (found->count == 2) found->at[1] = gx_sub(gx_bound_vertex(set, next.edge + !is_start), vertex);
  found->is_bent =
      gx_has_strays(set) && (is_bent(location->id, found->at[0]) || (found->count == 2 && is_bent(next, found->at[1])));
}

/* For two chords from one vertex, of edges that keep near them or are not bent. */
static inline bool ways_part(const gx_prepared_lines *set, gx_vec one, gx_vec other) {
  const gx_vec in = gx_scale(one, -1);
  return gx_has_strays(set) ? !gx_unbent_may_fold(in, other) : gx_chords_part(set->space, in, other);
}

bool gx_parts_at_start(gx_edge_id leaving) {
  if (!gx_keeps_near_chords(leaving.set) && !gx_has_strays(leaving.set)) return false;
  ways line;
  find_ways(&(gx_linear_location){leaving, 0}, gx_bound_vertex(leaving.set, leaving.edge), &line);
  return line.count == 2 && !line.is_bent && ways_part(leaving.set, line.at[0], line.at[1]);
}

static bool are_short(const gx_space *space, const ways *line) {
  return space->is_flat ||
         gx_max(gx_dot(line->at[0], line->at[0]), gx_dot(line->at[1], line->at[1])) <= gx_square(space->short_chord);
}

/* Positive if the turn is anticlockwise. Clears *is_clear if the ways are too close to tell. */
static inline double turn_between(gx_vec up, gx_vec from, gx_vec to, bool *is_clear) {
  const double sine = gx_dot(gx_cross(from, to), up), cosine = gx_dot(from, to);
  *is_clear &= (cosine < 0) | (sine * sine > gx_square(CLEAR_TURN * cosine) * gx_dot(up, up));
  return sine;
}

static gx_node_type compare_sides(gx_vec up, const ways *a, const ways *b) {
  bool is_clear = true, is_in_wedge[2];
  const bool is_narrow = turn_between(up, a->at[0], a->at[1], &is_clear) > 0;
  for (int i = 0; i < 2; i++) {
    const bool follows = turn_between(up, a->at[0], b->at[i], &is_clear) > 0,
               precedes = turn_between(up, b->at[i], a->at[1], &is_clear) > 0;
    is_in_wedge[i] = is_narrow ? follows & precedes : follows | precedes;
  }
  return !is_clear ? GX_NO_PLAIN_NODE : is_in_wedge[0] != is_in_wedge[1] ? GX_PLAIN_CROSSING : GX_PLAIN_NODE;
}

static bool is_plain_vertex(const gx_linear_location *location) {
  return gx_at_vertex(*location) && !location->id.line->has_seams;
}

gx_node_type gx_classify_node(const gx_meeting *at) {
  if (!is_plain_vertex(&at->a) || !is_plain_vertex(&at->b)) return GX_NO_PLAIN_NODE;
  const gx_prepared_lines *set = at->a.id.set;
  const gx_space *space = set->space;
  const bool have_strays = gx_has_strays(set) && gx_has_strays(at->b.id.set);
  if (!have_strays && !(gx_keeps_near_chords(set) && gx_keeps_near_chords(at->b.id.set))) return GX_NO_PLAIN_NODE;
  const gx_vec vertex = gx_bound_vertex(at->a.id.set, gx_vertex_of(at->a));
  if (!gx_is_same_vector(vertex, gx_bound_vertex(at->b.id.set, gx_vertex_of(at->b)))) return GX_NO_PLAIN_NODE;
  ways a, b;
  find_ways(&at->a, vertex, &a);
  find_ways(&at->b, vertex, &b);
  if (a.is_bent || b.is_bent) return GX_NO_PLAIN_NODE;
  for (int i = 0; i < a.count; i++)
    for (int k = 0; k < b.count; k++)
      if (!ways_part(set, a.at[i], b.at[k])) return GX_NO_PLAIN_NODE;
  if (a.count < 2 || b.count < 2) return GX_PLAIN_NODE;
  /* Edges that are not bent leave in the order of their chords, if each two of them part. */
  if (have_strays ? !ways_part(set, a.at[0], a.at[1]) : !are_short(space, &a) || !are_short(space, &b))
    return GX_NO_PLAIN_NODE;
  return compare_sides(space->is_flat ? (gx_vec){0, 0, 1} : gx_upward(space, vertex), &a, &b);
}
