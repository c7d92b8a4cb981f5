/* A's tree is descended with a list of the nodes of B that may be near. A node that is clear of them all, or wholly
 * near one, is settled whole, so only the ends of runs are worked out from single pieces. */
#include "crossings/queries/near/runs.h"

typedef struct {
  gx_near_workspace *work;
  const gx_piece_tree *a, *b;
  gx_ranges *runs;
} run_finder;

static void add_range(gx_near_workspace *work, gx_ranges *ranges, gx_range added) {
  gx_range *last = ranges->count ? &ranges->at[ranges->count - 1] : NULL;
  if (ranges->count && added.low <= last->high + GX_RUN_SLACK && added.high >= last->low - GX_RUN_SLACK)
    *last = (gx_range){gx_min(last->low, added.low), gx_max(last->high, added.high)};
  else
    work->out_of_memory |= !GX_PUSH(*ranges, added);
}

/* Lists the nodes under B's that may be near A's. True, with the list unfinished, if all of A's is near one. */
static bool sift(const run_finder *finder, gx_node a, const gx_span *span_a, gx_node b) {
  gx_near_workspace *work = finder->work;
  const gx_span span_b = gx_node_span(finder->b, b);
  const bool has_seam = gx_has_seam(finder->b, b);
  if ((has_seam && gx_is_leaf(b)) || gx_least_apart(span_a, &span_b) > work->limit) return false;
  if (!has_seam && !gx_has_seam(finder->a, a) && gx_is_all_within(span_a, &span_b, work->limit)) return true;
  if (!gx_is_leaf(b) && (gx_is_leaf(a) || gx_span_size(&span_b) > gx_span_size(span_a)))
    return !gx_must_stop(work) &&
           (sift(finder, a, span_a, gx_child(b, false)) || sift(finder, a, span_a, gx_child(b, true)));
  work->out_of_memory |= !GX_PUSH(work->nodes, b);
  return false;
}

typedef struct {
  gx_near_workspace *work;
  uint32_t number;
  gx_piece piece;
} curved_piece;

static void add_curved_part(const gx_close_part *part, void *user) {
  const curved_piece *a = user;
  add_range(a->work, &a->work->parts,
            (gx_range){gx_place_in_piece(a->number, &a->piece.span, part->along.low),
                       gx_place_in_piece(a->number, &a->piece.span, part->along.high)});
}

static void add_parts(const run_finder *finder, gx_node a, const gx_span *span_a, gx_node b) {
  gx_near_workspace *work = finder->work;
  const gx_span span_b = gx_node_span(finder->b, b);
  const bool are_geodesics = gx_is_geodesic(finder->a->first) && gx_is_geodesic(finder->b->first);
  gx_range part;
  if (gx_close_part_by_chords(span_a, &span_b, are_geodesics, work->limit, &part)) {
    if (part.low <= part.high) add_range(work, &work->parts, (gx_range){a.from + part.low, a.from + part.high});
    return;
  }
  curved_piece own = {.work = work, .number = a.from};
  gx_piece other;
  gx_load_piece(finder->a, work->cache, a, &own.piece);
  gx_load_piece(finder->b, work->cache, b, &other);
  gx_visit_close_pieces(work->cache, &own.piece, &other, work->limit, add_curved_part, &own);
}

static int by_start(const void *left, const void *right) {
  return GX_ORDER(((const gx_range *)left)->low, ((const gx_range *)right)->low);
}

/* B's pieces are the work's nodes from `listed` on. Their parts mostly join as they come, which leaves few to sort. */
static void settle_piece(const run_finder *finder, gx_node a, const gx_span *span_a, size_t listed) {
  gx_near_workspace *work = finder->work;
  work->parts.count = 0;
  for (size_t i = listed; i < work->nodes.count && !gx_must_stop(work); i++)
    add_parts(finder, a, span_a, work->nodes.at[i]);
  if (gx_must_stop(work)) return;
  GX_SORT(work->parts, by_start);
  for (size_t i = 0; i < work->parts.count; i++) add_range(work, finder->runs, work->parts.at[i]);
}

/* B's nodes are the work's from `listed` on. The list is left as it was. */
static void settle_node(const run_finder *finder, gx_node a, size_t listed) {
  gx_near_workspace *work = finder->work;
  if ((gx_is_leaf(a) && gx_has_seam(finder->a, a)) || gx_must_stop(work)) return;
  const gx_span span = gx_node_span(finder->a, a);
  const size_t sifted = work->nodes.count;
  bool is_all_near = false;
  for (size_t i = listed; i < sifted && !is_all_near; i++) is_all_near = sift(finder, a, &span, work->nodes.at[i]);
  if (is_all_near) {
    add_range(work, finder->runs, (gx_range){a.from, a.to});
  } else if (work->nodes.count > sifted && gx_is_leaf(a)) {
    settle_piece(finder, a, &span, sifted);
  } else if (work->nodes.count > sifted) {
    settle_node(finder, gx_child(a, false), sifted);
    settle_node(finder, gx_child(a, true), sifted);
  }
  work->nodes.count = sifted;
}

void gx_find_near_runs(gx_near_workspace *work, gx_line_part a, gx_line_part b, gx_ranges *runs) {
  runs->count = work->nodes.count = 0;
  if (!GX_RESERVE(work->nodes, GX_MAX_COVERING_NODES) || !work->nodes.at) {
    work->out_of_memory = true;
    return;
  }
  if (gx_is_leaf(b.pieces))
    work->nodes.at[work->nodes.count++] = b.pieces;
  else
    work->nodes.count = gx_nodes_covering(b.tree, b.pieces, work->nodes.at);
  gx_node nodes[GX_MAX_COVERING_NODES];
  const size_t count = gx_nodes_covering(a.tree, a.pieces, nodes);
  for (size_t i = 0; i < count; i++) settle_node(&(run_finder){work, a.tree, b.tree, runs}, nodes[i], 0);
}

void gx_find_small_runs(gx_near_workspace *work, const gx_small_pair *pair, gx_ranges *runs) {
  runs->count = 0;
  for (unsigned pieces = pair->pieces_a; pieces;) {
    const gx_node a = gx_leaf(gx_take_lane(&pieces));
    work->nodes.count = 0;
    for (unsigned others = pair->pieces_b[a.from]; others;) {
      const gx_node b = gx_leaf(gx_take_lane(&others));
      work->out_of_memory |= !GX_PUSH(work->nodes, b);
    }
    const gx_span span = gx_node_span(pair->a, a);
    settle_piece(&(run_finder){work, pair->a, pair->b, runs}, a, &span, 0);
  }
}
