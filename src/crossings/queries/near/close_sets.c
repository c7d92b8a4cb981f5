/* The pairs of one piece with a run of later places near it are connected. Such runs of two consecutive pieces are
 * connected where they share a run that is near the joint between them. So one sweep along the line labels them all. */
#include "crossings/queries/near/close_sets.h"

#include "crossings/queries/near/local_minima.h"
#include "crossings/queries/near/runs.h"

enum { DIAGONAL = 0 }; /* the set in which each place is paired with itself */
#define NO_SET SIZE_MAX

/* While a line keeps within 45 degrees of one direction, it gets ever further from each of its places. Chords are held
 * to 37 degrees, and their pieces to 7 degrees of them. */
static const double ONWARD_COSINE = 0.8, ONWARD_CONE = 1.0 / 8;
/* In chunks: how far ahead the line is followed to see that it goes onward. It bounds the work that threads repeat. */
enum { ONWARD_CHUNKS = 4 };

static size_t root_of(gx_close_sets *found, size_t set) {
  gx_close_set *sets = found->sets.at;
  while (sets[set].parent != set) set = sets[set].parent = sets[sets[set].parent].parent;
  return set;
}

static size_t join(gx_close_sets *found, size_t one, size_t other) {
  one = root_of(found, one);
  other = root_of(found, other);
  if (one == other) return one;
  const size_t root = one < other ? one : other, joined = one + other - root;
  found->sets.at[joined].parent = root;
  gx_keep_closer(&found->sets.at[root].approach, &found->sets.at[joined].approach);
  return root;
}

static size_t add_set(gx_near_workspace *work, gx_close_sets *found) {
  const size_t set = found->sets.count;
  if (GX_PUSH(found->sets, (gx_close_set){set, GX_NO_APPROACH})) return set;
  work->out_of_memory = true;
  return DIAGONAL;
}

typedef struct {
  gx_near_workspace *work;
  const gx_piece_tree *tree;
  gx_close_sets *found;
} sweep;

/* Finds the later runs near a piece or a joint, and joins them to those of the joint or piece before it. */
static void label_runs(const sweep *at, gx_node leaf, const gx_labelled_runs *before, gx_labelled_runs *labelled) {
  gx_near_workspace *work = at->work;
  gx_find_near_runs(work, (gx_line_part){at->tree, {leaf.to, at->tree->pieces}}, (gx_line_part){at->tree, leaf},
                    &work->runs);
  labelled->count = 0;
  for (size_t i = 0, first = 0; i < work->runs.count; i++) {
    const gx_range run = work->runs.at[i];
    size_t set = run.low <= leaf.to + GX_RUN_SLACK ? DIAGONAL : NO_SET;
    while (first < before->count && before->at[first].places.high < run.low) first++;
    for (size_t k = first; k < before->count && before->at[k].places.low <= run.high; k++)
      set = set == NO_SET ? before->at[k].set : join(at->found, set, before->at[k].set);
    if (set == NO_SET) set = add_set(work, at->found);
    work->out_of_memory |= !GX_PUSH(*labelled, (gx_labelled_run){run, set});
  }
}

/* The place at which the line first leaves the distance of a joint. */
static double first_exit(const gx_labelled_runs *near_joint, uint32_t joint) {
  return near_joint->count && near_joint->at->places.low <= joint + GX_RUN_SLACK ? near_joint->at->places.high : joint;
}

/* Moves `closing` on from the piece's first joint to its second. */
static void sweep_piece(const sweep *at, uint32_t piece) {
  gx_close_sets *found = at->found;
  gx_labelled_runs *runs = &found->near_piece;
  label_runs(at, gx_leaf(piece), &found->closing, runs);
  const double exit = first_exit(&found->closing, piece);
  label_runs(at, (gx_node){piece + 1, piece + 1}, runs, &found->closing);
  const double held = gx_min(exit, first_exit(&found->closing, piece + 1));
  for (size_t i = 0; i < runs->count && !gx_must_stop(at->work); i++) {
    const gx_labelled_run *run = &runs->at[i];
    gx_seek_local_minima(at->work, at->tree, piece, gx_pieces_holding(at->tree, run->places), held,
                         &found->sets.at[root_of(found, run->set)].approach);
    if (run->places.high >= at->tree->pieces - GX_RUN_SLACK)
      at->work->out_of_memory |= !GX_PUSH(found->near_end, (gx_labelled_run){{piece, piece + 1}, run->set});
  }
}

/* The joint up to which the line keeps to the direction of its first piece, of some. */
static uint32_t end_of_onward(const gx_piece_tree *tree, gx_node pieces) {
  const gx_span first = gx_node_span(tree, gx_leaf(pieces.from));
  const gx_vec direction = gx_sub(first.end, first.start);
  for (uint32_t piece = pieces.from; piece < pieces.to; piece++) {
    const gx_span span = gx_node_span(tree, gx_leaf(piece));
    if (gx_has_seam(tree, gx_leaf(piece)) || gx_span_cone(&span) > ONWARD_CONE ||
        gx_dot(gx_sub(span.end, span.start), direction) <= ONWARD_COSINE * span.chord * first.chord)
      return piece;
  }
  return pieces.to;
}

