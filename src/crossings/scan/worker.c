#include "crossings/scan/worker.h"

/* Curves for all threads together, at 830 bytes each; pages are touched only as slots are used. */
enum { TOTAL_CURVE_SLOTS = 1 << 17, MIN_CURVE_SLOTS = 1 << 10 };

gx_cache *gx_query_cache(const gx_query *query) {
  const geox_search *search = query->search;
  const size_t edges = geox_lines_edge_count(search->a->lines) + geox_lines_edge_count(search->b->lines);
  size_t slots = 2;
  while (slots < 2 * edges &&
         (slots < MIN_CURVE_SLOTS || 2 * slots * (size_t)query->options.threads <= TOTAL_CURVE_SLOTS))
    slots *= 2;
  return gx_cache_create(slots);
}

gx_worker *gx_worker_create(const gx_query *query) {
  const geox_search *search = query->search;
  gx_worker *worker = calloc(1, sizeof *worker);
  gx_cache *cache = gx_query_cache(query);
  void *state = calloc(1, query->handler->state_size + 1);
  if (!worker || !cache || !state) {
    free(worker);
    gx_cache_destroy(cache);
    free(state);
    return NULL;
  }
  worker->query = query;
  worker->search = search;
  worker->cache = cache;
  worker->state = state;
  worker->output = (gx_row_buffer){.cache = cache, .options = &query->options};
  gx_cache_heed(cache, query->interrupt);
  gx_cache_expect_edges(cache, geox_lines_edge_count(search->lines) + geox_lines_edge_count(search->other));
  if (query->handler->start) query->handler->start(worker);
  return worker;
}

void gx_worker_destroy(gx_worker *worker) {
  if (!worker) return;
  if (worker->query->handler->finish) worker->query->handler->finish(worker);
  free(worker->state);
  gx_cache_destroy(worker->cache);
  gx_row_buffer_free(&worker->output);
  free(worker->slab_items.at);
  free(worker->candidates.at);
  free(worker->found_blocks.at);
  free(worker);
}
