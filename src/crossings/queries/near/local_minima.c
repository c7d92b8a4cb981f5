#include "crossings/queries/near/local_minima.h"

/* Finds a part of a level stretch down to a millionth of it. */
enum { MAX_BISECTIONS = 20 };

typedef struct {
  gx_near_workspace *work;
  const gx_piece_tree *tree;
  uint32_t piece;
  gx_span span;
  double held;
  gx_approach *best;
} minimum_finder;

/* The piece before or after a joint. False if the line ends there, or stops at a seam. */
static bool piece_beside(const gx_piece_tree *tree, uint32_t joint, bool after, uint32_t *piece) {
  const bool is_at_end = joint == (after ? tree->pieces : 0);
  if (is_at_end && !tree->first.line->closed) return false;
  *piece = after ? (is_at_end ? 0 : joint) : (is_at_end ? tree->pieces : joint) - 1;
  return !gx_has_seam(tree, gx_leaf(*piece));
}

/* Whether the line goes beyond the distance of a point, in a range of places. */
static bool leaves(const minimum_finder *finder, gx_node node, gx_range places, gx_vec point) {
  if (node.to <= places.low || node.from >= places.high || gx_must_stop(finder->work)) return false;
  const double limit = finder->work->limit;
  const gx_span span = gx_node_span(finder->tree, node);
  const double start = gx_chord(span.start, point), end = gx_chord(span.end, point);
  if (gx_max(start, end) + span.deviation <= limit) return false;
  if ((start > limit && node.from >= places.low) || (end > limit && node.to <= places.high)) return true;
  if (!gx_is_leaf(node))
    return leaves(finder, gx_child(node, false), places, point) || leaves(finder, gx_child(node, true), places, point);
  gx_piece piece;
  gx_load_piece(finder->tree, finder->work->cache, node, &piece);
  gx_trim_piece(&piece, node.from, places);
  return gx_leaves_ball(&piece.path, &piece.span, point, limit);
}

/* Two pieces, of which the first is the earlier. */
typedef struct {
  uint32_t numbers[2];
  gx_piece pieces[2];
} piece_pair;

/* A point on each. */
typedef struct {
  double fractions[2], gap;
  gx_motion at[2];
} point_pair;

static point_pair points_at(const piece_pair *pair, double first, double second) {
  const gx_motion one = gx_path_at(&pair->pieces[0].path, first), other = gx_path_at(&pair->pieces[1].path, second);
  return (point_pair){{first, second}, gx_chord(one.position, other.position), {one, other}};
}

/* A point of one piece, and its nearest point on the other. */
static point_pair with_foot(const piece_pair *pair, int side, double fraction) {
  const gx_piece *onto = &pair->pieces[!side];
  const gx_vec point = gx_path_at(&pair->pieces[side].path, fraction).position;
  const gx_span *span = &onto->span;
  const gx_vec step = gx_sub(span->end, span->start);
  const double part = gx_dot(gx_sub(point, span->start), step) / (gx_dot(step, step) + DBL_MIN);
  const double guess = span->from + (span->to - span->from) * part;
  const double foot = gx_descend(&onto->path, point, guess, span->from, span->to).fraction;
  return side ? points_at(pair, foot, fraction) : points_at(pair, fraction, foot);
}

static double place_of(const piece_pair *pair, const point_pair *points, int side) {
  return gx_place_in_piece(pair->numbers[side], &pair->pieces[side].span, points->fractions[side]);
}

/* Whether the line leaves the distance of both points: between them, or else the other way round a ring. */
static bool leaves_both(const minimum_finder *finder, const piece_pair *pair, const point_pair *points, bool between) {
  const gx_node root = gx_root(finder->tree);
  if (!between && !finder->tree->first.line->closed) return true;
  const double first = place_of(pair, points, 0), second = place_of(pair, points, 1);
  for (int side = 0; side < 2; side++) {
    const gx_vec point = points->at[side].position;
    if (between ? !leaves(finder, root, (gx_range){first, second}, point)
                : !leaves(finder, root, (gx_range){0, first}, point) &&
                      !leaves(finder, root, (gx_range){second, root.to}, point))
      return false;
  }
  return true;
}

/* Metres, along a piece, of the step across a gap. With no more, the gap changes by under a tie along the piece. */
static double level_slack(double gap, double chord) { return GX_TIE * (1 + gap / (chord + DBL_MIN)); }

