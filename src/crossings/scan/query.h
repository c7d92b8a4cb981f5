/* One question put to a search. The scan finds the pairs of edges that may be within reach of each other, and the
 * question's handler turns them into rows. */
#ifndef GX_QUERY_H
#define GX_QUERY_H

#include "crossings/scan/search.h"
#include "crossings/space/region.h"

typedef struct gx_query gx_query;
typedef struct gx_worker gx_worker;

/* From `start` on, its functions run on the search's threads. They add rows to the worker, and keep their own state in
 * it. */
typedef struct {
  /* Metres out to which it looks in the index itself, beyond the pairs that the scan gives it. May be NULL. */
  double (*horizon)(const geox_search_options *options);
  /* Work before the scan, on the calling thread, whose result all workers then read. Returns GEOX_OK, GEOX_STOPPED or
   * GEOX_ERROR_MEMORY, and `release` gets the result in any case. Both may be NULL. */
  geox_status (*prepare)(const gx_query *query, void **shared);
  void (*release)(void *shared);

  /* Where very many lines end at one vertex, it needs only enough of the pairs that meet nowhere else for each line to
   * be in one. */
  bool thins_hubs;

  size_t state_size;                 /* of each worker's state, which starts zeroed */
  void (*start)(gx_worker *worker);  /* may be NULL */
  void (*finish)(gx_worker *worker); /* frees what the state holds; may be NULL */

  /* Each pair once. With one set, a comes before b, and consecutive edges come only if they may fold back. */
  void (*edges)(gx_worker *worker, const gx_edge *a, const gx_edge *b);
  /* In place of `edges`, for a pair that shares a vertex and parts at once; and for each end of a pair that is one
   * curve. If NULL, such pairs go to `edges` too. */
  void (*shared_vertex)(gx_worker *worker, const gx_meeting *at);
  /* Whether the block that starts at this edge needs no pairs. It still gets `end_unit`. May be NULL. */
  bool (*skips)(gx_worker *worker, gx_edge_id first);
  /* With one set: the line may fold back on itself at the start of this edge. May be NULL. */
  void (*fold)(gx_worker *worker, gx_edge_id leaving);
  /* After the last pair of the block of A that starts at this edge. May be NULL. */
  void (*end_unit)(gx_worker *worker, gx_edge_id first);
} gx_handler;

/* Shared by the threads, which only read it. */
struct gx_query {
  const geox_search *search;
  const gx_handler *handler;
  geox_search_options options; /* with the number of threads settled */
  gx_wedge wedge;              /* of the options' region, if there is one and bounds are not flat */
  gx_interrupt *interrupt;
  void *shared; /* what the handler has prepared */
};

/* Whether the option `self` lets these edges' lines meet. */
static inline bool gx_self_allows(const gx_query *query, gx_edge_id a, gx_edge_id b) {
  const geox_self self = query->options.self;
  return self == GEOX_SELF_INCLUDE || (a.line->feature == b.line->feature) == (self == GEOX_SELF_ONLY);
}

/* Prepares the search, for options that have been checked. Their callbacks are not used. Returns GEOX_OK, GEOX_STOPPED
 * or GEOX_ERROR_MEMORY. */
geox_status gx_query_open(gx_query *query, geox_search *search, const gx_handler *handler,
                          const geox_search_options *options, gx_interrupt *interrupt);

/* Returns the status, and gives GEOX_STOPPED and GEOX_ERROR_MEMORY their messages. */
geox_status gx_explain(geox_status status, geox_error *error);

#endif
