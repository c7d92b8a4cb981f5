#include "crossings/queries/near/approach.h"

#include "crossings/queries/near/runs.h"

static bool precedes(const gx_approach *one, const gx_approach *other) {
  if (one->edge_a != other->edge_a) return one->edge_a < other->edge_a;
  if (fabs(one->at.a - other->at.a) > GX_RUN_SLACK) return one->at.a < other->at.a;
  return one->edge_b != other->edge_b ? one->edge_b < other->edge_b : one->at.b < other->at.b;
}

void gx_keep_closer(gx_approach *best, const gx_approach *found) {
  const double least = gx_min(best->least, found->least);
  if (found->gap <= least + GX_TIE && (best->gap > least + GX_TIE || precedes(found, best))) *best = *found;
  best->least = least;
}

typedef struct {
  gx_near_workspace *work;
  const gx_piece_tree *a, *b;
  gx_range run;
  gx_approach best;
} approach_finder;

typedef struct {
  gx_node a, b;
  gx_span span_a, span_b;
  double least; /* a bound on their gap */
} node_pair;

static bool holds(gx_range run, double place) {
  return run.low - GX_RUN_SLACK <= place && place <= run.high + GX_RUN_SLACK;
}

static void bound_pair(const approach_finder *finder, node_pair *pair) {
  const bool is_in_run = pair->a.to >= finder->run.low && pair->a.from <= finder->run.high;
  pair->least = is_in_run ? gx_least_apart(&pair->span_a, &pair->span_b) : INFINITY;
}

/* That is how most lines of a network meet, and it takes no curve to see. */
static bool share_joint(const approach_finder *finder, const node_pair *pair) {
  if (gx_has_seam(finder->a, pair->a) || gx_has_seam(finder->b, pair->b)) return false;
  for (int end = 0; end < 2; end++) {
    const gx_vec joint = end ? pair->span_a.end : pair->span_a.start;
    if ((gx_is_same_vector(joint, pair->span_b.start) || gx_is_same_vector(joint, pair->span_b.end)) &&
        holds(finder->run, end ? pair->a.to : pair->a.from))
      return true;
  }
  return false;
}

/* Most pieces are whole edges that are all but straight. False for others. */
static bool examine_chords(approach_finder *finder, const node_pair *pair) {
  const gx_edge_id a = finder->a->first;
  gx_closest found;
  if ((!a.set->space->is_plane && !(gx_is_geodesic(a) && gx_is_geodesic(finder->b->first))) ||
      !gx_closest_by_chords(&pair->span_a, &pair->span_b, &found))
    return false;
  /* Otherwise they are close only in another run. */
  if (holds(finder->run, pair->a.from + found.at.a))
    gx_keep_closer(&finder->best,
                   &(gx_approach){finder->a->joints.at[pair->a.from].edge, finder->b->joints.at[pair->b.from].edge,
                                  found.at, found.gap, found.gap});
  return true;
}

static void examine_pieces(approach_finder *finder, const node_pair *pair, double bound) {
  if (gx_has_seam(finder->a, pair->a) || gx_has_seam(finder->b, pair->b) || examine_chords(finder, pair)) return;
  gx_cache *cache = finder->work->cache;
  gx_piece a, b;
  gx_load_piece(finder->a, cache, pair->a, &a);
  gx_load_piece(finder->b, cache, pair->b, &b);
  gx_trim_piece(&a, pair->a.from, finder->run);
  const gx_closest found = gx_find_closest(cache, &a, &b, bound, GX_TIE);
  if (found.gap < INFINITY)
    gx_keep_closer(&finder->best, &(gx_approach){a.edge.id.edge, b.edge.id.edge, found.at, found.gap, found.gap});
}

static void examine_nodes(approach_finder *finder, const node_pair *pair) {
  gx_near_workspace *work = finder->work;
  const gx_approach *best = &finder->best;
  /* Pieces after the best so far cannot win a tie. */
  const bool is_later = finder->a->joints.at[pair->a.from].edge > best->edge_a;
  const double bound = gx_min(work->limit, is_later ? best->gap - GX_TIE : best->least + GX_TIE);
  if (pair->least > bound || best->least <= work->tolerance || gx_must_stop(work)) return;
  if (pair->least <= 0 && share_joint(finder, pair)) {
    finder->best.least = 0;
    return;
  }
  if (gx_is_leaf(pair->a) && gx_is_leaf(pair->b)) {
    examine_pieces(finder, pair, bound);
    return;
  }
  const bool halves_a =
      gx_is_leaf(pair->b) || (!gx_is_leaf(pair->a) && gx_span_size(&pair->span_a) >= gx_span_size(&pair->span_b));
  node_pair halves[2] = {*pair, *pair};
  for (int i = 0; i < 2; i++) {
    if (halves_a)
      halves[i].span_a = gx_node_span(finder->a, halves[i].a = gx_child(pair->a, i));
    else
      halves[i].span_b = gx_node_span(finder->b, halves[i].b = gx_child(pair->b, i));
    bound_pair(finder, &halves[i]);
  }
  /* The nearer goes first, so that it may rule out the other. */
  const bool second_first = halves[1].least < halves[0].least;
  examine_nodes(finder, &halves[second_first]);
  examine_nodes(finder, &halves[!second_first]);
}

gx_approach gx_closest_approach(gx_near_workspace *work, const gx_piece_tree *a, gx_range run, const gx_piece_tree *b) {
  approach_finder finder = {work, a, b, run, GX_NO_APPROACH};
  node_pair roots = {gx_root(a), gx_root(b), gx_node_span(a, gx_root(a)), gx_node_span(b, gx_root(b)), -INFINITY};
  examine_nodes(&finder, &roots);
  return finder.best;
}

gx_approach gx_closest_small_approach(gx_near_workspace *work, const gx_small_pair *pair, gx_range run) {
  approach_finder finder = {work, pair->a, pair->b, run, GX_NO_APPROACH};
  for (unsigned meetings = pair->shared_joints; meetings;)
    if (holds(run, gx_take_lane(&meetings))) return (gx_approach){.gap = INFINITY, .least = 0};
  const gx_node pieces = gx_pieces_holding(pair->a, run);
  for (uint32_t piece = pieces.from; piece < pieces.to; piece++) {
    if (!(pair->pieces_a >> piece & 1)) continue;
    node_pair leaves = {.a = gx_leaf(piece), .span_a = gx_node_span(pair->a, gx_leaf(piece))};
    for (unsigned others = pair->pieces_b[piece]; others && finder.best.least > work->tolerance;) {
      leaves.b = gx_leaf(gx_take_lane(&others));
      leaves.span_b = gx_node_span(pair->b, leaves.b);
      if (examine_chords(&finder, &leaves)) continue;
      bound_pair(&finder, &leaves);
      examine_nodes(&finder, &leaves);
    }
  }
  return finder.best;
}
