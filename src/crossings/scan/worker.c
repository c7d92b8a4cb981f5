#include "crossings/scan/worker.h"

/* Curves for all threads together, at 830 bytes each; pages are touched only as slots are used. */
enum { TOTAL_CURVE_SLOTS = 1 << 17, MIN_CURVE_SLOTS = 1 << 10 };

gx_worker *gx_worker_create(const gx_search *search) {
  const size_t edges = geox_lines_edge_count(search->a->lines) + geox_lines_edge_count(search->b->lines);
  size_t slots = 2;
  while (slots < 2 * edges &&
         (slots < MIN_CURVE_SLOTS || 2 * slots * (size_t)search->options.threads <= TOTAL_CURVE_SLOTS))
    slots *= 2;
  gx_worker *worker = calloc(1, sizeof *worker);
  if (!worker) return NULL;
  worker->search = search;
  worker->cache = gx_cache_create(slots);
  /* Pages of a cache that holds every edge are all touched anyway. */
  if (worker->cache && slots >= 2 * (gx_is_one_set(search) ? edges / 2 : edges))
    gx_cache_use_large_pages(worker->cache);
  if (worker->cache) return worker;
  free(worker);
  return NULL;
}

void gx_worker_destroy(gx_worker *worker) {
  if (!worker) return;
  gx_cache_destroy(worker->cache);
  free(worker->rows.at);
  free(worker->keys.at);
  free(worker->near.parts.at);
  free(worker->near.meetings.at);
  for (size_t i = 0; i < GX_COUNT(worker->near.departures); i++)
    for (size_t lane = 0; lane < GX_LANES; lane++) free(worker->near.departures[i][lane].ranges.at);
  free(worker->slab_items.at);
  free(worker->candidates.at);
  free(worker);
}
