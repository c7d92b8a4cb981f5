#include "crossings/queries/section_search.h"

#include "base/error.h"

static bool on_progress(double fraction_done, void *user) {
  const gx_section_search *section_search = user;
  return !section_search->asked.progress || section_search->asked.progress(fraction_done, section_search->user);
}

geox_status gx_section_search_open(gx_section_search *section_search, const geox_lines *lines, const geox_lines *other,
                                   const geox_search_options *options, unsigned kinds, geox_error *error) {
  if (!lines || !section_search->visit) return GX_FAIL(error, GEOX_ERROR_ARGUMENT, "a required argument is null");
  if (options) section_search->asked = *options;
  geox_search_options own;
  geox_search_options_init(&own);
  own.kinds = kinds;
  own.snap = 0;
  own.self = section_search->asked.self;
  own.threads = section_search->asked.threads;
  own.progress = on_progress;
  GX_TRY(gx_search_open(&section_search->search, lines, other, &own, GX_BEST_INSTRUCTIONS, error));
  return (section_search->worker = gx_worker_create(&section_search->search)) ? GEOX_OK : GEOX_ERROR_MEMORY;
}

geox_status gx_section_search_close(gx_section_search *section_search, geox_status status, geox_error *error) {
  gx_worker_destroy(section_search->worker);
  return gx_search_close(&section_search->search, status, error);
}

bool gx_section_search_report(const gx_section_search *section_search, const geox_section *section) {
  const geox_region *region = section_search->asked.region;
  return (region && !gx_region_holds(region, section->from.point)) ||
         section_search->visit(section, section_search->user);
}
