/* The lines within the snap of each end that may be extended. */
#ifndef GX_REACH_H
#define GX_REACH_H

#include "crossings/network/stations.h"

/* An end of a strand, and a place that it snaps to. */
typedef struct {
  uint32_t strand;
  uint32_t side;        /* 0 for its start, 1 for its end */
  gx_graph_cut onto;    /* with no node yet */
  double gap, distance; /* metres to that place, and to the nearest point of its line */
  uint32_t from, to;    /* nodes */
  gx_target target;
  bool is_needed, is_made, is_followed; /* as extend.c decides */
} gx_link;

typedef GX_ARRAY(gx_link) gx_links;

/* In order of their ends, each with its nearest line first. Each set's strands must be in one holder. */
geox_status gx_find_links(geox_network *network, gx_links *links);

static inline bool gx_links_share_end(const gx_link *one, const gx_link *other) {
  return one->strand == other->strand && one->side == other->side;
}

#endif
