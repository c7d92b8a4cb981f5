/* Which tracks were close at the same moment. */
#include "ogr/questions/question.h"

static bool is_asked(const gx_settings *settings) { return settings->encounter > 0; }

static bool replaces_plain_search(const gx_settings *settings) {
  return settings->search.kinds == GEOX_KIND_BIT(GEOX_ENCOUNTER) && settings->search.near == 0;
}

static geox_encounter_options options_of(gx_run *run) {
  const geox_search_options search = gx_run_search_options(run);
  geox_encounter_options options;
  geox_encounter_options_init(&options);
  options.distance = run->settings.encounter;
  options.min_seconds = run->settings.min_seconds;
  options.max_dz = search.max_dz;
  options.region = search.region;
  options.progress = search.progress;
  options.threads = search.threads;
  return options;
}

/* A null fails any bound. */
static bool is_kept(gx_run *run, const geox_row *row) {
  const geox_search_options *search = &run->settings.search;
  return (search->min_angle == 0 || row->angle >= search->min_angle) &&
         (search->max_dm == INFINITY || fabs(row->a.m - row->b.m) <= search->max_dm) &&
         gx_pair_passes(&run->filter, row->a.feature, row->b.feature);
}

static bool take_encounter(const geox_encounter *encounter, void *user) {
  gx_run *run = user;
  return !is_kept(run, &encounter->row) ||
         gx_run_goes_on(run, gx_take_row(run, &(gx_point_values){.row = encounter->row, .encounter = encounter}));
}

static geox_status refuse_without_times(gx_run *run, const gx_input *input) {
  const char *prefix = input->layer.dataset.option;
  return GX_REFUSE(&run->context, GEOX_ERROR_ARGUMENT,
                   "%s has no times, which " GX_OPTION("encounter") " needs; give a layer of fixes with " GX_OPTION("%strack FIELD") " and " GX_OPTION("%stime FIELD"), input->layer.name, prefix, prefix);
}

static bool has_fields(const gx_input *input, OGRLayerH source, const int *fields, size_t count) {
  for (size_t i = 0; i < count; i++) {
    const char *name = gx_field_name(source, fields[i]);
    if (OGR_FD_GetFieldIndex(OGR_L_GetLayerDefn(input->layer.handle), name) < 0) return false;
  }
  return true;
}

/* --track and --time are for INPUT alone, which is easy to miss with two fleets. */
static void warn_if_points_are_fixes(gx_run *run) {
  const gx_fix_layout *fixes = &run->a->layer.fixes;
  if (gx_is_tracks(run->b->options) || !run->a->options->track || run->settings.shard > 1 ||
      !has_fields(run->b, fixes->handle, fixes->keys.at, fixes->keys.count) ||
      !has_fields(run->b, fixes->handle, &fixes->time, 1))
    return;
  gx_warn(&run->context, GX_WARN_FIXES_AS_POINTS,
          "%s is taken for points that stand still, though it has the fields of the tracks and their times; if it "
          "holds tracks too, give " GX_OPTION("other-track") " and " GX_OPTION("other-time"), run->b->layer.name);
}

/* There are no tracks yet, so the search only checks its options. */
static geox_status check(gx_run *run) {
  if (!run->a->tracks) return refuse_without_times(run, run->a);
  if (!run->b->tracks && !gx_may_hold_points(run->b)) return refuse_without_times(run, run->b);
  warn_if_points_are_fixes(run);
  const geox_encounter_options options = options_of(run);
  return geox_find_encounters(run->a->tracks, NULL, &options, take_encounter, run, &run->context.error);
}

static geox_status answer(gx_run *run) {
  if (!run->b->tracks) return refuse_without_times(run, run->b);
  const geox_encounter_options options = options_of(run);
  run->result.kinds |= GEOX_KIND_BIT(GEOX_ENCOUNTER);
  geox_error error;
  return gx_run_outcome(
      run, geox_find_encounters(run->a->tracks, gx_other_tracks(run), &options, take_encounter, run, &error), &error);
}

const gx_question GX_ENCOUNTERS = {
    .is_asked = is_asked, .replaces_plain_search = replaces_plain_search, .check = check, .answer = answer};
