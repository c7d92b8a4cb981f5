#include "crossings/sections/quest.h"

#include "base/error.h"

static bool on_progress(double fraction_done, void *user) {
  const gx_quest *quest = user;
  return !quest->asked.progress || quest->asked.progress(fraction_done, quest->user);
}

geox_status gx_quest_open(gx_quest *quest, const geox_lines *lines, const geox_lines *other,
                          const geox_search_options *options, unsigned kinds, geox_error *error) {
  if (!lines || !quest->visit) return GX_FAIL(error, GEOX_ERROR_ARGUMENT, "a required argument is null");
  if (options) quest->asked = *options;
  geox_search_options own;
  geox_search_options_init(&own);
  own.kinds = kinds;
  own.snap = 0;
  own.self = quest->asked.self;
  own.threads = quest->asked.threads;
  own.progress = on_progress;
  GX_TRY(gx_search_open(&quest->search, lines, other, &own, GX_BEST_INSTRUCTIONS, error));
  return (quest->worker = gx_worker_create(&quest->search)) ? GEOX_OK : GEOX_ERROR_MEMORY;
}

geox_status gx_quest_close(gx_quest *quest, geox_status status, geox_error *error) {
  gx_worker_destroy(quest->worker);
  return gx_search_close(&quest->search, status, error);
}

bool gx_quest_report(const gx_quest *quest, const geox_section *section) {
  const geox_region *region = quest->asked.region;
  return (region && !gx_region_holds(region, section->from.point)) || quest->visit(section, quest->user);
}
