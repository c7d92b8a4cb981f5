#include "crossings/network/searches.h"

#include "crossings/network/cuts.h"
#include "crossings/network/stations.h"
#include "crossings/queries/contacts.h"
#include "crossings/scan/pipeline.h"

int gx_list_pairings(geox_network *network, gx_pairing pairings[GX_MAX_PAIRINGS]) {
  const gx_holder *holders[4];
  int held = 0, count = 0;
  for (int set = 0; set < network->set_count; set++) {
    if (!network->is_all_drafted) holders[held++] = &network->sources[set];
    if (network->drafts[set].strand_of_line.count) holders[held++] = &network->drafts[set];
  }
  for (int a = 0; a < held; a++)
    for (int b = a; b < held; b++)
      if (gx_are_paired(network, holders[a]->set, holders[b]->set))
        pairings[count++] = (gx_pairing){network, holders[a], holders[b]};
  return count;
}

uint32_t gx_strand_in(const geox_network *network, const gx_holder *holder, uint32_t line) {
  if (holder->strand_of_line.count) return holder->strand_of_line.at[line];
  const uint32_t strand = network->first_strand[holder->set] + line;
  return network->strands.at[strand].is_drafted ? GX_NONE : strand;
}

/* The caller's filter sees rows on the caller's lines. */
static bool keep_row(const geox_row *row, void *user) {
  const gx_pairing *pairing = user;
  const geox_network *network = pairing->network;
  const geox_self self = network->options.self;
  if (self != GEOX_SELF_INCLUDE && (row->a.feature == row->b.feature) != (self == GEOX_SELF_ONLY)) return false;
  if (!network->options.keep) return true;
  geox_row restated = *row;
  gx_restate_position(network, gx_strand_in(network, pairing->a, row->a.line), &restated.a);
  gx_restate_position(network, gx_strand_in(network, pairing->b, row->b.line), &restated.b);
  return network->options.keep(&restated, network->user);
}

geox_search_options gx_pairing_options(const gx_pairing *pairing) {
  geox_search_options options = pairing->network->options;
  options.keep = options.keep || options.self != GEOX_SELF_INCLUDE ? keep_row : NULL;
  options.self = GEOX_SELF_INCLUDE;
  options.progress = NULL;
  return options;
}

/* How many searches a repair needs is not known beforehand, so each takes half of what is left. */
bool gx_relay_progress(double fraction_done, void *user) {
  geox_network *network = user;
  return gx_report_progress(&network->interrupt,
                            network->fraction_done + (1 - network->fraction_done) * fraction_done / 2);
}

typedef struct {
  gx_pairing pairing;
  geox_row_visitor keep;
  gx_strand_row_visitor visit;
  void *context;
  geox_status status;
} relay;

static bool relay_progress(double fraction_done, void *user) {
  return gx_relay_progress(fraction_done, ((relay *)user)->pairing.network);
}

static bool relay_row(const geox_row *row, void *user) {
  relay *to = user;
  const gx_pairing *pairing = &to->pairing;
  const gx_strand_row found = {row, gx_strand_in(pairing->network, pairing->a, row->a.line),
                               gx_strand_in(pairing->network, pairing->b, row->b.line), pairing};
  if (found.strand_a == GX_NONE || found.strand_b == GX_NONE || (to->keep && !to->keep(row, &to->pairing))) return true;
  return (to->status = to->visit(&found, to->context)) == GEOX_OK;
}

geox_status gx_search_pairing(const gx_pairing *pairing, const gx_handler *handler, const geox_search_options *options,
                              gx_strand_row_visitor visit, void *context) {
  relay to = {*pairing, options->keep, visit, context, GEOX_OK};
  geox_search search = gx_search_of(pairing->a->lines, pairing->a == pairing->b ? NULL : pairing->b->lines);
  geox_search_options relayed = *options;
  relayed.keep = NULL;
  relayed.progress = relay_progress;
  geox_status status = GEOX_OK;
  if (handler) {
    gx_interrupt interrupt;
    gx_interrupt_init(&interrupt, relay_progress, &to);
    gx_query query;
    status = gx_query_open(&query, &search, handler, &relayed, &interrupt);
    if (status == GEOX_OK) status = gx_run_pipeline(&query, relay_row, &to);
  } else {
    status = geox_search_crossings(&search, &relayed, relay_row, &to, NULL);
  }
  gx_search_release(&search);
  pairing->network->fraction_done += (1 - pairing->network->fraction_done) / 2;
  return to.status != GEOX_OK ? to.status : status;
}

