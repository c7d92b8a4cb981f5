#include "crossings/scan/query.h"

#include "base/error.h"

geox_status gx_query_open(gx_query *query, geox_search *search, const gx_handler *handler,
                          const geox_search_options *options, gx_interrupt *interrupt) {
  *query = (gx_query){.search = search, .handler = handler, .options = *options, .interrupt = interrupt};
  query->options.threads = gx_thread_count(options->threads);
  const gx_thread_team team = {query->options.threads, interrupt};
  GX_TRY(gx_search_prepare(search, options->snap, handler->horizon ? handler->horizon(options) : 0, team));
  if (search->finder && !search->finder->prepare(search->finder->context, search, team))
    return gx_is_interrupted(interrupt) ? GEOX_STOPPED : GEOX_ERROR_MEMORY;
  if (options->region && !search->space.is_flat) query->wedge = gx_wedge_of(&search->space, options->region);
  return GEOX_OK;
}

geox_status gx_explain(geox_status status, geox_error *error) {
  if (status == GEOX_STOPPED) return GX_CALLER_STOPPED(error);
  return status == GEOX_ERROR_MEMORY ? GX_NO_MEMORY(error) : status;
}
