/* Where lines meet, with their dangles and near misses if those are asked for. */
#include "ogr/questions/question.h"

/* There are no lines yet, so the search only checks its options. */
static geox_status check(gx_run *run) {
  return geox_find_crossings(run->a->lines, NULL, &run->settings.search, gx_visit_row, run, &run->context.error);
}

static geox_status answer(gx_run *run) {
  geox_search_options options = gx_run_search_options(run);
  options.keep = gx_row_filter(&run->settings);
  run->result.kinds |= options.kinds | (options.near > 0 ? GEOX_KIND_BIT(GEOX_NEAR) : 0);
  geox_error error;
  return gx_run_outcome(run, geox_search_crossings(run->search, &options, gx_visit_row, run, &error), &error);
}

const gx_question GX_PLAIN_SEARCH = {.check = check, .answer = answer};
