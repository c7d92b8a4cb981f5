/* Searching a network's holders against each other, and cutting strands where they meet. */
#ifndef GX_NETWORK_SEARCHES_H
#define GX_NETWORK_SEARCHES_H

#include "crossings/network/graph.h"
#include "crossings/scan/query.h"

/* Two holders, or one against itself. */
typedef struct {
  geox_network *network;
  const gx_holder *a, *b;
} gx_pairing;

/* The pairings of the holders that are in use. Returns how many. */
enum { GX_MAX_PAIRINGS = 10 };
int gx_list_pairings(geox_network *network, gx_pairing pairings[GX_MAX_PAIRINGS]);

/* GX_NONE if the strand has left that holder. */
uint32_t gx_strand_in(const geox_network *network, const gx_holder *holder, uint32_t line);

/* The network's options for a pairing. Their keep takes the pairing as its user. */
geox_search_options gx_pairing_options(const gx_pairing *pairing);

typedef struct {
  const geox_row *row;
  uint32_t strand_a, strand_b;
  const gx_pairing *pairing;
} gx_strand_row;

typedef geox_status (*gx_strand_row_visitor)(const gx_strand_row *found, void *context);

/* handler is NULL for the plain question. */
geox_status gx_search_pairing(const gx_pairing *pairing, const gx_handler *handler, const geox_search_options *options,
                              gx_strand_row_visitor visit, void *context);

/* A search reports its progress to this, which scales it. It takes the network as its user. */
bool gx_relay_progress(double fraction_done, void *user);

/* Starts the cuts afresh, and settles them. With `notes_snaps`, marks the ends that the snap gives rows to. */
geox_status gx_cut_all(geox_network *network, bool notes_snaps);
/* Adds the cuts that extensions make, and settles them. */
geox_status gx_cut_extensions(geox_network *network);

/* The same for all that the drafts meet. */
geox_status gx_cut_drafts(geox_network *network);

#endif
