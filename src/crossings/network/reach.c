#include "crossings/network/reach.h"

#include "crossings/network/cuts.h"
#include "crossings/network/grouping.h"
#include "crossings/network/searches.h"
#include "crossings/queries/ends/end_snaps.h"
#include "crossings/rows/row.h"

static gx_strand *strand_of_end(geox_network *network, const gx_holder *holder, size_t end) {
  return &network->strands.at[gx_strand_in(network, holder, (uint32_t)(end / 2))];
}

static bool may_snap(const geox_network *network, const gx_strand *strand, size_t side) {
  return network->free_ends ? !strand->is_joined[side] : network->is_arrangement || strand->has_snap[side];
}

/* Rows that cut nothing, for their kind or for being noded, still keep an end from being free. */
static geox_status mark_unkept_rows(gx_pairing *pairing, gx_end_snaps *snaps, bool *const flags[2]) {
  const unsigned joining = GX_ENDING_KINDS | GX_OVERLAP_KINDS;
  if ((snaps->options->kinds & joining) == joining && snaps->options->noded != GEOX_NODED_NO) return GEOX_OK;
  geox_search search = gx_search_of(snaps->lines, snaps->other);
  const geox_status status = gx_mark_joined_ends(&search, snaps->options, pairing, snaps->interrupt, flags);
  gx_search_release(&search);
  return status;
}

static geox_status take_snaps(const gx_pairing *pairing, const gx_end_snaps *snaps, gx_links *links) {
  geox_network *network = pairing->network;
  for (const gx_end_snap *snap = snaps->found.at; snap < snaps->found.at + snaps->found.count; snap++) {
    if (!snap->is_kept) continue;
    const geox_position *target = gx_snap_target(snap);
    const uint32_t strand = gx_strand_in(network, snap->is_b ? pairing->b : pairing->a, (uint32_t)(snap->end / 2));
    const uint32_t onto = gx_strand_in(network, snap->is_b ? pairing->a : pairing->b, target->line);
    /* An end within the tolerance of a line is on it, and the weld joins them. */
    if (snap->distance <= network->tolerance) {
      network->strands.at[strand].is_joined[snap->end % 2] = true;
    } else if (network->options.kinds & GEOX_KIND_BIT(snap->row.kind)) {
      const gx_link link = {.strand = strand,
                            .side = snap->end % 2,
                            .onto = gx_cut_at(network, onto, target),
                            .gap = snap->row.gap,
                            .distance = snap->distance};
      GX_NEED(GX_PUSH(*links, link));
    }
  }
  return GEOX_OK;
}

static geox_status search_ends(gx_pairing *pairing, gx_end_snaps *snaps, bool *const is_left_out[2], gx_links *links) {
  geox_network *network = pairing->network;
  if (network->free_ends) GX_TRY(mark_unkept_rows(pairing, snaps, is_left_out));
  bool is_any_wanted = false;
  for (int set = 0; set < 1 + (snaps->other != NULL); set++) {
    const gx_holder *holder = set ? pairing->b : pairing->a;
    for (size_t end = 0; end < 2 * holder->lines->lines.count; end++) {
      gx_strand *strand = strand_of_end(network, holder, end);
      strand->is_joined[end % 2] |= is_left_out[set][end];
      is_left_out[set][end] = holder->lines->lines.at[end / 2].closed || !may_snap(network, strand, end % 2);
      is_any_wanted |= !is_left_out[set][end];
    }
  }
  if (!is_any_wanted) return GEOX_OK;
  GX_TRY(gx_find_end_snaps(snaps));
  return take_snaps(pairing, snaps, links);
}

static geox_status search_pairing(gx_pairing *pairing, gx_links *links) {
  const size_t ends_of_a = 2 * pairing->a->lines->lines.count;
  bool *flags = calloc(ends_of_a + 2 * pairing->b->lines->lines.count + 1, sizeof *flags);
  GX_NEED(flags);
  const geox_search_options options = gx_pairing_options(pairing);
  gx_interrupt interrupt;
  gx_interrupt_init(&interrupt, gx_relay_progress, pairing->network);
  gx_end_snaps snaps = {.lines = pairing->a->lines,
                        .other = pairing->a == pairing->b ? NULL : pairing->b->lines,
                        .options = &options,
                        .user = pairing,
                        .interrupt = &interrupt,
                        .is_left_out = {flags, flags + ends_of_a},
                        .nearest_only = pairing->network->free_ends};
  const geox_status status = search_ends(pairing, &snaps, (bool *[]){flags, flags + ends_of_a}, links);
  gx_end_snaps_free(&snaps);
  free(flags);
  pairing->network->fraction_done += (1 - pairing->network->fraction_done) / 2;
  return status;
}

static int compare_links(const void *left, const void *right) {
  const gx_link *a = left, *b = right;
  if (a->side != b->side) return GX_ORDER(a->side, b->side);
  return a->distance != b->distance ? GX_ORDER(a->distance, b->distance) : GX_ORDER(a->onto.strand, b->onto.strand);
}

geox_status gx_find_links(geox_network *network, gx_links *links) {
  gx_pairing pairings[GX_MAX_PAIRINGS];
  const int count = gx_list_pairings(network, pairings);
  for (int i = 0; i < count; i++) GX_TRY(search_pairing(&pairings[i], links));
  if (!links->count) return GEOX_OK;
  return gx_group(network, &(gx_grouping){links->at, links->count, sizeof *links->at, offsetof(gx_link, strand),
                                          network->strands.count, compare_links});
}
