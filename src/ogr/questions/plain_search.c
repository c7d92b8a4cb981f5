/* Where lines meet, with their dangles and near misses if those are asked for. */
#include "ogr/questions/question.h"

/* There are no lines yet, so the search only checks its options. */
static geox_status check(gx_run *run) {
  const geox_search_options options = gx_run_search_options(run);
  return geox_find_crossings(run->a->lines, NULL, &options, gx_visit_row, run, &run->context.error);
}

static geox_status search_in_time(gx_run *run, const geox_search_options *options, geox_error *error) {
  if (options->near > 0 && run->settings.encounter == 0 && run->settings.shard <= 1)
    gx_warn(&run->context,
            GX_OPTION("near") " with " GX_OPTION("max-dt") " tests the times only where two courses are closest, and so misses most tracks that were "
                          "close at one moment; for those, use " GX_OPTION("encounter"));
  return geox_search_crossings_in_time(run->search, run->a->tracks, gx_other_tracks(run), run->settings.max_dt, options,
                                       gx_visit_row, run, error);
}

static geox_status answer(gx_run *run) {
  geox_search_options options = gx_run_search_options(run);
  options.keep = gx_row_filter(&run->settings);
  run->result.kinds |= options.kinds | (options.near > 0 ? GEOX_KIND_BIT(GEOX_NEAR) : 0);
  geox_error error;
  const geox_status status = run->settings.max_dt > 0
                                 ? search_in_time(run, &options, &error)
                                 : geox_search_crossings(run->search, &options, gx_visit_row, run, &error);
  return gx_run_outcome(run, status, &error);
}

const gx_question GX_PLAIN_SEARCH = {.check = check, .answer = answer};