/* Whether a point is at a joint from which the line gets closer to the other point, one way or the other. */
static bool closes_in(const minimum_finder *finder, const piece_pair *pair, const point_pair *points, int side) {
  const gx_span *span = &pair->pieces[side].span;
  const double fraction = points->fractions[side];
  if (fraction > span->from && fraction < span->to) return false;
  const uint32_t joint = pair->numbers[side] + (fraction >= span->to);
  const gx_vec across = gx_sub(points->at[!side].position, points->at[side].position);
  for (int after = 0; after < 2; after++) {
    uint32_t number = 0;
    if (!piece_beside(finder->tree, joint, after, &number)) continue;
    gx_piece piece;
    gx_load_piece(finder->tree, finder->work->cache, gx_leaf(number), &piece);
    const gx_vec ahead = gx_unit(gx_path_at(&piece.path, after ? piece.span.from : piece.span.to).velocity);
    if ((after ? 1 : -1) * gx_dot(ahead, across) > level_slack(points->gap, piece.span.chord)) return true;
  }
  return false;
}

static bool may_win(const minimum_finder *finder, double gap) {
  return gap <= gx_min(finder->work->limit, finder->best->least + GX_TIE);
}

static void keep(const minimum_finder *finder, const piece_pair *pair, const point_pair *points) {
  const gx_contact at = {points->fractions[0], points->fractions[1]};
  gx_keep_closer(finder->best, &(gx_approach){pair->pieces[0].edge.id.edge, pair->pieces[1].edge.id.edge, at,
                                              points->gap, points->gap});
}

static void try_points(const minimum_finder *finder, const piece_pair *pair, const point_pair *points) {
  if (may_win(finder, points->gap) && !closes_in(finder, pair, points, 0) && !closes_in(finder, pair, points, 1) &&
      leaves_both(finder, pair, points, true) && leaves_both(finder, pair, points, false))
    keep(finder, pair, points);
}

static bool is_level(const piece_pair *pair, const point_pair *points) {
  const gx_vec one = gx_unit(points->at[0].velocity), other = gx_unit(points->at[1].velocity);
  const gx_vec turn = gx_dot(one, other) < 0 ? gx_add(one, other) : gx_sub(one, other);
  const double chord = gx_min(pair->pieces[0].span.chord, pair->pieces[1].span.chord);
  return gx_norm(turn) * points->gap <= level_slack(points->gap, chord);
}

/* The ends of a level stretch may be where the line closes in, or has not left the distance, while places between them
 * count. Going back along the first piece, there is more of the line between the points and less of a ring outside. */
static void try_level(const minimum_finder *finder, const piece_pair *pair, gx_range level) {
  for (int step = 0; step < MAX_BISECTIONS && level.low < level.high; step++) {
    const double middle = (level.low + level.high) / 2;
    const point_pair points = with_foot(pair, 0, middle);
    if (!may_win(finder, points.gap) || !is_level(pair, &points)) return;
    const bool between = leaves_both(finder, pair, &points, true), outside = leaves_both(finder, pair, &points, false);
    if (between == outside) {
      if (between && !closes_in(finder, pair, &points, 0) && !closes_in(finder, pair, &points, 1))
        keep(finder, pair, &points);
      return;
    }
    *(between ? &level.low : &level.high) = middle;
  }
}

/* Straight pieces, and geodesics, that do not meet are closest at an end of one. Others may be so in mid-piece. */
static void try_pieces(const minimum_finder *finder, const piece_pair *pair) {
  point_pair ends[4];
  double least = INFINITY;
  for (int i = 0; i < 4; i++) {
    const gx_span *span = &pair->pieces[i / 2].span;
    ends[i] = with_foot(pair, i / 2, i % 2 ? span->to : span->from);
    least = gx_min(least, ends[i].gap);
    try_points(finder, pair, &ends[i]);
  }
  gx_range level = GX_NO_RANGE;
  for (int i = 0; i < 4; i++)
    if (ends[i].gap <= least + GX_TIE)
      level = (gx_range){gx_min(level.low, ends[i].fractions[0]), gx_max(level.high, ends[i].fractions[0])};
  try_level(finder, pair, level);
  if (gx_is_geodesic(finder->tree->first) || finder->tree->first.set->space->is_plane) return;
  const gx_closest closest = gx_find_closest(finder->work->cache, &pair->pieces[0], &pair->pieces[1], least, 0);
  if (closest.gap >= least) return;
  const point_pair points = points_at(pair, closest.at.a, closest.at.b);
  try_points(finder, pair, &points);
}

