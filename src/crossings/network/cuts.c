#include "crossings/network/cuts.h"

#include "crossings/meet/seam.h"
#include "crossings/network/grouping.h"

/* Most nodes are at vertices, and keep no point. */
static geox_status add_node(geox_network *network, const geox_point *point, double sine, uint32_t *node) {
  if (network->draft_nodes.count >= GX_NONE) return GEOX_ERROR_LIMIT;
  *node = (uint32_t)network->draft_nodes.count;
  const uint32_t place = point ? (uint32_t)network->node_points.count : GX_NONE;
  GX_NEED((!point || GX_PUSH(network->node_points, *point)) &&
          GX_PUSH(network->draft_nodes, (gx_draft_node){place, *node, (float)sine}));
  return GEOX_OK;
}

geox_point gx_draft_node_point(const geox_network *network, const gx_draft_node *node) {
  return node->point == GX_NONE ? (geox_point){NAN, NAN} : network->node_points.at[node->point];
}

uint32_t gx_root_node(geox_network *network, uint32_t node) {
  gx_draft_node *nodes = network->draft_nodes.at;
  while (nodes[node].parent != node) node = nodes[node].parent = nodes[nodes[node].parent].parent;
  return node;
}

/* The steeper crossing says better where they are. */
void gx_join_graph_nodes(geox_network *network, uint32_t one, uint32_t other) {
  gx_draft_node *a = &network->draft_nodes.at[gx_root_node(network, one)],
                *b = &network->draft_nodes.at[gx_root_node(network, other)];
  const bool keeps_a = a->sine != b->sine ? a->sine > b->sine : a < b;
  a->parent = b->parent = keeps_a ? a->parent : b->parent;
}

gx_graph_cut gx_cut_at(const geox_network *network, uint32_t strand, const geox_position *position) {
  const gx_polyline *line = gx_strand_line(network, strand);
  const uint32_t edge = gx_edge_of_given(gx_holder_of(network, strand)->lines, line, position->edge);
  return (gx_graph_cut){
      position->along, position->distance, strand, edge - line->first + (position->vertex == 2), GX_NONE, 0};
}

gx_graph_cut gx_cut_at_vertex(const geox_network *network, uint32_t strand, uint32_t vertex) {
  const gx_linear_location location = gx_strand_location(network, strand, vertex, 0);
  return (gx_graph_cut){0, gx_location_distance(network->cache, &location), strand, vertex, GX_NONE, 0};
}

/* The node of the strand's end that a new cut is at, if any. Most rows of a network are at ends. */
static uint32_t node_of_end(const geox_network *network, const gx_graph_cut *cut) {
  const uint32_t *ends = network->strands.at[cut->strand].cuts;
  for (int side = 0; side < 2 && cut->along == 0; side++)
    if (network->cuts.at[ends[side]].vertex == cut->vertex) return network->cuts.at[ends[side]].node;
  return GX_NONE;
}

geox_status gx_add_cuts(geox_network *network, const gx_graph_cut *cuts, int count, geox_point point, double sine,
                        uint32_t *node) {
  *node = GX_NONE;
  bool is_at_vertex = false;
  for (int i = 0; i < count; i++) {
    is_at_vertex |= cuts[i].along == 0;
    const uint32_t end = node_of_end(network, &cuts[i]);
    if (end == GX_NONE) continue;
    if (*node != GX_NONE) gx_join_graph_nodes(network, *node, end);
    *node = end;
  }
  if (*node == GX_NONE) GX_TRY(add_node(network, is_at_vertex ? NULL : &point, sine, node));
  for (int i = 0; i < count; i++) {
    if (node_of_end(network, &cuts[i]) != GX_NONE) continue;
    GX_NEED(GX_PUSH(network->cuts, cuts[i]));
    network->cuts.at[network->cuts.count - 1].node = *node;
  }
  return GEOX_OK;
}

static geox_status cut_ends(geox_network *network, uint32_t strand) {
  const gx_polyline *line = gx_strand_line(network, strand);
  uint32_t node = 0;
  for (uint32_t side = 0; side < 2; side++) {
    gx_graph_cut cut = gx_cut_at_vertex(network, strand, side * line->edges);
    if (!side || !line->closed) GX_TRY(add_node(network, NULL, 1, &node));
    cut.node = node;
    network->strands.at[strand].cuts[side] = (uint32_t)network->cuts.count;
    GX_NEED(GX_PUSH(network->cuts, cut));
  }
  return GEOX_OK;
}

/* A boundary that stops at a seam goes on from its other side, so both sides are at one node. */
static geox_status cut_seams(geox_network *network, uint32_t strand) {
  const gx_holder *holder = gx_holder_of(network, strand);
  const gx_polyline *line = gx_strand_line(network, strand);
  for (uint32_t i = 0; i < 2 * line->edges; i++) {
    const gx_linear_location here = {{&holder->prepared, line, line->first + i / 2}, i % 2 ? GX_AT_END : 0};
    if (gx_on_seam(here.id) || !gx_seam_ahead(here)) continue;
    const gx_linear_location across = gx_across_seam(here);
    const uint32_t other_line = (uint32_t)(across.id.line - holder->lines->lines.at);
    const uint32_t other = holder->strand_of_line.count ? holder->strand_of_line.at[other_line]
                                                        : network->first_strand[holder->set] + other_line;
    const gx_graph_cut cuts[] = {gx_cut_at_vertex(network, strand, gx_vertex_of(here) - line->first),
                                 gx_cut_at_vertex(network, other, gx_vertex_of(across) - across.id.line->first)};
    uint32_t node = 0;
    GX_TRY(gx_add_cuts(network, cuts, 2, gx_location_vertex(here), 1, &node));
  }
  return GEOX_OK;
}

