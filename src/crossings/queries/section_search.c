#include "crossings/queries/section_search.h"

#include "base/error.h"
#include "crossings/queries/meetings.h"
#include "crossings/queries/options.h"
#include "crossings/scan/worker.h"

geox_status gx_section_search_open(gx_section_search *sections, geox_search *search, const geox_search_options *options,
                                   unsigned kinds, geox_error *error) {
  if (!search || !search->lines || !sections->visit)
    return GX_FAIL(error, GEOX_ERROR_ARGUMENT, "a required argument is null");
  const geox_search_options asked = options ? *options : (geox_search_options){0};
  geox_search_options own;
  geox_search_options_init(&own);
  own.kinds = kinds;
  own.snap = 0;
  own.self = asked.self;
  own.threads = asked.threads;
  GX_TRY(gx_check_options(search, &own, error));
  sections->region = asked.region;
  gx_interrupt_init(&sections->interrupt, asked.progress, sections->user);
  GX_TRY(gx_query_open(&sections->query, search, &GX_MEETINGS_HANDLER, &own, &sections->interrupt));
  return (sections->cache = gx_query_cache(&sections->query)) ? GEOX_OK : GEOX_ERROR_MEMORY;
}

geox_status gx_section_search_close(gx_section_search *sections, geox_status status, geox_error *error) {
  gx_cache_destroy(sections->cache);
  return gx_explain(status, error);
}

bool gx_section_starts_in(const geox_section *section, const geox_region *region) {
  return !region || gx_region_holds(region, section->from.point);
}

bool gx_section_search_report(gx_section_search *sections, const geox_section *section) {
  if (gx_is_interrupted(&sections->interrupt)) return false;
  return !gx_section_starts_in(section, sections->region) || sections->visit(section, sections->user);
}
