/* One question put to a search. The scan finds the pairs of edges that may be within reach of each other, and the
 * question's handler turns them into rows. */
#ifndef GX_QUERY_H
#define GX_QUERY_H

#include "crossings/scan/search.h"
#include "crossings/space/region.h"

typedef struct gx_worker gx_worker;

/* What one thread scans before its rows are put in order. */
typedef enum {
  GX_BY_BLOCK, /* each row is settled on the edge block of A that it lies on */
  GX_BY_LINE   /* a row may depend on all of its line of A */
} gx_work_unit;

/* Its functions run on the search's threads. They add rows to the worker, and keep their own state in it. */
typedef struct {
  gx_work_unit unit;
  /* Metres within which it needs every pair of edges, where that is more than the snap. May be NULL. */
  double (*reach)(const geox_search_options *options);

  size_t state_size;                 /* of each worker's state, which starts zeroed */
  void (*start)(gx_worker *worker);  /* may be NULL */
  void (*finish)(gx_worker *worker); /* frees what the state holds; may be NULL */

  /* Each pair once. With one set, a comes before b, and consecutive edges come only if they may fold back. */
  void (*edges)(gx_worker *worker, const gx_edge *a, const gx_edge *b);
  /* In place of `edges`, for a pair that shares a vertex and parts at once. If NULL, such pairs go to `edges` too. */
  void (*shared_vertex)(gx_worker *worker, const gx_meeting *at);
  /* With one set: the line may fold back on itself at the start of this edge. May be NULL. */
  void (*fold)(gx_worker *worker, gx_edge_id leaving);
  /* After the last pair of a unit of work, which starts at this edge. May be NULL. */
  void (*end_unit)(gx_worker *worker, gx_edge_id first);
} gx_handler;

/* Shared by the threads, which only read it. It must not move. */
typedef struct {
  const geox_search *search;
  const gx_handler *handler;
  geox_search_options options; /* with the number of threads settled */
  gx_wedge wedge;              /* of the options' region, if there is one and bounds are not flat */
  gx_interrupt *interrupt;
} gx_query;

/* Prepares the search, for options that have been checked. Their callbacks are not used. Returns GEOX_OK, GEOX_STOPPED
 * or GEOX_ERROR_MEMORY. */
geox_status gx_query_open(gx_query *query, geox_search *search, const gx_handler *handler,
                          const geox_search_options *options, gx_interrupt *interrupt);

/* Returns the status, and gives GEOX_STOPPED and GEOX_ERROR_MEMORY their messages. */
geox_status gx_explain(geox_status status, geox_error *error);

#endif