geox_status gx_reset_cuts(geox_network *network) {
  network->cuts.count = network->draft_nodes.count = network->node_points.count = 0;
  for (uint32_t strand = 0; strand < network->strands.count; strand++) {
    if (network->strands.at[strand].line != GX_NONE) GX_TRY(cut_ends(network, strand));
    GX_TRY(gx_network_poll(network));
  }
  for (uint32_t strand = 0; strand < network->strands.count; strand++)
    if (network->strands.at[strand].line != GX_NONE && gx_strand_line(network, strand)->has_seams)
      GX_TRY(cut_seams(network, strand));
  return GEOX_OK;
}

static int compare_cuts(const void *left, const void *right) {
  const gx_graph_cut *a = left, *b = right;
  if (a->vertex != b->vertex) return GX_ORDER(a->vertex, b->vertex);
  return a->along != b->along ? GX_ORDER(a->along, b->along) : GX_ORDER(a->node, b->node);
}

/* True if the piece between two consecutive cuts, once they are moved to their nodes, has no length. */
static bool fall_together(geox_network *network, const gx_graph_cut *before, const gx_graph_cut *after) {
  if (before->strand != after->strand) return false;
  if (before->along == 0 && after->along == 0) return before->vertex == after->vertex;
  const double tolerance = network->space.tolerance, apart = after->distance - before->distance;
  if (apart > 2 * GX_MAX_GRAZE * tolerance || after->vertex - (after->along == 0) != before->vertex) return false;
  const gx_draft_node *nodes = network->draft_nodes.at;
  if (apart * gx_max(gx_min(nodes[before->node].sine, nodes[after->node].sine), 1 / GX_MAX_GRAZE) <= tolerance)
    return true;
  const gx_draft_node *a = &nodes[gx_root_node(network, before->node)], *b = &nodes[gx_root_node(network, after->node)];
  return a == b || gx_chord(gx_position_of(&network->space, gx_draft_node_point(network, a)),
                            gx_position_of(&network->space, gx_draft_node_point(network, b))) <= tolerance;
}

/* Returns how many cuts it took away. */
static size_t merge_cuts(geox_network *network) {
  gx_graph_cut *cuts = network->cuts.at;
  size_t kept = 0;
  for (size_t i = 0; i < network->cuts.count; i++) {
    if (!kept || !fall_together(network, &cuts[kept - 1], &cuts[i])) {
      cuts[kept++] = cuts[i];
      continue;
    }
    gx_graph_cut *last = &cuts[kept - 1];
    const int flags = ((last->flags | cuts[i].flags) & GX_NO_PIECE) | (last->flags & cuts[i].flags);
    gx_join_graph_nodes(network, last->node, cuts[i].node);
    if (cuts[i].along == 0) *last = cuts[i];
    last->flags = (uint8_t)flags;
  }
  const size_t merged = network->cuts.count - kept;
  network->cuts.count = kept;
  return merged;
}

static void note_ends(geox_network *network) {
  const gx_graph_cut *cuts = network->cuts.at;
  for (uint32_t i = 0; i < network->cuts.count; i++) {
    uint32_t *ends = network->strands.at[cuts[i].strand].cuts;
    if (!i || cuts[i - 1].strand != cuts[i].strand) ends[0] = i;
    ends[1] = i;
  }
}

geox_status gx_settle_cuts(geox_network *network) {
  GX_TRY(gx_group(network, &(gx_grouping){network->cuts.at, network->cuts.count, sizeof(gx_graph_cut),
                                          offsetof(gx_graph_cut, strand), network->strands.count, compare_cuts}));
  /* Joining moves nodes, which may bring others together. */
  while (merge_cuts(network))
    if (gx_is_interrupted(&network->interrupt)) return GEOX_STOPPED;
  for (size_t i = 0; i < network->cuts.count; i++)
    network->cuts.at[i].node = gx_root_node(network, network->cuts.at[i].node);
  note_ends(network);
  return GEOX_OK;
}

geox_status gx_drop_tentative_cuts(geox_network *network) {
  gx_node_cuts lists = {0};
  const geox_status status = gx_list_node_cuts(network, &lists);
  if (status == GEOX_OK) {
    size_t kept = 0;
    for (uint32_t i = 0; i < network->cuts.count; i++) {
      gx_graph_cut cut = network->cuts.at[i];
      const uint32_t *ends = network->strands.at[cut.strand].cuts;
      if ((cut.flags & GX_TENTATIVE) && i != ends[0] && i != ends[1] && gx_is_only_cut(network, &lists, i)) continue;
      cut.flags &= (uint8_t)~GX_TENTATIVE;
      network->cuts.at[kept++] = cut;
    }
    network->cuts.count = kept;
    note_ends(network);
  }
  gx_node_cuts_free(&lists);
  return status;
}

geox_status gx_list_node_cuts(const geox_network *network, gx_node_cuts *lists) {
  lists->first = malloc((network->draft_nodes.count + 1) * sizeof *lists->first);
  lists->next = malloc((network->cuts.count + 1) * sizeof *lists->next);
  GX_NEED(lists->first && lists->next);
  memset(lists->first, 0xff, network->draft_nodes.count * sizeof *lists->first);
  for (uint32_t i = (uint32_t)network->cuts.count; i--;) {
    lists->next[i] = lists->first[network->cuts.at[i].node];
    lists->first[network->cuts.at[i].node] = i;
  }
  return GEOX_OK;
}

void gx_node_cuts_free(gx_node_cuts *lists) {
  free(lists->first);
  free(lists->next);
}
