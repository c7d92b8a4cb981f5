/* The polygons in which tracks that never move are standing. */
#include "base/error.h"
#include "crossings/queries/inside/areas.h"
#include "crossings/queries/section_search.h"
#include "crossings/store/tracks.h"

typedef struct {
  gx_section_search sections;
  gx_areas areas;
  GX_ARRAY(int64_t) holders; /* the features that hold the track in hand */
  const geox_tracks *tracks;
  geox_stay_visitor visit;
} standing_search;

static bool note_holder(uint32_t area, void *user) {
  standing_search *work = user;
  return GX_PUSH(work->holders, work->areas.features.at[area]);
}

static int by_feature(const void *left, const void *right) {
  return GX_ORDER(*(const int64_t *)left, *(const int64_t *)right);
}

static geox_status report_stays(standing_search *work, uint32_t index) {
  const gx_track *track = &work->tracks->tracks.at[index];
  const geox_region *region = work->sections.region;
  if (track->line != GX_NO_LINE || (region && !gx_region_holds(region, track->place))) return GEOX_OK;
  work->holders.count = 0;
  if (!gx_areas_holding(&work->areas, work->sections.cache, track->place, note_holder, work)) return GEOX_ERROR_MEMORY;
  if (gx_is_interrupted(&work->sections.interrupt)) return GEOX_STOPPED;
  GX_SORT(work->holders, by_feature);
  const double *times = work->tracks->times.at + track->first;
  geox_stay stay = {.row = {.point = track->place, .a = gx_standing_position(track)},
                    .from = {index, 0, 0, times[0]},
                    .to = {index, track->count - 1, 0, times[track->count - 1]}};
  gx_set_values_at(work->tracks, &stay.from, &stay.row.a);
  for (size_t i = 0; i < work->holders.count; i++) {
    stay.feature = work->holders.at[i];
    if (!work->visit(&stay, work->sections.user)) return GEOX_STOPPED;
  }
  return GEOX_OK;
}

static geox_status search_all(standing_search *work, const geox_search *search) {
  gx_cache_heed(work->sections.cache, &work->sections.interrupt);
  GX_TRY(gx_areas_build(&work->areas, work->sections.cache, search->b));
  for (uint32_t i = 0; i < work->tracks->tracks.count; i++) GX_TRY(report_stays(work, i));
  return GEOX_OK;
}

static bool take_no_section(const geox_section *section, void *user) {
  (void)section;
  (void)user;
  return true;
}

geox_status geox_search_standing_inside(geox_search *search, const geox_tracks *tracks,
                                        const geox_search_options *options, geox_stay_visitor visit, void *user,
                                        geox_error *error) {
  if (!search || !search->other || !tracks || !visit) return GX_NULL_ARGUMENT(error);
  if (tracks->lines != search->lines)
    return GX_FAIL(error, GEOX_ERROR_ARGUMENT, "the search is not of these tracks' lines");
  if (tracks->tracks.count == tracks->track_of_line.count) return GEOX_OK;
  standing_search work = {.sections = {.visit = take_no_section, .user = user}, .tracks = tracks, .visit = visit};
  geox_status status = gx_section_search_open(&work.sections, search, options, GEOX_ALL_KINDS, error);
  if (status == GEOX_OK) status = search_all(&work, search);
  gx_areas_free(&work.areas);
  free(work.holders.at);
  return gx_section_search_close(&work.sections, status, error);
}
