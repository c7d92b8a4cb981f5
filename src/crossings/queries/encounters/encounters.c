/* The search for encounters. In each round, threads take A's tracks in turn and follow each through time, until they
 * hold enough spells. The calling thread then hands those over in order, so memory grows only with one track's rows. */
#include "base/error.h"
#include "crossings/queries/encounters/approach.h"
#include "crossings/queries/encounters/describe.h"
#include "crossings/scan/query.h"

/* A round ends once it has this many spells or stages: some megabytes, or a few tenths of a second. */
enum { ROUND_SPELLS = 16384, ROUND_STAGES = 32768 };
enum { CACHED_CURVES = 256, ROWS_PER_POLL = 64 };
/* In radii. Up to here a chord bounds its arc closely. */
static const double MAX_DISTANCE = 0.1;
static const double MAX_PLANE_DISTANCE = 1e12;

typedef struct {
  gx_lookout lookout;
  gx_ids neighbours;
  size_t delivered; /* of this round's spells */
} follower;

typedef struct {
  geox_encounter_options options;
  gx_interrupt interrupt;
  gx_thread_team team;
  gx_space space;
  gx_timetable tables[2];
  const gx_timetable *a, *b; /* the same, with one set */
  follower *followers;       /* one for each thread */
  atomic_size_t next_track, round_spells, round_stages;
  atomic_bool out_of_memory;
} encounter_search;

void geox_encounter_options_init(geox_encounter_options *options) {
  if (options) *options = (geox_encounter_options){.max_dz = INFINITY};
}

static bool has_timeless_points(const geox_tracks *set) {
  for (size_t i = 0; i < set->tracks.count; i++)
    if (gx_stands_for_ever(set, &set->tracks.at[i])) return true;
  return false;
}

static geox_status check(const geox_tracks *a, const geox_tracks *b, const geox_encounter_options *options,
                         geox_error *error) {
  const geox_ellipsoid *ellipsoid = &a->lines->ellipsoid;
  if (b->lines->ellipsoid.a != ellipsoid->a || b->lines->ellipsoid.f != ellipsoid->f)
    return GX_FAIL(error, GEOX_ERROR_ARGUMENT, "the two sets of tracks are on different ellipsoids");
  if (a->track_of_line.count != a->lines->lines.count || b->track_of_line.count != b->lines->lines.count)
    return GX_FAIL(error, GEOX_ERROR_ARGUMENT, "the lines were changed other than through their tracks");
  if (has_timeless_points(a) && has_timeless_points(b))
    return GX_FAIL(error, GEOX_ERROR_ARGUMENT, "points without times can meet only another set, which has times");
  const bool is_plane = a->lines->chart == GX_PLANE;
  const double farthest = is_plane ? MAX_PLANE_DISTANCE : MAX_DISTANCE * ellipsoid->a;
  if (!(options->distance > 0 && options->distance <= farthest))
    return GX_FAIL(error, GEOX_ERROR_ARGUMENT, "the distance for encounters must be over 0 and at most %.6g %s",
                   farthest, is_plane ? "units" : "m, 1/10 of the radius");
  if (!(options->max_dz >= 0 && options->min_seconds >= 0))
    return GX_FAIL(error, GEOX_ERROR_ARGUMENT, "a bound on a difference in Z or on a duration must be 0 or more");
  if (options->threads < 0 || options->threads > GEOX_MAX_THREADS)
    return GX_FAIL(error, GEOX_ERROR_ARGUMENT, "threads must be from 0 to %d", GEOX_MAX_THREADS);
  const geox_region *region = options->region;
  if (region && !(region->south <= region->north && region->west <= region->east))
    return GX_FAIL(error, GEOX_ERROR_ARGUMENT, "a region needs south <= north and west <= east");
  return GEOX_OK;
}

static double extent_of(const geox_lines *lines) {
  return gx_max(gx_max(-lines->low.lat, lines->high.lat), gx_max(-lines->low.lon, lines->high.lon));
}

static bool prepare(encounter_search *search, const geox_tracks *tracks, const geox_tracks *other) {
  const geox_tracks *partners = other ? other : tracks;
  const double limit = search->options.distance + GX_GAP_TIE;
  search->space = gx_space_of_lines(tracks->lines, 0, 0);
  if (search->space.is_plane)
    search->space.units_per_metre =
        0x1p30 / (gx_max(gx_max(extent_of(tracks->lines), extent_of(partners->lines)), 0) + limit);
  search->a = &search->tables[0];
  search->b = &search->tables[other != NULL];
  if (!gx_timetable_build(&search->tables[0], tracks, &search->space, limit / 2, search->team) ||
      (other && !gx_timetable_build(&search->tables[1], other, &search->space, limit / 2, search->team)) ||
      !gx_timetable_index(&search->tables[other != NULL], search->team) ||
      !(search->followers = calloc((size_t)search->team.count, sizeof *search->followers)))
    return false;
  for (int i = 0; i < search->team.count; i++) {
    gx_lookout *lookout = &search->followers[i].lookout;
    *lookout = (gx_lookout){&search->space,
                            limit,
                            search->options.max_dz,
                            gx_cache_create(CACHED_CURVES),
                            {.latest = calloc(partners->tracks.count + 1, sizeof *lookout->spells.latest)}};
    if (!lookout->cache || !lookout->spells.latest) return false;
    gx_cache_heed(lookout->cache, &search->interrupt);
  }
  return true;
}

