/* The rows of tracks whose times are near each other, found through an index of their blocks in space and time. */
#include "base/error.h"
#include "crossings/queries/options.h"
#include "crossings/rows/row.h"
#include "crossings/store/tracks.h"

/* Part of the time that the tracks span. A longer bound rules out too little to beat the search's own index, which is
 * the better one for long edges. */
static const double MAX_PRUNING_BOUND = 0.25;

typedef struct {
  const geox_tracks *a, *b;
  double max_dt;
  const geox_search *search;
  gx_time_tree tree; /* of B's blocks */
  geox_search_options asked;
  geox_row_visitor visit;
  void *user;
} timed_search;

/* It holds the stops at both its ends. The first block of a closed line holds the line's last vertex too. Each side
 * takes half of the bound, and a few roundings of its times. */
static gx_time_box bounds_of(const timed_search *work, const geox_tracks *tracks, const gx_prepared_lines *set,
                             size_t block) {
  const gx_edge_id start = gx_block_start(set, block);
  const gx_track *track = &tracks->tracks.at[tracks->track_of_line.at[set->line_of_block[block]]];
  const double *times = tracks->times.at + track->first;
  const bool wraps = start.line->closed && start.edge == start.line->first;
  const double from = times[gx_stop_at(set->lines, start.line, start.edge).first];
  const double to =
      times[wraps ? track->count - 1 : gx_stop_at(set->lines, start.line, start.edge + gx_block_edges(start)).last];
  const double margin = work->max_dt / 2 + GX_RELATIVE_TOLERANCE * (fabs(from) + fabs(to) + work->max_dt);
  return (gx_time_box){gx_box_tree_get(&set->boxes, block), from - margin, to + margin};
}

static void bound_blocks(void *context, size_t from, size_t to) {
  timed_search *work = context;
  for (size_t i = from; i < to; i++)
    work->tree.items[i] = (gx_time_item){bounds_of(work, work->b, work->search->b, i), (uint32_t)i};
}

static bool index_blocks(void *context, const geox_search *search, gx_thread_team team) {
  enum { BLOCKS_PER_TASK = 4096 };
  timed_search *work = context;
  gx_time_tree_free(&work->tree);
  return gx_time_tree_allocate(&work->tree, search->b->block_count) &&
         gx_parallel_for(team, search->b->block_count, BLOCKS_PER_TASK, bound_blocks, work) &&
         gx_time_tree_finish(&work->tree, team.interrupt);
}

static bool find_blocks(const void *context, size_t block, uint32_t least, gx_ids *found) {
  const timed_search *work = context;
  const gx_time_box bounds = bounds_of(work, work->a, work->search->a, block);
  return gx_time_tree_find(&work->tree, &bounds, least, found);
}

static double seconds_spanned(const geox_tracks *tracks) {
  double first = INFINITY, last = -INFINITY;
  for (size_t i = 0; i < tracks->track_of_line.count; i++) {
    const gx_track *track = &tracks->tracks.at[tracks->track_of_line.at[i]];
    first = gx_min(first, tracks->times.at[track->first]);
    last = gx_max(last, tracks->times.at[track->first + track->count - 1]);
  }
  return last - first;
}

/* Gives the row the Z and M of its nearest moments, and returns the seconds between those. A dangle has none. */
static double move_to_nearest_moments(const timed_search *work, geox_row *row) {
  geox_moment a, b;
  if (!geox_tracks_nearest_moments(work->a, work->b, row, &a, &b)) return NAN;
  gx_set_values_at(work->a, &a, &row->a);
  gx_set_values_at(work->b, &b, &row->b);
  return fabs(a.time - b.time);
}

static bool keep_if_in_time(const geox_row *found, void *user) {
  const timed_search *work = user;
  geox_row row = *found;
  return move_to_nearest_moments(work, &row) <= work->max_dt && gx_row_passes(&work->asked, &row) &&
         (!work->asked.keep || work->asked.keep(&row, work->user));
}

static bool pass_on_row(const geox_row *found, void *user) {
  const timed_search *work = user;
  geox_row row = *found;
  move_to_nearest_moments(work, &row);
  return work->visit(&row, work->user);
}

static bool pass_on_progress(double fraction_done, void *user) {
  const timed_search *work = user;
  return work->asked.progress(fraction_done, work->user);
}

static bool are_tracks_of(const geox_tracks *tracks, const geox_lines *lines) {
  return tracks ? tracks->lines == lines && tracks->track_of_line.count == lines->lines.count : !lines;
}

geox_status geox_search_crossings_in_time(geox_search *search, const geox_tracks *tracks, const geox_tracks *other,
                                          double max_dt, const geox_search_options *options, geox_row_visitor visit,
                                          void *user, geox_error *error) {
  if (!search || !tracks || !visit) return GX_NULL_ARGUMENT(error);
  if (!are_tracks_of(tracks, search->lines) || !are_tracks_of(other, search->other))
    return GX_FAIL(error, GEOX_ERROR_ARGUMENT, "the search is not of these tracks' lines");
  if (!(max_dt >= 0)) return GX_FAIL(error, GEOX_ERROR_ARGUMENT, "a bound on a difference in time must be 0 or more");
  timed_search work = {tracks, other ? other : tracks, max_dt, search, .visit = visit, .user = user};
  geox_search_options_init(&work.asked);
  if (options) work.asked = *options;
  GX_TRY(gx_check_options(search, &work.asked, error));
  geox_search_options own = work.asked;
  own.max_dz = own.max_dm = INFINITY;
  own.keep = keep_if_in_time;
  own.progress = own.progress ? pass_on_progress : NULL;
  /* A near miss is the least gap of a whole pass, whatever the times of the rest of it. */
  const bool prunes =
      own.near == 0 && max_dt < MAX_PRUNING_BOUND * gx_max(seconds_spanned(work.a), seconds_spanned(work.b));
  const gx_block_finder finder = {index_blocks, find_blocks, &work};
  search->finder = prunes ? &finder : NULL;
  const geox_status status = geox_search_crossings(search, &own, pass_on_row, &work, error);
  search->finder = NULL;
  gx_time_tree_free(&work.tree);
  return status;
}
