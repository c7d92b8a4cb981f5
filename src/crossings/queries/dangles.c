#include "crossings/queries/dangles.h"

#include "crossings/rows/row.h"
#include "crossings/scan/pipeline.h"

/* Ends are numbered in order: line n has 2 n and 2 n + 1. */
typedef struct {
  const gx_search *search;
  gx_worker *worker;
  geox_row_visitor visit;
  void *user;
  bool *is_joined;
  size_t next_end;
} watch;

static bool pass_on(const watch *ends, const geox_row *row) {
  const geox_search_options *options = &ends->search->options;
  const bool is_wanted =
      (options->kinds & GEOX_KIND_BIT(row->kind)) && (!options->region || gx_region_holds(options->region, row->point));
  return !is_wanted || ends->visit(row, ends->user);
}

static bool report_before(watch *ends, size_t end) {
  const gx_prepared_lines *set = ends->search->a;
  for (; ends->next_end < end; ends->next_end++) {
    const gx_polyline *line = &set->lines->lines.at[ends->next_end / 2];
    if (line->closed || ends->is_joined[ends->next_end]) continue;
    const geox_row row =
        gx_row_of_a(ends->worker, gx_line_end((gx_edge_id){set, line, 0}, ends->next_end % 2 ? 1 : -1));
    if (!pass_on(ends, &row)) return false;
  }
  return true;
}

static void note_joined(watch *ends, const geox_position *at) {
  if (at->vertex == 2 || at->distance == 0) ends->is_joined[2 * (size_t)at->line + (at->vertex == 2)] = true;
}

static bool on_row(const geox_row *row, void *user) {
  watch *ends = user;
  const geox_row_visitor keep = ends->search->options.keep;
  if (keep && !keep(row, ends->user)) return true;
  note_joined(ends, &row->a);
  if (gx_is_one_set(ends->search)) note_joined(ends, &row->b);
  return report_before(ends, 2 * (size_t)row->a.line + 1) && pass_on(ends, row);
}

static bool on_progress(double fraction_done, void *user) {
  const watch *ends = user;
  return ends->search->options.progress(fraction_done, ends->user);
}

geox_status gx_run_with_dangles(const gx_search *search, geox_row_visitor visit, void *user) {
  /* An end is joined by a row of a kind that is not wanted, or that has snapped to outside the region. */
  gx_search wider = *search;
  wider.options.kinds |= GX_ENDING_KINDS | GX_OVERLAP_KINDS;
  wider.sought |= wider.options.kinds;
  wider.options.region = NULL;
  wider.options.keep = NULL;
  if (search->options.progress) wider.options.progress = on_progress;
  const size_t count = 2 * search->a->lines->lines.count;
  watch ends = {search, gx_worker_create(search), visit, user, calloc(count + 1, sizeof(bool)), 0};
  geox_status status = ends.worker && ends.is_joined ? gx_run_pipeline(&wider, on_row, &ends) : GEOX_ERROR_MEMORY;
  if (status == GEOX_OK && !report_before(&ends, count)) status = GEOX_STOPPED;
  gx_worker_destroy(ends.worker);
  free(ends.is_joined);
  return status;
}
