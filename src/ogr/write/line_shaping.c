#include "ogr/write/line_shaping.h"

#include "ogr/write/bbox.h"
#include "ogr/write/densify.h"

static geox_point point_at(const gx_out_layer *layer, const double *coordinates) {
  const geox_point written = {coordinates[1], coordinates[0]};
  return layer->has_wkt ? gx_as_given(&layer->reprojection, written) : written;
}

bool gx_line_reaches_bbox(const gx_bbox *box, gx_out_layer *layer, int set) {
  const gx_reprojection *reprojection = &layer->reprojection;
  gx_inputs *inputs = reprojection->inputs;
  const bool is_on_first_map = reprojection->is_native[0];
  const gx_chart chart = {inputs, &inputs->at[set], &inputs->at[0].transform,
                          set == 0 || (is_on_first_map && reprojection->is_native[set])};
  const gx_record *record = &layer->record;
  geox_point before = {NAN, NAN};
  for (size_t i = 0; i < record->coordinates.count; i += gx_record_dimensions(record)) {
    geox_point at = point_at(layer, record->coordinates.at + i);
    if (!is_on_first_map &&
        !(gx_points_to_degrees(reprojection->transform, &at, 1) && gx_point_from_degrees(chart.map, &at)))
      at.lon = NAN;
    if (!isnan(before.lon + at.lon) && gx_bbox_is_reached(box, &chart, before, at)) return true;
    before = at;
  }
  return false;
}

/* A part of one vertex, as of a line that starts on the antimeridian and leaves it the other way, is left out. */
static void drop_lone_vertex(gx_record *record) {
  const size_t start = gx_record_part_start(record, record->cuts.count);
  if (gx_record_point_count(record) != start + 1) return;
  record->coordinates.count -= gx_record_dimensions(record);
  if (record->cuts.count) record->cuts.count--;
}

/* Z and M are linear along the edge. */
static void add_vertex(gx_out_layer *layer, const gx_dense_vertex *vertex, const double *from, const double *to) {
  gx_record *record = &layer->record;
  const size_t dimensions = gx_record_dimensions(record);
  if (vertex->starts_part) drop_lone_vertex(record);
  if (vertex->starts_part && record->coordinates.count)
    record->failed |= !GX_PUSH(record->cuts, gx_record_point_count(record));
  const geox_point written = layer->has_wkt ? gx_as_given(&layer->reprojection, vertex->placed) : vertex->placed;
  double values[4] = {written.lon, written.lat};
  for (size_t i = 2; i < dimensions; i++)
    values[i] = vertex->along == 0 ? from[i] : vertex->along == 1 ? to[i] : from[i] + vertex->along * (to[i] - from[i]);
  record->failed |= !GX_APPEND(record->coordinates, values, dimensions);
}

geox_status gx_densify_line(gx_out_layer *layer, int set, double bound, bool runs_to_360) {
  const gx_reprojection *reprojection = &layer->reprojection;
  gx_inputs *inputs = reprojection->inputs;
  gx_densifier densifier = {.chart = {inputs, &inputs->at[set], reprojection->transform, reprojection->is_native[set]},
                            .bound = bound,
                            .runs_to_360 = runs_to_360};
  gx_record *record = &layer->record;
  record->is_multi = true;
  if (gx_is_drawn_truly(&densifier.chart)) return GEOX_OK;
  GX_ARRAY(double) sparse = {0};
  if (!GX_APPEND(sparse, record->coordinates.at, record->coordinates.count)) return GEOX_ERROR_MEMORY;
  const size_t dimensions = record->coordinates.count = gx_record_dimensions(record);
  geox_status status = GEOX_OK;
  for (size_t end = dimensions; end < sparse.count && status == GEOX_OK; end += dimensions) {
    const double *to = sparse.at + end, *from = to - dimensions;
    status = gx_densify(&densifier, point_at(layer, from), point_at(layer, to));
    for (size_t i = 0; i < densifier.vertices.count; i++) add_vertex(layer, &densifier.vertices.at[i], from, to);
  }
  if (record->cuts.count) drop_lone_vertex(record);
  /* From one side of the antimeridian to the same place on the other: a line still needs two vertices. */
  if (status == GEOX_OK && gx_record_point_count(record) == 1)
    record->failed |= !GX_APPEND(record->coordinates, sparse.at + sparse.count - dimensions, dimensions);
  free(sparse.at);
  gx_densifier_free(&densifier);
  return status;
}