typedef struct {
  bool drafts_only, extensions_only;
  bool has_snaps;
} cutting;

static gx_station station_at(const geox_network *network, uint32_t strand, uint32_t vertex) {
  const geox_lines *lines = gx_holder_of(network, strand)->lines;
  return gx_station_of_point(network, strand, gx_last_point_of(lines, gx_strand_line(network, strand), vertex));
}

static bool is_at_given_vertex(const geox_network *network, const gx_graph_cut *cut) {
  return cut->along == 0 && station_at(network, cut->strand, cut->vertex).is_vertex;
}

static bool is_on_extension(const geox_network *network, const gx_graph_cut *cut) {
  if (!network->strands.at[cut->strand].is_drafted) return false;
  const uint32_t last = gx_strand_line(network, cut->strand)->edges;
  for (uint32_t vertex = cut->vertex - (cut->vertex && cut->along == 0); vertex <= cut->vertex + 1 && vertex <= last;
       vertex++)
    if (station_at(network, cut->strand, vertex).is_extension) return true;
  return false;
}

static void note_end(gx_strand *strand, const geox_position *at, bool has_gap) {
  if (at->vertex == 2 || at->distance == 0) (has_gap ? strand->has_snap : strand->is_joined)[at->vertex == 2] = true;
}

static geox_status cut_at_row(const gx_strand_row *found, void *context) {
  cutting *work = context;
  geox_network *network = found->pairing->network;
  const geox_row *row = found->row;
  const gx_graph_cut cuts[] = {gx_cut_at(network, found->strand_a, &row->a),
                               gx_cut_at(network, found->strand_b, &row->b)};
  const geox_noded noded = network->options.noded;
  if (noded != GEOX_NODED_EITHER &&
      (is_at_given_vertex(network, &cuts[0]) && is_at_given_vertex(network, &cuts[1])) != (noded == GEOX_NODED_YES))
    return GEOX_OK;
  if (work->extensions_only && !is_on_extension(network, &cuts[0]) && !is_on_extension(network, &cuts[1]))
    return GEOX_OK;
  if (network->visit && !network->visit(row, network->user)) return GEOX_STOPPED;
  const bool has_gap = row->gap > 0 && !network->is_arrangement;
  note_end(&network->strands.at[found->strand_a], &row->a, has_gap);
  note_end(&network->strands.at[found->strand_b], &row->b, has_gap);
  work->has_snaps |= has_gap;
  if (has_gap) return GEOX_OK;
  uint32_t node = 0;
  return gx_add_cuts(network, cuts, 2, row->point, row->a.vertex || row->b.vertex ? 1 : sin(row->angle * GX_DEGREE),
                     &node);
}

static geox_status cut_pairings(geox_network *network, double snap, cutting *work) {
  gx_pairing pairings[GX_MAX_PAIRINGS];
  const int count = gx_list_pairings(network, pairings);
  for (const gx_pairing *pairing = pairings; pairing < pairings + count; pairing++) {
    if (work->drafts_only && !pairing->a->stations.count && !pairing->b->stations.count) continue;
    geox_search_options options = gx_pairing_options(pairing);
    options.snap = snap;
    options.noded = GEOX_NODED_EITHER; /* a draft has vertices that the caller's lines lack */
    GX_TRY(
        gx_search_pairing(pairing, network->is_arrangement ? &GX_CONTACTS_HANDLER : NULL, &options, cut_at_row, work));
  }
  return GEOX_OK;
}

geox_status gx_cut_all(geox_network *network, bool notes_snaps) {
  cutting work = {0};
  GX_TRY(gx_reset_cuts(network));
  GX_TRY(cut_pairings(network, notes_snaps ? network->options.snap : 0, &work));
  network->visit = NULL;
  /* Snaps have stood in place of the crossings of overshoots, which the noder needs. */
  if (work.has_snaps) {
    GX_TRY(gx_reset_cuts(network));
    GX_TRY(cut_pairings(network, 0, &work));
  }
  return gx_settle_cuts(network);
}

geox_status gx_cut_extensions(geox_network *network) {
  GX_TRY(cut_pairings(network, 0, &(cutting){.drafts_only = true, .extensions_only = true}));
  return gx_settle_cuts(network);
}

geox_status gx_cut_drafts(geox_network *network) {
  GX_TRY(cut_pairings(network, 0, &(cutting){.drafts_only = true}));
  return gx_settle_cuts(network);
}
