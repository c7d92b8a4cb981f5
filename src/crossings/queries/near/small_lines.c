#include "crossings/queries/near/small_lines.h"

static unsigned pieces_near(const gx_piece_tree *tree, gx_box box) {
  const gx_prepared_lines *set = tree->first.set;
  box = gx_widened(set->space, box);
  return set->kernels->overlaps(&tree->boxes, &box);
}

/* Of the joints of A's piece, as two bits. */
static unsigned joints_shared(const gx_joint *a, const gx_joint *b) {
  unsigned shared = 0;
  for (unsigned i = 0; i < 4; i++) shared |= (unsigned)gx_is_same_vector(a[i / 2].position, b[i % 2].position) << i / 2;
  return shared;
}

/* Pieces of one model that share a joint are near only in a run that holds it. Those of two may part and return. */
bool gx_pair_small_lines(gx_small_pair *pair) {
  const bool may_return = !gx_share_model(pair->a->first.set->lines, pair->b->first.set->lines);
  bool may_miss = false;
  pair->pieces_a = pair->shared_joints = 0;
  for (unsigned pieces = pieces_near(pair->a, pair->b->box); pieces;) {
    const unsigned piece = gx_take_lane(&pieces);
    unsigned others = pair->pieces_b[piece] = pieces_near(pair->b, gx_boxes_get(&pair->a->boxes, piece));
    pair->pieces_a |= (unsigned)(others != 0) << piece;
    while (others) {
      const unsigned shared = joints_shared(&pair->a->joints.at[piece], &pair->b->joints.at[gx_take_lane(&others)]);
      pair->shared_joints |= shared << piece;
      may_miss |= !shared || may_return;
    }
  }
  return may_miss;
}

bool gx_small_line_may_return(const gx_piece_tree *tree) {
  for (unsigned piece = 0; piece + 2 < tree->pieces; piece++)
    if (pieces_near(tree, gx_boxes_get(&tree->boxes, piece)) >> (piece + 2)) return true;
  return false;
}
