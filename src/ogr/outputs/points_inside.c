#include "ogr/outputs/points_inside.h"

#include "ogr/run/selection.h"

typedef struct {
  gx_run *run;
  gx_out_layer *layer;
  gx_copied_fields copy_a, copy_b;
  int x_field, y_field, part_field;
} writing;

static geox_status add_fields(writing *work) {
  gx_context *context = &work->run->context;
  gx_out_layer *layer = work->layer;
  if (!gx_out_layer_holds_geometry(layer)) {
    GX_TRY(gx_out_layer_add_own_field(context, layer, "x", OFTReal, &work->x_field));
    GX_TRY(gx_out_layer_add_own_field(context, layer, "y", OFTReal, &work->y_field));
  }
  GX_TRY(gx_copied_add_id(context, &work->copy_a, "fid_a"));
  GX_TRY(gx_copied_add_id(context, &work->copy_b, "fid_b"));
  GX_TRY(gx_out_layer_add_own_field(context, layer, "part_a", OFTInteger, &work->part_field));
  GX_TRY(gx_copied_add_fields(context, &work->copy_a, "a_"));
  GX_TRY(gx_copied_add_fields(context, &work->copy_b, "b_"));
  return gx_out_layer_start(context, layer);
}

static geox_status write_point(writing *work, const geox_section *section) {
  gx_run *run = work->run;
  gx_out_layer *layer = work->layer;
  const geox_position *own = &section->from.a;
  geox_point at;
  if (!gx_place_point_of(&layer->reprojection, 0, own->line, &at))
    return GX_REFUSE(&run->context, GEOX_ERROR_DATA, "%s: feature %" PRId64 " cannot be transformed to its CRS",
                     layer->dataset->staged.label, run->a->attributes.fids.at[own->feature]);
  gx_record_start_shape(&layer->record, wkbPoint);
  gx_record_add_point(&layer->record, at, NAN, NAN);
  gx_set_real(&layer->record, work->x_field, gx_as_given(&layer->reprojection, at).lon);
  gx_set_real(&layer->record, work->y_field, gx_as_given(&layer->reprojection, at).lat);
  gx_set_integer(&layer->record, work->part_field, own->part);
  gx_copied_set_record(&work->copy_a, own->feature);
  gx_copied_set_record(&work->copy_b, section->feature);
  if (run->settings.map_path && !gx_marks_shade(&run->marks, section)) return GX_OUT_OF_MEMORY(&run->context);
  return gx_out_layer_write(&run->context, layer);
}

static bool on_section(const geox_section *section, void *user) {
  writing *work = user;
  return !gx_pair_passes(&work->run->filter, section->from.a.feature, section->feature) ||
         !gx_is_row_in_bbox(work->run, &section->from) || gx_run_goes_on(work->run, write_point(work, section));
}

static bool on_progress(double fraction_done, void *user) {
  gx_run *run = ((writing *)user)->run;
  return gx_run_goes_on(run, gx_progress(&run->context, GEOX_PHASE_WRITE, fraction_done));
}

static geox_status fill(writing *work) {
  gx_run *run = work->run;
  GX_TRY(gx_out_layer_create(&run->context, work->layer, wkbPoint));
  GX_TRY(add_fields(work));
  geox_search_options options = gx_run_search_options(run);
  options.progress = on_progress;
  geox_error error;
  return gx_run_outcome(run, geox_point_search_inside(run->point_search, &options, on_section, work, &error), &error);
}

geox_status gx_write_points_inside(gx_run *run, gx_out_layer *layer) {
  writing work = {.run = run,
                  .layer = layer,
                  .copy_a = {.layer = layer, .attributes = &run->a->attributes},
                  .copy_b = {.layer = layer, .attributes = &run->b->attributes},
                  .x_field = -1,
                  .y_field = -1};
  const geox_status status = fill(&work);
  gx_copied_free(&work.copy_a);
  gx_copied_free(&work.copy_b);
  return status;
}
