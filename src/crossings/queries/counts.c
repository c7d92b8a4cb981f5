/* Counting a search's rows. Where no filter needs a row's fields, each thread only tallies its kind. */
#include "base/error.h"
#include "crossings/queries/ends/snapped_rows.h"
#include "crossings/queries/meetings.h"
#include "crossings/queries/options.h"
#include "crossings/scan/pipeline.h"

#include <geox/count.h>

typedef struct {
  _Atomic uint64_t by_kind[GEOX_MAX_KINDS];
} totals;

static void start_tally(gx_worker *worker) { worker->output.only_counts = true; }

static void finish_tally(gx_worker *worker) {
  totals *all = worker->query->shared;
  for (int kind = 0; kind < GEOX_MAX_KINDS; kind++) all->by_kind[kind] += worker->output.counts[kind];
}

static bool can_tally(const geox_search *search, const geox_search_options *options) {
  return !gx_filters_by_fields(options) && options->near == 0 && !(options->kinds & GEOX_KIND_BIT(GEOX_DANGLE)) &&
         !search->free_ends_only && !gx_is_snap_wide(search, options->snap);
}

static geox_status tally(geox_search *search, const geox_search_options *options, void *user, uint64_t *counts) {
  gx_interrupt interrupt;
  gx_interrupt_init(&interrupt, options->progress, user);
  gx_handler handler = gx_meetings_handler_for(options);
  handler.start = start_tally;
  handler.finish = finish_tally;
  gx_query query;
  GX_TRY(gx_query_open(&query, search, &handler, options, &interrupt));
  totals all = {{0}};
  query.shared = &all;
  GX_TRY(gx_run_pipeline(&query, NULL, NULL));
  for (int kind = 0; kind < GEOX_MAX_KINDS; kind++) counts[kind] = all.by_kind[kind];
  return GEOX_OK;
}

/* Stands between the search and the caller's callbacks, which share one user pointer with the visitor. */
typedef struct {
  const geox_search_options *options;
  void *user;
  uint64_t *counts;
} row_counter;

static bool count_row(const geox_row *row, void *user) {
  ((row_counter *)user)->counts[row->kind]++;
  return true;
}

static bool ask_keep(const geox_row *row, void *user) {
  const row_counter *counter = user;
  return counter->options->keep(row, counter->user);
}

static bool tell_progress(double fraction, void *user) {
  const row_counter *counter = user;
  return counter->options->progress(fraction, counter->user);
}

geox_status geox_search_count(geox_search *search, const geox_search_options *options, void *user,
                              uint64_t counts[GEOX_MAX_KINDS], geox_error *error) {
  if (!search || !counts) return GX_NULL_ARGUMENT(error);
  memset(counts, 0, GEOX_MAX_KINDS * sizeof *counts);
  geox_search_options asked;
  geox_search_options_init(&asked);
  if (options) asked = *options;
  GX_TRY(gx_check_options(search, &asked, error));
  if (can_tally(search, &asked)) return gx_explain(tally(search, &asked, user, counts), error);
  if (asked.keep) asked.keep = ask_keep;
  if (asked.progress) asked.progress = tell_progress;
  return geox_search_crossings(search, &asked, count_row, &(row_counter){options, user, counts}, error);
}
