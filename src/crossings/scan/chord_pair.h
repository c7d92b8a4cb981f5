/* Settling a pair of edges by their chords alone. Most pairs in a network lie apart, share a vertex and part at once,
 * or are one curve. Those need no oriented box. */
#ifndef GX_CHORD_PAIR_H
#define GX_CHORD_PAIR_H

#include "crossings/scan/worker.h"

/* What the chords of a search's edges say about them. */
typedef enum { GX_CHORDS_SAY_NOTHING, GX_EDGES_KEEP_NEAR_CHORDS, GX_UNBENT_EDGES_KEEP_NEAR_CHORDS } gx_chord_rule;

static inline gx_chord_rule gx_chord_rule_of(const geox_search *search) {
  if (gx_keeps_near_chords(search->a) && gx_keeps_near_chords(search->b)) return GX_EDGES_KEEP_NEAR_CHORDS;
  return gx_has_strays(search->a) && gx_has_strays(search->b) ? GX_UNBENT_EDGES_KEEP_NEAR_CHORDS
                                                              : GX_CHORDS_SAY_NOTHING;
}

/* Bit 2 i + k is set if end i of a is end k of b. */
GX_ALWAYS_INLINE unsigned gx_shared_ends(const gx_vec a[2], const gx_vec b[2]) {
  unsigned shared = 0;
  for (unsigned i = 0; i < 4; i++) shared |= (unsigned)gx_is_same_vector(a[i / 2], b[i % 2]) << i;
  return shared;
}

/* For a pair with shared ends that the rule covers. True if it has been handed over, or need not be. */
GX_ALWAYS_INLINE bool gx_settle_shared(gx_worker *worker, gx_chord_rule rule, gx_edge_id id_a, const gx_vec a[2],
                                       gx_edge_id id_b, const gx_vec b[2], unsigned shared) {
  enum { SAME_WAY = 1 << 0 | 1 << 3, REVERSED = 1 << 1 | 1 << 2 };
  const gx_handler *handler = worker->query->handler;
  const bool are_consecutive = id_a.line == id_b.line && id_a.edge + 1 == id_b.edge;
  if (shared == SAME_WAY || shared == REVERSED) {
    if (!handler->shared_vertex || are_consecutive || !gx_are_same_curve(id_a, id_b, shared == REVERSED)) return false;
  } else {
    const unsigned ends = (unsigned)__builtin_ctz(shared), end_a = ends / 2, end_b = ends % 2;
    const gx_vec in = gx_sub(a[end_a], a[!end_a]), out = gx_sub(b[!end_b], b[end_b]);
    if (rule == GX_EDGES_KEEP_NEAR_CHORDS ? !gx_chords_part(&worker->search->space, in, out)
                                          : gx_unbent_may_fold(in, out))
      return false;
    if (are_consecutive) return true;
    if (!handler->shared_vertex) return false;
  }
  while (shared) {
    const unsigned ends = gx_take_lane(&shared);
    handler->shared_vertex(worker, &(gx_meeting){{id_a, ends / 2 ? GX_AT_END : 0}, {id_b, ends % 2 ? GX_AT_END : 0}});
  }
  return true;
}

/* Each strays by under GX_BENT of its chord, with the reach included. */
static inline bool gx_unbent_are_apart(const gx_space *space, const gx_vec a[2], const gx_vec b[2]) {
  const double margin = GX_BENT * (gx_chord(a[0], a[1]) + gx_chord(b[0], b[1]));
  return gx_chord_is_beside_by(space, a, b, margin) || gx_chord_is_beside_by(space, b, a, margin);
}

/* For a lane of each of two blocks, with the edges that those start at. True if the pair needs no more. */
GX_ALWAYS_INLINE bool gx_settle_lanes(gx_worker *worker, gx_chord_rule rule, const gx_edge_id *start_a,
                                      const gx_edge_block *block_a, unsigned lane_a, const gx_edge_id *start_b,
                                      const gx_edge_block *block_b, unsigned lane_b) {
  if (rule != GX_EDGES_KEEP_NEAR_CHORDS &&
      (rule == GX_CHORDS_SAY_NOTHING || ((block_a->bent >> lane_a | block_b->bent >> lane_b) & 1)))
    return false;
  const gx_space *space = &worker->search->space;
  const gx_vec a[] = {gx_block_vertex(block_a, lane_a), gx_block_vertex(block_a, lane_a + 1)},
               b[] = {gx_block_vertex(block_b, lane_b), gx_block_vertex(block_b, lane_b + 1)};
  const unsigned shared = gx_shared_ends(a, b);
  if (shared)
    return gx_settle_shared(worker, rule, (gx_edge_id){start_a->set, start_a->line, start_a->edge + lane_a}, a,
                            (gx_edge_id){start_b->set, start_b->line, start_b->edge + lane_b}, b, shared);
  return rule == GX_EDGES_KEEP_NEAR_CHORDS ? gx_chord_is_beside(space, a, b) || gx_chord_is_beside(space, b, a)
                                           : gx_unbent_are_apart(space, a, b);
}

/* The same for whole edges whose bounds are at hand. It settles only pairs that share a vertex. */
GX_ALWAYS_INLINE bool gx_settle_arcs(gx_worker *worker, gx_chord_rule rule, gx_edge_id id_a, const gx_arc_bound *arc_a,
                                     gx_edge_id id_b, const gx_arc_bound *arc_b) {
  const gx_vec a[] = {arc_a->start, arc_a->end}, b[] = {arc_b->start, arc_b->end};
  if (!((a[0].x == b[0].x) | (a[0].x == b[1].x) | (a[1].x == b[0].x) | (a[1].x == b[1].x))) return false;
  const double reach = worker->search->space.reach;
  if (rule != GX_EDGES_KEEP_NEAR_CHORDS &&
      (rule == GX_CHORDS_SAY_NOTHING || gx_is_bent(reach + arc_a->deviation, gx_sub(a[1], a[0])) ||
       gx_is_bent(reach + arc_b->deviation, gx_sub(b[1], b[0]))))
    return false;
  const unsigned shared = gx_shared_ends(a, b);
  return shared && gx_settle_shared(worker, rule, id_a, a, id_b, b, shared);
}

#endif
