/* One line as a binary tree of its stretches, each bounded by its chord and its greatest deviation from that.
 *
 * Halving a stretch of a smooth line quarters its deviation, while it only halves a box. So these bounds tell apart
 * gaps that are nearly equal, as between dense lines side by side, in a few steps for each stretch.
 *
 * The leaves are pieces: edges, or parts of those that turn too far. A place is a piece's number plus a part of it. */
#ifndef GX_PIECE_TREE_H
#define GX_PIECE_TREE_H

#include "crossings/edge/edge.h"

/* The start of a piece, or the end of the last. Each joint but those at the ends is also the middle of one node. */
typedef struct {
  gx_vec position;
  uint32_t edge;
  uint16_t part; /* of the edge that lies before it, in steps of 1 / GX_EDGE_PARTS */
  bool is_seam, node_has_seam;
  float deviation, node_deviation; /* metres */
} gx_joint;

enum { GX_EDGE_PARTS = 4096 };

typedef struct {
  gx_edge_id first;
  uint32_t pieces;
  GX_ARRAY(gx_joint) joints;
  /* A small line is one block of short edges with no seam, as most lines of a network are. Each edge is one piece. */
  bool is_small;
  gx_boxes boxes; /* of a small line's edges */
  gx_box box;     /* of them all */
} gx_piece_tree;

/* The pieces between two joints. With no pieces, it is that joint alone. */
typedef struct {
  uint32_t from, to;
} gx_node;

/* Reuses the tree's memory. False if out of memory or interrupted. */
bool gx_piece_tree_build(gx_piece_tree *tree, gx_cache *cache, gx_edge_id first);

static inline gx_node gx_root(const gx_piece_tree *tree) { return (gx_node){0, tree->pieces}; }
static inline gx_node gx_leaf(uint32_t piece) { return (gx_node){piece, piece + 1}; }
static inline bool gx_is_leaf(gx_node node) { return node.to - node.from <= 1; }
static inline uint32_t gx_middle(gx_node node) { return node.from + (node.to - node.from) / 2; }
static inline gx_node gx_child(gx_node node, bool second) {
  return second ? (gx_node){gx_middle(node), node.to} : (gx_node){node.from, gx_middle(node)};
}

static inline bool gx_has_seam(const gx_piece_tree *tree, gx_node node) {
  const gx_joint *middle = &tree->joints.at[gx_middle(node)];
  return gx_is_leaf(node) ? node.from < node.to && middle->is_seam : middle->node_has_seam;
}

/* Its range is from 0 to 1. */
static inline gx_span gx_node_span(const gx_piece_tree *tree, gx_node node) {
  const gx_joint *joints = tree->joints.at, *middle = &joints[gx_middle(node)];
  const gx_vec start = joints[node.from].position, end = joints[node.to].position;
  const float deviation = !gx_is_leaf(node) ? middle->node_deviation : node.from < node.to ? middle->deviation : 0;
  return (gx_span){0, 1, start, end, gx_chord(start, end), deviation};
}

/* Of two spans' nodes, the one with more of this is halved first. */
static inline double gx_span_size(const gx_span *span) { return span->chord + 2 * span->deviation; }

/* Each level of the tree gives at most two. */
enum { GX_MAX_COVERING_NODES = 64 };

/* The fewest nodes that make up some pieces, in order. Returns how many. */
size_t gx_nodes_covering(const gx_piece_tree *tree, gx_node pieces, gx_node nodes[GX_MAX_COVERING_NODES]);

/* The pieces that hold a range of places. */
static inline gx_node gx_pieces_holding(const gx_piece_tree *tree, gx_range places) {
  return (gx_node){(uint32_t)gx_clamp(places.low, 0, tree->pieces - 1),
                   (uint32_t)gx_clamp(places.high + 1, 1, tree->pieces)};
}

/* Its span is in fractions of its edge. */
void gx_load_piece(const gx_piece_tree *tree, gx_cache *cache, gx_node leaf, gx_piece *piece);
/* Keeps what lies in a range of places, of a piece with this number. */
void gx_trim_piece(gx_piece *piece, uint32_t number, gx_range places);

static inline double gx_place_in_piece(uint32_t number, const gx_span *span, double fraction) {
  return number + (fraction - span->from) / (span->to - span->from);
}

double gx_place_of(const gx_piece_tree *tree, gx_cache *cache, gx_linear_location location);
/* The first piece of an edge, or the number of pieces if it is past the line's end. */
uint32_t gx_first_piece(const gx_piece_tree *tree, uint32_t edge);

#endif
