#include "ogr/write/placing.h"

geox_status gx_placing_create(gx_context *context, const char *name, OGRSpatialReferenceH crs, gx_scene *scene,
                              gx_placing *placing) {
  OGRSpatialReferenceH wanted = gx_crs_horizontal(crs);
  placing->scene = scene;
  for (int i = scene->count - 1; i >= 0; i--) {
    gx_input *input = &scene->inputs[i];
    OGRSpatialReferenceH flat = gx_crs_horizontal(input->crs);
    if (gx_crs_same(flat, wanted)) {
      placing->is_native[i] = input->keeps_vertices;
      placing->transform = &input->transform;
    }
    OSRRelease(flat);
  }
  OSRRelease(wanted);
  if (placing->transform) return GEOX_OK;
  placing->transform = &placing->own;
  return gx_transform_create(context, name, crs, scene->degrees, false, &placing->own);
}

void gx_placing_free(gx_placing *placing) { gx_transform_free(&placing->own); }

bool gx_place_vertex_of(gx_placing *placing, int set, uint32_t line, uint32_t vertex, geox_point *point) {
  gx_input *input = &placing->scene->inputs[set];
  *point = input->vertices.points.at[input->vertices.parts.at[line].first + vertex];
  return placing->is_native[set] ||
         (gx_points_to_degrees(&input->transform, point, 1) && gx_point_from_degrees(placing->transform, point));
}

bool gx_place_row(gx_placing *placing, const geox_row *row, geox_point *point) {
  *point = row->point;
  if (!gx_transform_moves(placing->transform)) return true;
  /* Unless an end has snapped, the point is on both lines. */
  for (int turn = 0; turn < (row->gap > 0 ? 1 : 2); turn++) {
    const bool of_b = row->is_on_b != turn;
    const geox_position *at = of_b ? &row->b : &row->a;
    const int set = of_b ? placing->scene->count - 1 : 0;
    if (at->vertex && placing->is_native[set])
      return gx_place_vertex_of(placing, set, at->line, at->edge + (at->vertex == 2), point);
  }
  return gx_point_from_degrees(placing->transform, point);
}
