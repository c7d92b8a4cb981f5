/* The rows that a caller's options ask for, from the questions that give them. */
#include "base/error.h"
#include "crossings/queries/dangles.h"
#include "crossings/queries/meetings.h"
#include "crossings/queries/near/near.h"
#include "crossings/queries/options.h"
#include "crossings/scan/pipeline.h"

typedef struct {
  geox_row_visitor keep, visit;
  void *user;
} filtered_visitor;

static bool visit_if_kept(const geox_row *row, void *user) {
  const filtered_visitor *caller = user;
  return !caller->keep(row, caller->user) || caller->visit(row, caller->user);
}

static geox_status find_rows(geox_search *search, geox_search_options options, geox_row_visitor visit, void *user) {
  gx_interrupt interrupt;
  gx_interrupt_init(&interrupt, options.progress, user);
  const gx_handler *handler = options.near > 0 ? &GX_NEAR_HANDLER : &GX_MEETINGS_HANDLER;
  if (options.near > 0) options.kinds |= GEOX_KIND_BIT(GEOX_NEAR);
  if (options.kinds & GEOX_KIND_BIT(GEOX_DANGLE))
    return gx_find_with_dangles(search, handler, &options, &interrupt, visit, user);
  gx_query query;
  GX_TRY(gx_query_open(&query, search, handler, &options, &interrupt));
  return options.keep ? gx_run_pipeline(&query, visit_if_kept, &(filtered_visitor){options.keep, visit, user})
                      : gx_run_pipeline(&query, visit, user);
}

geox_status geox_search_crossings(geox_search *search, const geox_search_options *options, geox_row_visitor visit,
                                  void *user, geox_error *error) {
  if (!search || !visit) return GX_NULL_ARGUMENT(error);
  geox_search_options defaults;
  geox_search_options_init(&defaults);
  if (!options) options = &defaults;
  GX_TRY(gx_check_options(search, options, error));
  return gx_explain(find_rows(search, *options, visit, user), error);
}

geox_status geox_find_crossings(const geox_lines *lines, const geox_lines *other, const geox_search_options *options,
                                geox_row_visitor visit, void *user, geox_error *error) {
  if (!lines || !visit) return GX_NULL_ARGUMENT(error);
  geox_search search = gx_search_of(lines, other);
  const geox_status status = geox_search_crossings(&search, options, visit, user, error);
  gx_search_release(&search);
  return status;
}
