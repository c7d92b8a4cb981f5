/* The rows that a caller's options ask for, from the questions that give them. */
#include "base/error.h"
#include "crossings/queries/dangles.h"
#include "crossings/queries/ends/snapped_rows.h"
#include "crossings/queries/meetings.h"
#include "crossings/queries/near/near.h"
#include "crossings/queries/options.h"
#include "crossings/scan/pipeline.h"

typedef struct {
  geox_search *search;
  gx_handler meetings;
  geox_row_visitor keep, visit;
  void *user;
  gx_interrupt interrupt;
} request;

static bool visit_if_kept(const geox_row *row, void *user) {
  const request *asked = user;
  return !asked->keep(row, asked->user) || asked->visit(row, asked->user);
}

static geox_status snap_ends_first(request *asked, const gx_handler *handler, const geox_search_options *options,
                                   geox_row_visitor visit, void *user) {
  geox_search *search = asked->search;
  const size_t ends_of_a = 2 * geox_lines_count(search->lines);
  bool *is_joined = calloc(ends_of_a + 2 * geox_lines_count(search->other) + 1, sizeof *is_joined);
  if (!is_joined) return GEOX_ERROR_MEMORY;
  bool *const of_set[] = {is_joined, is_joined + ends_of_a};
  gx_end_snaps snaps = {.lines = search->lines,
                        .other = search->other,
                        .options = options,
                        .user = asked->user,
                        .interrupt = &asked->interrupt,
                        .is_left_out = {of_set[0], of_set[1]},
                        .nearest_only = asked->search->free_ends_only};
  geox_status status = asked->search->free_ends_only
                           ? gx_mark_joined_ends(search, options, asked->user, &asked->interrupt, of_set)
                           : GEOX_OK;
  if (status == GEOX_OK) status = gx_find_end_snaps(&snaps);
  if (status == GEOX_OK) status = gx_merge_snaps(search, handler, options, &snaps, visit, user);
  gx_end_snaps_free(&snaps);
  free(is_joined);
  return status;
}

static geox_status visit_rows(void *context, const geox_search_options *options, geox_row_visitor visit, void *user) {
  request *asked = context;
  const gx_handler *handler = options->near > 0 ? &GX_NEAR_HANDLER : &asked->meetings;
  if (asked->search->free_ends_only ? options->snap > 0
                                    : options->near == 0 && gx_is_snap_wide(asked->search, options->snap))
    return snap_ends_first(asked, handler, options, visit, user);
  gx_query query;
  GX_TRY(gx_query_open(&query, asked->search, handler, options, &asked->interrupt));
  return gx_run_pipeline(&query, visit, user);
}

static geox_status answer(request *asked, const geox_search_options *given, geox_error *error) {
  geox_search_options options;
  geox_search_options_init(&options);
  if (given) options = *given;
  GX_TRY(gx_check_options(asked->search, &options, error));
  gx_interrupt_init(&asked->interrupt, options.progress, asked->user);
  asked->keep = options.keep;
  asked->meetings = gx_meetings_handler_for(&options);
  if (options.near > 0) options.kinds |= GEOX_KIND_BIT(GEOX_NEAR);
  if (options.kinds & GEOX_KIND_BIT(GEOX_DANGLE))
    return gx_explain(gx_find_with_dangles(asked->search, (gx_row_source){visit_rows, asked}, &options,
                                           &asked->interrupt, asked->visit, asked->user),
                      error);
  return gx_explain(options.keep ? visit_rows(asked, &options, visit_if_kept, asked)
                                 : visit_rows(asked, &options, asked->visit, asked->user),
                    error);
}

geox_status geox_search_crossings(geox_search *search, const geox_search_options *options, geox_row_visitor visit,
                                  void *user, geox_error *error) {
  if (!search || !visit) return GX_NULL_ARGUMENT(error);
  return answer(&(request){.search = search, .visit = visit, .user = user}, options, error);
}

void geox_search_set_free_ends(geox_search *search, bool free_ends_only) {
  if (search) search->free_ends_only = free_ends_only;
}

geox_status geox_find_crossings(const geox_lines *lines, const geox_lines *other, const geox_search_options *options,
                                geox_row_visitor visit, void *user, geox_error *error) {
  if (!lines || !visit) return GX_NULL_ARGUMENT(error);
  geox_search search = gx_search_of(lines, other);
  const geox_status status = geox_search_crossings(&search, options, visit, user, error);
  gx_search_release(&search);
  return status;
}
