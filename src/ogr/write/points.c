#include "ogr/write/points.h"

#include <inttypes.h>

static OGRFieldType stored_type(const gx_point_field *field) {
  return field->type == GX_KIND ? OFTString : field->type == GX_INTEGER ? OFTInteger : OFTReal;
}

static geox_status add_fields(gx_context *context, gx_points *points, const gx_input *a, const gx_input *b) {
  gx_out_layer *layer = &points->layer;
  const bool holds[GX_CONDITIONS] = {[GX_ALWAYS] = true,
                                     [GX_WITHOUT_GEOMETRY] = !gx_out_layer_holds_geometry(layer),
                                     [GX_WITH_Z] = a->has_z || b->has_z,
                                     [GX_WITH_M] = a->has_m || b->has_m};
  for (size_t i = 0; i < GX_COUNT(GX_POINT_FIELDS); i++) {
    const gx_point_field *field = &GX_POINT_FIELDS[i];
    points->fields[i] = -1;
    if (field->type == GX_FEATURE)
      GX_TRY(gx_copied_add_id(context, gx_is_field_of_b(field) ? &points->b : &points->a, field->name));
    else if (holds[field->when])
      GX_TRY(gx_out_layer_add_own_field(context, layer, field->name, stored_type(field), &points->fields[i]));
  }
  GX_TRY(gx_track_fields_add(context, &points->tracks, layer, a, b));
  GX_TRY(gx_copied_add_fields(context, &points->a, "a_"));
  return gx_copied_add_fields(context, &points->b, "b_");
}

geox_status gx_points_start(gx_context *context, gx_points *points, const gx_input *a, const gx_input *b) {
  gx_out_layer *layer = &points->layer;
  points->a = (gx_copied_fields){.layer = layer, .attributes = &a->attributes};
  points->b = (gx_copied_fields){.layer = layer, .attributes = &b->attributes};
  GX_TRY(gx_out_layer_create(context, layer, wkbPoint));
  GX_TRY(add_fields(context, points, a, b));
  return gx_out_layer_start(context, layer);
}

static void set_fields(gx_points *points, const gx_point_values *values) {
  gx_record *record = &points->layer.record;
  for (size_t i = 0; i < GX_COUNT(GX_POINT_FIELDS); i++) {
    const gx_point_field *field = &GX_POINT_FIELDS[i];
    const int index = points->fields[i];
    if (index < 0) continue;
    if (field->type == GX_KIND)
      gx_set_text(record, index, geox_kind_name(values->row.kind));
    else if (field->type != GX_INTEGER)
      gx_set_real(record, index, gx_field_number(field, values));
    else if (values->row.kind == GEOX_DANGLE && gx_is_field_of_b(field))
      gx_set_null(record, index);
    else
      gx_set_integer(record, index, (int64_t)gx_field_number(field, values));
  }
}

geox_status gx_points_write(gx_context *context, gx_points *points, const geox_row *row) {
  gx_out_layer *layer = &points->layer;
  const geox_position *a = &row->a, *b = &row->b;
  geox_point at;
  if (!gx_place_row(&layer->placing, row, &at))
    return GX_REFUSE(
        context, GEOX_ERROR_DATA,
        "%s: the row of features %" PRId64 " and %" PRId64
        " at longitude %.6f, latitude %.6f cannot be transformed to its CRS; choose another with " GX_OPTION("output-crs"), layer->dataset->staged.label, points->a.attributes->fids.at[a->feature],
            b->feature < 0 ? -1 : points->b.attributes->fids.at[b->feature], row->point.lon, row->point.lat);
  gx_record_start_shape(&layer->record, wkbPoint);
  gx_record_add_point(&layer->record, at, NAN, NAN);
  gx_point_values values = {*row, gx_as_given(&layer->placing, at)};
  const gx_scene *scene = layer->placing.scene;
  values.row.a.edge = gx_source_edge(&scene->inputs[0], a);
  values.row.b.edge = gx_source_edge(&scene->inputs[scene->count - 1], b);
  set_fields(points, &values);
  gx_track_fields_set(&points->tracks, row);
  gx_copied_set_record(&points->a, a->feature);
  gx_copied_set_record(&points->b, b->feature);
  return gx_out_layer_write(context, layer);
}

void gx_points_free(gx_points *points) {
  gx_track_fields_free(&points->tracks);
  gx_copied_free(&points->a);
  gx_copied_free(&points->b);
  gx_out_layer_free(&points->layer);
}
