#include "crossings/queries/dangles.h"

#include "base/error.h"
#include "crossings/rows/row.h"

typedef struct {
  const geox_search *search;
  const geox_search_options *asked;
  gx_interrupt *interrupt;
  geox_row_visitor visit;
  void *user;
  gx_cache *cache;
  bool *is_joined;
  size_t next_end;
} dangle_finder;

static bool pass_on(const dangle_finder *finder, const geox_row *row) {
  const geox_search_options *asked = finder->asked;
  if (asked->noded == GEOX_NODED_NO && row->a.vertex && row->b.vertex) return true;
  const bool is_wanted =
      (asked->kinds & GEOX_KIND_BIT(row->kind)) && (!asked->region || gx_region_holds(asked->region, row->point));
  return !is_wanted || finder->visit(row, finder->user);
}

static bool report_before(dangle_finder *finder, size_t end) {
  const gx_prepared_lines *set = finder->search->a;
  for (; finder->next_end < end; finder->next_end++) {
    const gx_polyline *line = &set->lines->lines.at[finder->next_end / 2];
    if (line->closed || finder->is_joined[finder->next_end]) continue;
    const geox_row row =
        gx_row_of_a(finder->cache, gx_line_end((gx_edge_id){set, line, 0}, finder->next_end % 2 ? 1 : -1));
    if (gx_is_interrupted(finder->interrupt) || !pass_on(finder, &row)) return false;
  }
  return true;
}

static bool on_row(const geox_row *row, void *user) {
  dangle_finder *finder = user;
  if (finder->asked->keep && !finder->asked->keep(row, finder->user)) return true;
  gx_note_joined(finder->is_joined, &row->a);
  if (gx_is_one_set(finder->search)) gx_note_joined(finder->is_joined, &row->b);
  return report_before(finder, 2 * (size_t)row->a.line + 1) && pass_on(finder, row);
}

/* An end is also joined by a row of a kind that is not wanted, by one that has snapped to outside the region, and by
 * one that is left out for being noded. */
geox_search_options gx_rows_that_join_ends(geox_search_options options) {
  options.kinds |= GX_ENDING_KINDS | GX_OVERLAP_KINDS;
  options.region = NULL;
  if (options.noded == GEOX_NODED_NO) options.noded = GEOX_NODED_EITHER;
  return options;
}

geox_status gx_find_with_dangles(geox_search *search, gx_row_source source, const geox_search_options *options,
                                 gx_interrupt *interrupt, geox_row_visitor visit, void *user) {
  const geox_search_options joining = gx_rows_that_join_ends(*options);
  const size_t count = 2 * geox_lines_count(search->lines);
  dangle_finder finder = {search, options, interrupt, visit, user, gx_cache_create(2), calloc(count + 1, sizeof(bool)),
                          0};
  geox_status status =
      finder.cache && finder.is_joined ? source.run(source.context, &joining, on_row, &finder) : GEOX_ERROR_MEMORY;
  if (status == GEOX_OK && !report_before(&finder, count)) status = GEOX_STOPPED;
  gx_cache_destroy(finder.cache);
  free(finder.is_joined);
  return status;
}
