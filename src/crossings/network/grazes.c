#include "crossings/network/grazes.h"

#include "crossings/network/cuts.h"
#include "crossings/network/drafts.h"
#include "crossings/network/searches.h"

/* A new vertex bends its edge by a rounding, which may move a grazing crossing with yet another line. That is rare, and
 * each round leaves far fewer. */
enum { MAX_ROUNDS = 4 };

/* A line within the tolerance of such a node makes half their angle or more with one of its lines, and so meets that
 * one within 2 tolerances over the sine. This leaves a margin. */
static bool has_cut_beside(const geox_network *network, const gx_graph_cut *cut) {
  const double sine = network->draft_nodes.at[cut->node].sine;
  const double apart = gx_min(cut[1].distance - cut->distance, cut->distance - cut[-1].distance);
  return sine < 1 / GX_MAX_GRAZE && apart * sine <= 8 * network->space.tolerance;
}

static bool mark_strands(const geox_network *network, bool *is_edited) {
  bool any = false;
  for (const gx_graph_cut *cut = network->cuts.at; cut < network->cuts.at + network->cuts.count; cut++)
    if (cut->along > 0 && has_cut_beside(network, cut)) any = is_edited[cut->strand] = true;
  return any;
}

geox_status gx_cut_beside_grazes(geox_network *network) {
  bool *is_edited = calloc(network->strands.count + 1, sizeof *is_edited);
  GX_NEED(is_edited);
  geox_status status = GEOX_OK;
  for (int round = 0; status == GEOX_OK && round < MAX_ROUNDS && mark_strands(network, is_edited); round++) {
    status = gx_redraft(network, &(gx_editor){.is_edited = is_edited});
    if (status == GEOX_OK) status = gx_cut_drafts(network);
  }
  free(is_edited);
  return status;
}