/* Most pieces are near no later place but those that they lead straight on to. Returns the first piece from `piece` on
 * that may not be so, and sets the piece at which it is next worth asking. */
static uint32_t skip_onward(const sweep *at, uint32_t piece, gx_node chunk, uint32_t *next_try) {
  const uint32_t pieces = at->tree->pieces;
  const double farthest = gx_min(pieces, piece + (double)ONWARD_CHUNKS * (chunk.to - chunk.from));
  const uint32_t end = end_of_onward(at->tree, (gx_node){piece, (uint32_t)farthest});
  *next_try = piece + 1 + (end - piece) / 2;
  if (end == pieces) return pieces;
  gx_ranges *runs = &at->work->runs;
  gx_find_near_runs(at->work, (gx_line_part){at->tree, {piece, end}}, (gx_line_part){at->tree, {end, pieces}}, runs);
  return runs->count ? (uint32_t)runs->at->low : end;
}

void gx_sweep_chunk(gx_near_workspace *work, const gx_piece_tree *tree, gx_node chunk, gx_close_sets *found) {
  const sweep at = {work, tree, found};
  found->sets.count = found->opening.count = found->closing.count = found->near_end.count = 0;
  add_set(work, found);
  for (uint32_t piece = chunk.from, next_try = piece; piece < chunk.to && !gx_must_stop(work);) {
    const uint32_t next = piece >= next_try ? skip_onward(&at, piece, chunk, &next_try) : piece;
    if (next > piece) {
      found->closing.count = 0;
      piece = next;
      continue;
    }
    if (!found->closing.count) label_runs(&at, (gx_node){piece, piece}, &(gx_labelled_runs){0}, &found->closing);
    if (piece == chunk.from) work->out_of_memory |= !GX_APPEND(found->opening, found->closing.at, found->closing.count);
    if (gx_has_seam(tree, gx_leaf(piece)))
      found->closing.count = 0;
    else
      sweep_piece(&at, piece);
    piece++;
  }
}

static bool append_runs(gx_labelled_runs *runs, const gx_labelled_runs *added, size_t first_set) {
  for (size_t i = 0; i < added->count; i++)
    if (!GX_PUSH(*runs, (gx_labelled_run){added->at[i].places, first_set + added->at[i].set})) return false;
  return true;
}

void gx_append_chunk(gx_near_workspace *work, gx_close_sets *whole, const gx_close_sets *next) {
  const size_t first = whole->sets.count;
  if (!GX_APPEND(whole->sets, next->sets.at, next->sets.count)) {
    work->out_of_memory = true;
    return;
  }
  for (size_t i = first; i < whole->sets.count; i++) whole->sets.at[i].parent += first;
  join(whole, DIAGONAL, first + DIAGONAL);
  /* Both chunks found the same runs near the joint between them, unless one had no need to look. */
  for (size_t i = 0; i < whole->closing.count && i < next->opening.count; i++)
    join(whole, whole->closing.at[i].set, first + next->opening.at[i].set);
  whole->closing.count = 0;
  work->out_of_memory |=
      !append_runs(&whole->closing, &next->closing, first) || !append_runs(&whole->near_end, &next->near_end, first);
}

/* The set of a place that is near one end of the line. Only the diagonal's places are ever skipped. */
static size_t set_at(const gx_labelled_runs *runs, double place) {
  size_t low = 0, high = runs->count;
  while (low < high) {
    const size_t middle = (low + high) / 2;
    if (runs->at[middle].places.high < place)
      low = middle + 1;
    else
      high = middle;
  }
  return low < runs->count && runs->at[low].places.low <= place ? runs->at[low].set : DIAGONAL;
}

static void mark_snap(gx_near_workspace *work, const gx_piece_tree *tree, gx_close_sets *whole, int direction) {
  const gx_snap snap = gx_snap_end(work->cache, &work->snaps, gx_line_end(tree->first, direction), tree->first);
  if (!snap.found || snap.gap > work->query->options.near) return;
  const double place = gx_place_of(tree, work->cache, snap.target);
  const size_t set = set_at(direction < 0 ? &whole->opening : &whole->near_end, place);
  whole->sets.at[root_of(whole, set)].approach.least = 0;
}

void gx_finish_sets(gx_near_workspace *work, const gx_piece_tree *tree, gx_close_sets *whole) {
  if (tree->first.line->closed) {
    for (size_t i = 0; i < whole->opening.count; i++) {
      const gx_labelled_run *run = &whole->opening.at[i];
      join(whole, run->set, set_at(&whole->near_end, (run->places.low + run->places.high) / 2));
    }
  } else if (whole->sets.count > 1 || whole->sets.at[DIAGONAL].approach.gap < INFINITY) {
    mark_snap(work, tree, whole, -1);
    mark_snap(work, tree, whole, 1);
  }
}

void gx_close_sets_free(gx_close_sets *sets) {
  free(sets->sets.at);
  free(sets->opening.at);
  free(sets->closing.at);
  free(sets->near_end.at);
  free(sets->near_piece.at);
}