/* For pieces that share a joint, which is the end of the one on side `arriving`. */
static bool doubles_back(const minimum_finder *finder, const piece_pair *pair, int arriving) {
  return with_foot(pair, arriving, pair->pieces[arriving].span.from).gap <= finder->work->tolerance ||
         with_foot(pair, !arriving, pair->pieces[!arriving].span.to).gap <= finder->work->tolerance;
}

static void examine_piece(const minimum_finder *finder, uint32_t later, const gx_span *span, double least) {
  gx_near_workspace *work = finder->work;
  const gx_piece_tree *tree = finder->tree;
  const bool follows = later == finder->piece + 1;
  const bool share_joint = follows || (tree->first.line->closed && later - finder->piece == tree->pieces - 1);
  if (gx_has_seam(tree, gx_leaf(later)) ||
      (share_joint && gx_dot(gx_sub(span->end, span->start), gx_sub(finder->span.end, finder->span.start)) >= 0))
    return;
  piece_pair pair;
  pair.numbers[0] = finder->piece;
  pair.numbers[1] = later;
  for (int side = 0; side < 2; side++)
    gx_load_piece(tree, work->cache, gx_leaf(pair.numbers[side]), &pair.pieces[side]);
  if (share_joint ? doubles_back(finder, &pair, !follows)
                  : least <= work->tolerance &&
                        gx_find_closest(work->cache, &pair.pieces[0], &pair.pieces[1], work->tolerance, 0).gap <=
                            work->tolerance)
    finder->best->least = 0;
  else if (!share_joint && later + 1 > finder->held)
    try_pieces(finder, &pair);
}

/* True only if all of `other` that is near is ahead of one end of a piece (direction 1), or behind it (-1). */
static bool is_past(const minimum_finder *finder, const gx_span *piece, gx_vec end, const gx_span *other,
                    int direction) {
  const gx_near_workspace *work = finder->work;
  const gx_vec axis = gx_scale(gx_sub(piece->end, piece->start), direction / (piece->chord + DBL_MIN));
  const double margin = other->deviation + work->tolerance + level_slack(work->limit, piece->chord) +
                        2 * gx_span_cone(piece) * work->limit;
  return gx_min(gx_dot(gx_sub(other->start, end), axis), gx_dot(gx_sub(other->end, end), axis)) > margin;
}

/* At a minimum, the other point is abreast of the piece, or in the wedge outside a joint. Each joint is left to the
 * piece that it starts, if there is one. */
static bool is_out_of_view(const minimum_finder *finder, const gx_span *other) {
  const gx_span *own = &finder->span;
  uint32_t beside = 0;
  if (is_past(finder, own, own->end, other, 1))
    return finder->piece + 1 < finder->tree->pieces && piece_beside(finder->tree, finder->piece + 1, true, &beside);
  if (!is_past(finder, own, own->start, other, -1) || !piece_beside(finder->tree, finder->piece, false, &beside))
    return false;
  const gx_span before = gx_node_span(finder->tree, gx_leaf(beside));
  return is_past(finder, &before, own->start, other, -1);
}

static void examine_node(const minimum_finder *finder, gx_node node) {
  gx_near_workspace *work = finder->work;
  const gx_span span = gx_node_span(finder->tree, node);
  if (finder->best->least <= work->tolerance || is_out_of_view(finder, &span) || gx_must_stop(work)) return;
  /* Pieces come in order, so these cannot win a tie. */
  const double bound = node.to <= finder->held ? 0 : gx_min(work->limit, finder->best->gap - GX_TIE);
  const double least = gx_least_apart(&finder->span, &span);
  if (least > gx_max(bound, work->tolerance)) return;
  if (gx_is_leaf(node)) {
    examine_piece(finder, node.from, &span, least);
    return;
  }
  examine_node(finder, gx_child(node, false));
  examine_node(finder, gx_child(node, true));
}

void gx_seek_local_minima(gx_near_workspace *work, const gx_piece_tree *tree, uint32_t piece, gx_node later,
                          double held, gx_approach *best) {
  const minimum_finder finder = {work, tree, piece, gx_node_span(tree, gx_leaf(piece)), held, best};
  gx_node nodes[GX_MAX_COVERING_NODES];
  const size_t count = gx_nodes_covering(tree, later, nodes);
  for (size_t i = 0; i < count; i++) examine_node(&finder, nodes[i]);
}
