#include "crossings/network/twins.h"

#include "crossings/network/grouping.h"

/* A piece that lies on one edge, by its lesser and its greater node. */
typedef struct {
  uint32_t low, high, piece;
} span;

static int compare_spans(const void *left, const void *right) {
  const span *a = left, *b = right;
  return a->high != b->high ? GX_ORDER(a->high, b->high) : GX_ORDER(a->piece, b->piece);
}

static bool run_together(geox_network *network, uint32_t one, uint32_t other, bool is_reversed) {
  const gx_graph_cut *a = &network->cuts.at[one], *b = &network->cuts.at[other];
  if (a->node != b[is_reversed].node) return false;
  const gx_linear_location on_a[] = {gx_cut_location(network, a), gx_cut_arrival(network, a + 1)},
                           on_b[] = {gx_cut_location(network, b), gx_cut_arrival(network, b + 1)};
  const gx_edge edge_a = gx_edge_load(on_a[0].id), edge_b = gx_edge_load(on_b[0].id);
  return gx_stay_within(network->cache, &edge_a, &edge_b, (gx_contact){on_a[0].along, on_b[is_reversed].along},
                        (gx_contact){on_a[1].along, on_b[!is_reversed].along}, network->space.tolerance);
}

/* Few distinct curves join two nodes, so each piece is tried against just the first of each. */
static void match(geox_network *network, span *spans, size_t count) {
  for (size_t i = 1, distinct = 1; i < count; i++) {
    const uint32_t piece = spans[i].piece;
    for (size_t k = 0; k < 2 * distinct && network->twins[piece].piece == piece; k++)
      if (run_together(network, spans[k / 2].piece, piece, k % 2))
        network->twins[piece] = (gx_twin){spans[k / 2].piece, k % 2};
    if (network->twins[piece].piece == piece) spans[distinct++] = spans[i];
  }
}

static geox_status match_all(geox_network *network, span *spans) {
  size_t count = 0;
  for (uint32_t i = 0; i < network->cuts.count; i++) {
    const gx_graph_cut *from = &network->cuts.at[i], *to = from + 1;
    network->twins[i] = (gx_twin){i, false};
    if (!gx_starts_piece(from) || to->vertex - (to->along == 0) != from->vertex) continue;
    spans[count++] = from->node < to->node ? (span){from->node, to->node, i} : (span){to->node, from->node, i};
  }
  GX_TRY(gx_group(
      network, &(gx_grouping){spans, count, sizeof *spans, offsetof(span, low), network->nodes.count, compare_spans}));
  for (size_t first = 0, end = 0; first < count; first = end) {
    while (end < count && spans[end].low == spans[first].low && spans[end].high == spans[first].high) end++;
    match(network, spans + first, end - first);
    GX_TRY(gx_network_poll(network));
  }
  return gx_cache_has_failed(network->cache) ? GEOX_ERROR_MEMORY : GEOX_OK;
}

geox_status gx_find_twins(geox_network *network) {
  network->twins = calloc(network->cuts.count + 1, sizeof *network->twins);
  span *spans = calloc(network->cuts.count + 1, sizeof *spans);
  const geox_status status = network->twins && spans ? match_all(network, spans) : GEOX_ERROR_MEMORY;
  free(spans);
  return status;
}
