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

bool gx_is_row_new(gx_run *run, const geox_row *row) {
  if (!run->settings.baseline_path) return false;
  const gx_vec place = gx_on_ground(run->inputs.radius, run->inputs.flattening, row->point);
  const bool is_new = !gx_known_points_match(&run->known, place, (int)row->kind);
  run->new_rows += is_new;
  return is_new;
}

void gx_selection_finish(gx_run *run) {
  if (!run->settings.baseline_path) return;
  gx_set_count(&run->result, "new", run->new_rows);
  gx_set_count(&run->result, "gone", run->known.unmatched);
}
