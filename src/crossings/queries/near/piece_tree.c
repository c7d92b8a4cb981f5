#include "crossings/queries/near/piece_tree.h"

/* Radians. The places within a distance of a piece that turns so little are connected, as for a straight one. A
 * geodesic of any length has that property, within the greatest distance that may be asked for. */
static const double MAX_PIECE_CONE = 1.0 / 16;
/* Covers rounding to a float, and the excess of a short geodesic over its chord. */
static const double ROUND_UP = 1 + 1e-6;
/* Metres: 7 km of a geodesic on the Earth. Longer edges have boxes that say too little. */
static const double MAX_SMALL_DEVIATION = 1;
/* A node is measured by its descendants this far down. The bound loosens each time that it is passed up. */
enum { MEASURED_LEVELS = 3 };

static bool add_joint(gx_piece_tree *tree, gx_edge_id id, gx_vec position, double fraction, double deviation) {
  /* A jump moves an edge's start by up to the tolerance. */
  deviation += id.set->lines->jumps.count ? id.set->space->tolerance : 0;
  return GX_PUSH(tree->joints, (gx_joint){position, id.edge, (uint16_t)(fraction * GX_EDGE_PARTS), gx_on_seam(id),
                                          .deviation = (float)(deviation * ROUND_UP)});
}

static bool add_drawn(gx_piece_tree *tree, gx_edge_id id, const gx_path *path, const gx_span *span) {
  if (gx_span_cone(span) <= MAX_PIECE_CONE || gx_span_is_tiny(span) || (span->to - span->from) * GX_EDGE_PARTS <= 1 ||
      gx_on_seam(id))
    return add_joint(tree, id, span->start, span->from, span->deviation);
  gx_span halves[2];
  gx_halve_span(path, span, halves);
  return add_drawn(tree, id, path, &halves[0]) && add_drawn(tree, id, path, &halves[1]);
}

static bool add_edge(gx_piece_tree *tree, gx_cache *cache, gx_edge_id id, gx_vec start, gx_vec end) {
  const gx_space *space = id.set->space;
  if (space->is_plane) return add_joint(tree, id, start, 0, 0);
  const double chord = gx_chord(start, end);
  if (gx_is_geodesic(id)) {
    const double length = chord <= space->short_chord ? chord : gx_edge_extent(cache, id);
    return add_joint(tree, id, start, 0, space->curvature * length * length / 8);
  }
  const gx_path path = gx_drawn_path(id);
  return add_drawn(tree, id, &path, &(gx_span){0, 1, start, end, chord, gx_path_bend(&path, 0, 1) / 8});
}

/* A bound on how far a node is from a chord. `start` is how far its first joint is, and is moved on to its last. */
static double farthest_from(const gx_piece_tree *tree, const gx_span *chord, gx_node node, int levels, double *start) {
  if (levels && !gx_is_leaf(node)) {
    const double first = farthest_from(tree, chord, gx_child(node, false), levels - 1, start);
    return gx_max(first, farthest_from(tree, chord, gx_child(node, true), levels - 1, start));
  }
  const gx_joint *middle = &tree->joints.at[gx_middle(node)];
  const double before = *start;
  *start = sqrt(gx_square_to_chord(chord, tree->joints.at[node.to].position));
  return gx_max(before, *start) + (gx_is_leaf(node) ? middle->deviation : middle->node_deviation);
}

static void measure_nodes(gx_piece_tree *tree, gx_cache *cache, gx_node node) {
  if (gx_is_leaf(node) || gx_cache_is_interrupted(cache)) return;
  measure_nodes(tree, cache, gx_child(node, false));
  measure_nodes(tree, cache, gx_child(node, true));
  gx_joint *joints = tree->joints.at, *middle = &joints[gx_middle(node)];
  const gx_span chord = {.start = joints[node.from].position, .end = joints[node.to].position};
  middle->node_deviation = (float)(farthest_from(tree, &chord, node, MEASURED_LEVELS, &(double){0}) * ROUND_UP);
  middle->node_has_seam = gx_has_seam(tree, gx_child(node, false)) || gx_has_seam(tree, gx_child(node, true));
}

