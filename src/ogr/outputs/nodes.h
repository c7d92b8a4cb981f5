/* The layer of a network's nodes. */
#ifndef GX_NODES_H
#define GX_NODES_H

#include "ogr/run/run.h"

geox_status gx_write_nodes(gx_run *run, gx_out_layer *layer);

/* Puts a place of the network in a layer's CRS. It depends on nothing but the place and the CRS, so every piece gets
 * the same bits. False if the CRS has no room for it. */
bool gx_place_node(gx_reprojection *reprojection, bool runs_to_360, const geox_node *node, geox_point *point);

/* For the numbers of nodes. Not every format holds 64 bits, so they are used only if needed. */
static inline OGRFieldType gx_node_field_type(const gx_run *run) {
  return geox_network_summarize(run->network)->nodes > INT32_MAX ? OFTInteger64 : OFTInteger;
}

#endif
