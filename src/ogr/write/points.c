#include "ogr/write/points.h"

geox_status gx_points_start(gx_context *context, gx_points *points, gx_out_layer *layer) {
  const gx_inputs *inputs = layer->reprojection.inputs;
  points->layer = layer;
  points->a = (gx_copied_fields){.layer = layer, .attributes = &inputs->at[0].attributes};
  points->b = (gx_copied_fields){.layer = layer, .attributes = &inputs->at[inputs->count - 1].attributes};
  GX_TRY(gx_out_layer_create(context, layer, wkbPoint));
  GX_TRY(gx_point_fields_add(context, &points->fields, &points->a, &points->b));
  GX_TRY(gx_copied_add_fields(context, &points->a, "a_"));
  GX_TRY(gx_copied_add_fields(context, &points->b, "b_"));
  return gx_out_layer_start(context, layer);
}

static geox_status refuse_row(gx_context *context, const gx_points *points, const geox_row *row) {
  const int64_t fid_a = points->a.attributes->fids.at[row->a.feature],
                fid_b = row->b.feature < 0 ? -1 : points->b.attributes->fids.at[row->b.feature];
  return GX_REFUSE(context, GEOX_ERROR_DATA,
                   "%s: the row of features %" PRId64 " and %" PRId64
                   " at longitude %.6f, latitude %.6f cannot be transformed to its CRS; choose another with %s",
                   points->layer->dataset->staged.label, fid_a, fid_b, row->point.lon, row->point.lat,
                   GX_OPTION("output-crs"));
}

geox_status gx_points_write(gx_context *context, gx_points *points, gx_point_values *values) {
  gx_out_layer *layer = points->layer;
  const geox_row *row = &values->row;
  const gx_inputs *inputs = layer->reprojection.inputs;
  geox_point at;
  if (!gx_place_row(&layer->reprojection, row, &at)) return refuse_row(context, points, row);
  gx_record_start_shape(&layer->record, wkbPoint);
  gx_record_add_point(&layer->record, at, NAN, NAN);
  values->placed = gx_as_given(&layer->reprojection, at);
  values->edge_a = (int32_t)gx_source_edge(&inputs->at[0], &row->a);
  values->edge_b = (int32_t)gx_source_edge(&inputs->at[inputs->count - 1], &row->b);
  gx_point_fields_set(&points->fields, layer, values);
  gx_copied_set_record(&points->a, row->a.feature);
  gx_copied_set_record(&points->b, row->b.feature);
  return gx_out_layer_write(context, layer);
}

void gx_points_free(gx_points *points) {
  gx_point_fields_free(&points->fields);
  gx_copied_free(&points->a);
  gx_copied_free(&points->b);
}
