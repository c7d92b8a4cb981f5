#include "ogr/run/selection.h"

#include "ogr/baseline/baseline.h"
#include "ogr/crs/ground.h"
#include "ogr/run/counts.h"
#include "ogr/shard/bbox_region.h"
#include "ogr/write/bbox.h"

static geox_status start_bbox(gx_run *run, bool may_narrow) {
  gx_context *context = &run->context;
  GX_TRY(gx_bbox_check(context, &run->settings.bbox, run->a));
  GX_TRY(gx_reprojection_create(context, run->a->layer.name, run->a->crs, &run->inputs, &run->on_first_map));
  if (!may_narrow) return GEOX_OK;
  run->round_bbox = gx_region_round_bbox(context, &run->inputs);
  return gx_narrow_to_region(context, run->inputs.at, run->inputs.count, &run->round_bbox);
}

geox_status gx_selection_start(gx_run *run, bool may_narrow) {
  const gx_settings *settings = &run->settings;
  const bool is_shard = settings->shard_count > 1;
  if (settings->bbox.is_given) GX_TRY(start_bbox(run, may_narrow && !is_shard));
  if (!settings->baseline_path) return GEOX_OK;
  return gx_baseline_read(&run->context, &run->inputs, gx_output_set_layer(&run->outputs, "output"),
                          is_shard ? &run->shard.region : NULL, &run->known);
}

bool gx_is_row_in_bbox(gx_run *run, const geox_row *row) {
  if (!run->settings.bbox.is_given) return true;
  geox_point placed;
  if (gx_place_row(&run->on_first_map, row, &placed))
    return gx_bbox_holds(&run->settings.bbox, &run->a->transform, placed);
  gx_forget_gdal(&run->context);
  return false;
}

static bool is_known(gx_run *run, geox_point point, geox_kind kind) {
  return gx_known_points_match(&run->known, gx_on_ground(run->inputs.radius, run->inputs.flattening, point), (int)kind);
}

/* With one input, A is the line that is read first. So a row is also sought as it would be with A and B exchanged. */
static bool is_known_exchanged(gx_run *run, const gx_point_values *values) {
  const geox_row *row = &values->row;
  if (values->encounter) return is_known(run, values->encounter->point_b, row->kind);
  if (row->kind == GEOX_NEAR) return is_known(run, geox_lines_point_at(run->a->lines, &row->b), row->kind);
  if (row->kind != GEOX_OVERLAP_START && row->kind != GEOX_OVERLAP_END) return false;
  return !row->same_way &&
         is_known(run, row->point, row->kind == GEOX_OVERLAP_START ? GEOX_OVERLAP_END : GEOX_OVERLAP_START);
}

bool gx_is_row_new(gx_run *run, const gx_point_values *values) {
  if (!run->settings.baseline_path) return false;
  bool is_new = !is_known(run, values->row.point, values->row.kind);
  /* Even if it is known: another row's point may lie at its place, and its own must not count as gone. */
  if (run->inputs.count == 1 && is_known_exchanged(run, values)) is_new = false;
  run->new_rows += is_new;
  return is_new;
}

static bool place_on_first_map(gx_run *run, gx_input *input, geox_point *point) {
  if (!run->inputs.degrees || (input == run->a && gx_is_on_own_map(input))) return true;
  return (!gx_is_on_own_map(input) || gx_points_to_degrees(&input->transform, point, 1)) &&
         gx_point_from_degrees(&run->a->transform, point);
}

/* In doubt, true. */
static bool line_reaches_bbox(gx_run *run, gx_input *input, size_t line) {
  const gx_chart chart = {&run->inputs, input, &run->a->transform, input == run->a || !run->inputs.degrees};
  size_t count = 0;
  const geox_point *points = geox_lines_points(input->lines, line, &count);
  geox_point before = {0, 0};
  for (size_t i = 0; i < count && gx_pace(&run->context, 1) == GEOX_OK; i++) {
    geox_point at = points[i];
    if (!place_on_first_map(run, input, &at) || (i && gx_bbox_is_reached(&run->settings.bbox, &chart, before, at)))
      return true;
    before = at;
  }
  return false;
}

static bool input_reaches_bbox(gx_run *run, gx_input *input, const geox_region *round_bbox) {
  for (size_t i = 0; i < geox_lines_count(input->lines) && gx_pace(&run->context, 1) == GEOX_OK; i++)
    if (geox_lines_may_reach(input->lines, i, round_bbox, 0) && line_reaches_bbox(run, input, i)) return true;
  geox_site site;
  const size_t dots = input->points ? geox_points_count(input->points) : input->standing.count;
  for (size_t i = 0; i < dots && gx_pace(&run->context, 1) == GEOX_OK; i++) {
    geox_point at = geox_points_get(input->points, i, &site) ? site.point : input->standing.at[i].point;
    if ((!run->inputs.degrees || gx_point_from_degrees(&run->a->transform, &at)) &&
        gx_bbox_holds(&run->settings.bbox, &run->a->transform, at))
      return true;
  }
  return *run->context.stop;
}

/* A shard holds only some of the lines, and so cannot tell. An area may cover the box and have no line in it. */
static void warn_if_bbox_is_missed(gx_run *run) {
  const gx_settings *settings = &run->settings;
  if (!settings->bbox.is_given || run->result.total_rows || settings->shard_count > 1) return;
  const geox_region round_bbox = gx_region_round_bbox(&run->context, &run->inputs);
  const char *crs = run->inputs.degrees ? OSRGetName(run->a->crs) : NULL;
  for (int i = 0; i < (settings->needs & GX_NEEDS_ALL_OF_B ? 1 : run->inputs.count); i++) {
    gx_input *input = &run->inputs.at[i];
    if ((input->has_lines || input->has_points) && !input_reaches_bbox(run, input, &round_bbox))
      gx_warn(&run->context, GX_WARN_EMPTY_BOX,
              "%s: nothing in it reaches " GX_OPTION("bbox") ", which was taken as west, south, east, north in %s",
                                                     input->layer.name, crs ? crs : "the input's own coordinates");
  }
  gx_forget_gdal(&run->context);
}

void gx_selection_finish(gx_run *run) {
  warn_if_bbox_is_missed(run);
  if (!run->settings.baseline_path) return;
  gx_set_count(&run->result, "new", run->new_rows);
  gx_set_count(&run->result, "gone", run->known.unmatched);
}
