/* The nodes and pieces that some outputs need. It gives no rows, and searches the lines for itself. */
#include "ogr/questions/question.h"

static bool is_asked(const gx_settings *settings) { return settings->needs & GX_NEEDS_NETWORK; }

/* A line shorter than the tolerance has no times, and so is never in time. */
static bool is_kept_in_time(const geox_row *row, void *user) {
  gx_run *run = user;
  const geox_row_visitor keep = gx_row_filter(&run->settings);
  geox_moment a, b;
  return geox_tracks_nearest_moments(run->a->tracks, gx_other_tracks(run), row, &a, &b) &&
         fabs(a.time - b.time) <= run->settings.max_dt && (!keep || keep(row, run));
}

static void warn_of_lost_lines(gx_run *run) {
  const geox_network_summary *summary = geox_network_summarize(run->network);
  if (!summary->lines_lost) return;
  const gx_input *input = &run->inputs.at[summary->lost_set];
  gx_warn(&run->context, GX_WARN_LOST_LINES,
          "%s: %" PRIu64 " %s no piece, being no longer than twice the tolerance (the first is of feature %" PRId64 ")",
          input->layer.name, summary->lines_lost, summary->lines_lost == 1 ? "line gives" : "lines give",
          input->attributes.fids.at[summary->lost_feature]);
}

geox_status gx_build_network(gx_run *run, geox_row_visitor visit) {
  if (!(run->settings.needs & GX_NEEDS_SEARCH)) gx_run_end_search(run);
  geox_search_options search = gx_run_search_options(run);
  search.keep = run->settings.max_dt > 0 ? is_kept_in_time : gx_row_filter(&run->settings);
  search.region = NULL;
  geox_network_options options = {.search = &search, .user = run, .visit = visit, .free_ends = run->settings.free_ends};
  const gx_input *points = gx_point_input(run);
  if (points) options.points[points == run->b] = points->points;
  geox_error error;
  GX_TRY(gx_run_outcome(run, geox_network_create(run->a->lines, gx_other_lines(run), &options, &run->network, &error),
                        &error));
  warn_of_lost_lines(run);
  return GEOX_OK;
}

static geox_status answer(gx_run *run) { return run->network ? GEOX_OK : gx_build_network(run, NULL); }

const gx_question GX_NETWORK = {.is_asked = is_asked, .answer = answer};
