#include "crossings/faces/bridges.h"

#include "crossings/faces/trace.h"

/* The nodes at which the pieces of one feature stop or start at a seam. There is an even number. */
typedef struct {
  GX_ARRAY(uint32_t) nodes;
  uint32_t piece;
} loose_ends;

static geox_status draw_bridge(gx_sheet *sheet, uint32_t piece, uint32_t one, uint32_t other) {
  gx_sample from = {0, sheet->vertices.at[one], one}, to = {1, sheet->vertices.at[other], other};
  const geox_point start = from.at.degrees;
  const geox_point ends[] = {start, {to.at.degrees.lat, start.lon + gx_degrees_between(start.lon, to.at.degrees.lon)}};
  gx_sheet_curve curve;
  gx_curve_between(sheet, (gx_segment){.piece = piece, .role = GX_BRIDGE}, ends, &curve);
  return gx_trace(&curve, &from, &to);
}

/* Joins each to the nearest that is left. */
static geox_status pair_off(gx_sheet *sheet, loose_ends *loose) {
  geox_network *network = sheet->network;
  uint32_t *nodes = loose->nodes.at;
  while (loose->nodes.count >= 2) {
    const uint32_t last = nodes[--loose->nodes.count];
    const gx_vec here = gx_position_of(&network->space, network->nodes.at[last].point);
    size_t nearest = 0;
    double least = INFINITY;
    for (size_t i = loose->nodes.count; i-- && least > 0;) {
      GX_TRY(gx_network_poll(network));
      const double gap = gx_chord(here, gx_position_of(&network->space, network->nodes.at[nodes[i]].point));
      if (gap < least) nearest = i;
      least = gx_min(least, gap);
    }
    const uint32_t partner = nodes[nearest];
    nodes[nearest] = nodes[--loose->nodes.count];
    if (partner != last) GX_TRY(draw_bridge(sheet, loose->piece, last, partner));
  }
  return GEOX_OK;
}

static bool are_of_one_feature(const geox_network *network, uint32_t one, uint32_t other) {
  const uint32_t a = network->cuts.at[one].strand, b = network->cuts.at[other].strand;
  return network->strands.at[a].set == network->strands.at[b].set &&
         gx_strand_line(network, a)->feature == gx_strand_line(network, b)->feature;
}

static geox_status draw_all(gx_sheet *sheet, loose_ends *loose) {
  const geox_network *network = sheet->network;
  for (uint32_t piece = 0; piece < network->cuts.count; piece++) {
    const gx_graph_cut *cut = &network->cuts.at[piece];
    if (!gx_starts_piece(cut) || !gx_strand_line(network, cut->strand)->has_seams) continue;
    if (loose->nodes.count && !are_of_one_feature(network, loose->piece, piece)) GX_TRY(pair_off(sheet, loose));
    loose->piece = piece;
    if (!piece || !gx_starts_piece(cut - 1)) GX_NEED(GX_PUSH(loose->nodes, cut->node));
    if (!gx_starts_piece(cut + 1)) GX_NEED(GX_PUSH(loose->nodes, cut[1].node));
  }
  return pair_off(sheet, loose);
}

geox_status gx_draw_bridges(gx_sheet *sheet) {
  if (sheet->kind == GX_PLANE_SHEET) return GEOX_OK;
  loose_ends loose = {0};
  const geox_status status = draw_all(sheet, &loose);
  free(loose.nodes.at);
  return status;
}
