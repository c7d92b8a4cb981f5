/* Adding cuts and nodes, and settling them: cuts that fall together become one, and so do their nodes. */
#ifndef GX_CUTS_H
#define GX_CUTS_H

#include "crossings/network/graph.h"

/* Lines at a shallow angle are within the tolerance of each other for some way round their crossing, so a node on that
 * stretch is on both. Such nodes are joined up to this many tolerances apart, which covers angles down to 0.6 degrees
 * and keeps a long graze from joining what is really apart. */
static const double GX_MAX_GRAZE = 100;

/* Takes all cuts away but for those at the ends of strands and of seams. */
geox_status gx_reset_cuts(geox_network *network);

/* NaN for a node at a vertex, which says where it is. */
geox_point gx_draft_node_point(const geox_network *network, const gx_draft_node *node);
uint32_t gx_root_node(geox_network *network, uint32_t node);
void gx_join_graph_nodes(geox_network *network, uint32_t one, uint32_t other);

/* Where a row's position is on a strand. It has no node yet. */
gx_graph_cut gx_cut_at(const geox_network *network, uint32_t strand, const geox_position *position);
/* The same for one of its vertices. */
gx_graph_cut gx_cut_at_vertex(const geox_network *network, uint32_t strand, uint32_t vertex);
/* Cuts strands at one point, and gives their node. A point of an input would make one cut. */
geox_status gx_add_cuts(geox_network *network, const gx_graph_cut *cuts, int count, geox_point point, double sine,
                        uint32_t *node);

/* Afterwards the cuts are in order, and each has the root of its node. */
geox_status gx_settle_cuts(geox_network *network);
/* For settled cuts, which stay so. */
geox_status gx_drop_tentative_cuts(geox_network *network);

/* The settled cuts at each node, as linked lists that end in GX_NONE. */
typedef struct {
  uint32_t *first; /* for each node */
  uint32_t *next;  /* for each cut */
} gx_node_cuts;

/* Free it even if this fails. */
geox_status gx_list_node_cuts(const geox_network *network, gx_node_cuts *lists);
void gx_node_cuts_free(gx_node_cuts *lists);

static inline bool gx_is_only_cut(const geox_network *network, const gx_node_cuts *lists, uint32_t cut) {
  return lists->first[network->cuts.at[cut].node] == cut && lists->next[cut] == GX_NONE;
}

/* A ring has no ends. */
static inline bool gx_is_end_cut(const geox_network *network, uint32_t cut) {
  const uint32_t strand = network->cuts.at[cut].strand, *ends = network->strands.at[strand].cuts;
  return (cut == ends[0] || cut == ends[1]) && !gx_strand_line(network, strand)->closed;
}

#endif