static void release(encounter_search *search) {
  for (int i = 0; search->followers && i < search->team.count; i++) {
    follower *own = &search->followers[i];
    gx_cache_destroy(own->lookout.cache);
    free(own->lookout.spells.all.at);
    free(own->lookout.spells.latest);
    free(own->neighbours.at);
  }
  free(search->followers);
  gx_timetable_free(&search->tables[0]);
  gx_timetable_free(&search->tables[1]);
}

/* False if out of memory or interrupted. With one set, a track meets only later ones. */
static bool find_spells(encounter_search *search, follower *own, uint32_t track) {
  const gx_timetable *a = search->a, *b = search->b;
  const uint32_t end = a->first_stage[track + 1];
  const gx_track *tracks = a->set->tracks.at;
  const size_t first_spell = own->lookout.spells.all.count;
  own->lookout.spells.track = track;
  for (const gx_stage *stage = a->stages + a->first_stage[track]; stage < a->stages + end; stage++) {
    const gx_time_box bounds = gx_stage_bounds(a, stage);
    if (gx_cache_is_interrupted(own->lookout.cache) ||
        !gx_time_tree_find(&b->tree, &bounds, a == b ? end : 0, &own->neighbours))
      return false;
    for (size_t i = 0; i < own->neighbours.count && !gx_cache_is_interrupted(own->lookout.cache); i++) {
      const gx_stage *near = &b->stages[own->neighbours.at[i]];
      if (a != b || tracks[near->track].feature != tracks[track].feature)
        gx_compare_stages(&own->lookout, a, stage, b, near);
    }
  }
  return gx_spells_finish_track(&own->lookout.spells, first_spell, search->options.min_seconds, &search->interrupt);
}

static void follow_tracks(void *context, size_t thread, size_t next_thread) {
  (void)next_thread;
  encounter_search *search = context;
  follower *own = &search->followers[thread];
  while (search->round_spells < ROUND_SPELLS && search->round_stages < ROUND_STAGES && !search->out_of_memory) {
    const size_t track = search->next_track++, before = own->lookout.spells.all.count;
    if (track >= search->a->set->tracks.count) return;
    if (!find_spells(search, own, (uint32_t)track))
      search->out_of_memory = true; /* or interrupted, which is looked at first */
    search->round_spells += own->lookout.spells.all.count - before;
    search->round_stages += search->a->first_stage[track + 1] - search->a->first_stage[track];
  }
}

/* Its next spell to deliver, or NULL. */
static const gx_spell *next_of(const follower *own) {
  return own->delivered < own->lookout.spells.all.count ? &own->lookout.spells.all.at[own->delivered] : NULL;
}

/* The one that holds the earliest track yet to be delivered, or NULL. */
static follower *next_to_deliver(const encounter_search *search) {
  follower *next = NULL;
  for (follower *own = search->followers; own < search->followers + search->team.count; own++)
    if (next_of(own) && (!next || next_of(own)->track < next_of(next)->track)) next = own;
  return next;
}

static bool deliver(encounter_search *search, geox_encounter_visitor visit, void *user) {
  const geox_region *region = search->options.region;
  for (follower *own; (own = next_to_deliver(search));) {
    for (const uint32_t track = next_of(own)->track; next_of(own) && next_of(own)->track == track; own->delivered++) {
      if (own->delivered % ROWS_PER_POLL == 0 && gx_is_interrupted(&search->interrupt)) return false;
      const geox_encounter found = gx_describe_spell(own->lookout.cache, search->a, search->b, next_of(own));
      if ((!region || gx_region_holds(region, found.row.point)) && !visit(&found, user)) return false;
    }
    if (!next_of(own)) own->delivered = own->lookout.spells.all.count = 0;
  }
  return true;
}

static geox_status run_rounds(encounter_search *search, geox_encounter_visitor visit, void *user) {
  const size_t count = search->a->set->tracks.count;
  while (search->next_track < count) {
    search->round_spells = search->round_stages = 0;
    if (!gx_parallel_for(search->team, (size_t)search->team.count, 1, follow_tracks, search)) return GEOX_STOPPED;
    if (search->out_of_memory) return GEOX_ERROR_MEMORY;
    if (!deliver(search, visit, user) ||
        !gx_report_progress(&search->interrupt, gx_min((double)search->next_track / (double)count, 1)))
      return GEOX_STOPPED;
  }
  return GEOX_OK;
}

geox_status geox_find_encounters(const geox_tracks *tracks, const geox_tracks *other,
                                 const geox_encounter_options *options, geox_encounter_visitor visit, void *user,
                                 geox_error *error) {
  if (!tracks || !options || !visit) return GX_NULL_ARGUMENT(error);
  GX_TRY(check(tracks, other ? other : tracks, options, error));
  encounter_search search = {.options = *options};
  gx_interrupt_init(&search.interrupt, options->progress, user);
  search.team = (gx_thread_team){gx_thread_count(options->threads), &search.interrupt};
  geox_status status = GEOX_ERROR_MEMORY;
  if (prepare(&search, tracks, other))
    status = run_rounds(&search, visit, user);
  else if (search.interrupt.is_stopped)
    status = GEOX_STOPPED;
  release(&search);
  return gx_explain(status, error);
}