static void bound_if_small(gx_piece_tree *tree, gx_edge_id first) {
  tree->is_small = tree->pieces == first.line->edges && tree->pieces <= GX_BLOCK_EDGES && !first.line->has_seams;
  for (uint32_t i = 0; i < tree->pieces && tree->is_small; i++)
    tree->is_small = tree->joints.at[i].deviation <= MAX_SMALL_DEVIATION;
  if (!tree->is_small) return;
  gx_edge_block block;
  gx_load_block(first, &block);
  tree->boxes = block.boxes;
  tree->box = block.box;
}

bool gx_piece_tree_build(gx_piece_tree *tree, gx_cache *cache, gx_edge_id first) {
  tree->first = (gx_edge_id){0};
  tree->joints.count = 0;
  if (!GX_RESERVE(tree->joints, (size_t)first.line->edges + 1)) return false;
  gx_vec start = gx_vertex_position(first.set, first.edge);
  for (gx_edge_id id = first; id.edge <= gx_last_edge(id.line); id.edge++) {
    const gx_vec end = gx_vertex_position(id.set, id.edge + 1);
    if (gx_cache_is_interrupted(cache) || !add_edge(tree, cache, id, start, end)) return false;
    start = end;
  }
  if (tree->joints.count >= UINT32_MAX ||
      !GX_PUSH(tree->joints, (gx_joint){.position = start, .edge = gx_last_edge(first.line), .part = GX_EDGE_PARTS}))
    return false;
  tree->pieces = (uint32_t)tree->joints.count - 1;
  measure_nodes(tree, cache, gx_root(tree));
  bound_if_small(tree, first);
  tree->first = first;
  return !gx_cache_is_interrupted(cache);
}

static gx_node *add_covering(gx_node node, gx_node pieces, gx_node *next) {
  if (node.to <= pieces.from || node.from >= pieces.to) return next;
  if (node.from < pieces.from || node.to > pieces.to)
    return add_covering(gx_child(node, true), pieces, add_covering(gx_child(node, false), pieces, next));
  *next = node;
  return next + 1;
}

size_t gx_nodes_covering(const gx_piece_tree *tree, gx_node pieces, gx_node nodes[GX_MAX_COVERING_NODES]) {
  return pieces.from < pieces.to ? (size_t)(add_covering(gx_root(tree), pieces, nodes) - nodes) : 0;
}

static gx_range fractions_of(const gx_piece_tree *tree, gx_node leaf) {
  const gx_joint *from = &tree->joints.at[leaf.from], *to = &tree->joints.at[leaf.to];
  return (gx_range){(double)from->part / GX_EDGE_PARTS, to->edge == from->edge ? (double)to->part / GX_EDGE_PARTS : 1};
}

void gx_load_piece(const gx_piece_tree *tree, gx_cache *cache, gx_node leaf, gx_piece *piece) {
  const gx_edge_id id = {tree->first.set, tree->first.line, tree->joints.at[leaf.from].edge};
  const gx_range fractions = fractions_of(tree, leaf);
  piece->span = gx_node_span(tree, leaf);
  piece->span.from = fractions.low;
  piece->span.to = fractions.high;
  if (!gx_is_geodesic(id))
    piece->edge.id = id; /* only a geodesic's path uses the oriented box */
  else if (leaf.from < leaf.to)
    gx_edge_between(id, piece->span.start, piece->span.end, &piece->edge);
  else
    piece->edge = gx_edge_load(id);
  piece->path = gx_path_of(cache, &piece->edge);
}

void gx_trim_piece(gx_piece *piece, uint32_t number, gx_range places) {
  if (places.low <= number && places.high >= number + 1) return;
  const double from = piece->span.from, length = piece->span.to - from;
  piece->span = gx_span_of(&piece->path, from + length * gx_clamp(places.low - number, 0, 1),
                           from + length * gx_clamp(places.high - number, 0, 1));
}

uint32_t gx_first_piece(const gx_piece_tree *tree, uint32_t edge) {
  uint32_t low = 0, high = tree->pieces;
  while (low < high) {
    const uint32_t middle = gx_middle((gx_node){low, high});
    if (tree->joints.at[middle].edge < edge)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

double gx_place_of(const gx_piece_tree *tree, gx_cache *cache, gx_linear_location location) {
  const double fraction = gx_min(location.along / gx_edge_extent(cache, location.id), 1);
  uint32_t piece = gx_first_piece(tree, location.id.edge);
  while (fractions_of(tree, gx_leaf(piece)).high < fraction) piece++;
  const gx_range within = fractions_of(tree, gx_leaf(piece));
  return piece + (fraction - within.low) / (within.high - within.low);
}
