#include "ogr/write/placing.h"
#include <float.h>

/* In radii: twice the greatest snap. Places further apart on a map are on two sides of its cut. */
static const double SAME_SIDE = 0.02;
static const double ROUNDINGS = 16 * DBL_EPSILON;

geox_status gx_placing_create(gx_context *context, const char *name, OGRSpatialReferenceH crs, gx_scene *scene,
                              gx_placing *placing) {
  placing->scene = scene;
  for (int i = scene->count - 1; i >= 0; i--) {
    placing->is_native[i] = !scene->degrees || gx_crs_same_map(scene->inputs[i].crs, crs);
    if (placing->is_native[i]) placing->transform = &scene->inputs[i].transform;
  }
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

static bool is_drawn_here(const gx_placing *placing, int set) {
  return placing->is_native[set] && placing->scene->inputs[set].edges == GEOX_EDGES_STRAIGHT;
}

static bool is_in_degrees(const gx_placing *placing) {
  return placing->scene->degrees && !gx_transform_moves(placing->transform);
}

geox_point gx_place_beside(const gx_placing *placing, int set, geox_point point, geox_point drawn) {
  if (!is_drawn_here(placing, set) || !placing->scene->degrees) return point;
  if (is_in_degrees(placing)) point.lon += 360 * round((drawn.lon - point.lon) / 360);
  const double apart = hypot(point.lat - drawn.lat, point.lon - drawn.lon) * gx_metres_per_unit(placing->transform, 1);
  return apart > SAME_SIDE || (is_in_degrees(placing) && fabs(drawn.lat) == 90) ? drawn : point;
}

/* Along an edge that keeps to one of its coordinates, that one is exact. */
static geox_point align(const geox_lines *lines, geox_position at, geox_point point) {
  at.vertex = 1;
  const geox_point from = geox_lines_as_drawn(lines, &at);
  at.vertex = 2;
  const geox_point to = geox_lines_as_drawn(lines, &at);
  const double noise = ROUNDINGS * (fabs(from.lat) + fabs(from.lon) + fabs(to.lat) + fabs(to.lon));
  return (geox_point){from.lat == to.lat && fabs(from.lat - point.lat) <= noise ? from.lat : point.lat,
                      from.lon == to.lon && fabs(from.lon - point.lon) <= noise ? from.lon : point.lon};
}

bool gx_place_row(gx_placing *placing, const geox_row *row, geox_point *point) {
  const gx_scene *scene = placing->scene;
  const geox_position *const at[] = {row->is_on_b ? &row->b : &row->a, row->is_on_b ? &row->a : &row->b};
  const int sets[] = {row->is_on_b ? scene->count - 1 : 0, row->is_on_b ? 0 : scene->count - 1};
  /* Unless an end has snapped, the point is on both lines. */
  const int holders = row->gap > 0 ? 1 : 2;
  *point = row->point;
  for (int i = 0; i < holders; i++) {
    if (!at[i]->vertex || !placing->is_native[sets[i]]) continue;
    if (is_drawn_here(placing, sets[i]))
      *point = geox_lines_as_drawn(scene->inputs[sets[i]].lines, at[i]);
    else if (!is_in_degrees(placing))
      return gx_place_vertex_of(placing, sets[i], at[i]->line, at[i]->edge + (at[i]->vertex == 2), point);
    return true;
  }
  if (at[0]->vertex || !is_drawn_here(placing, sets[0])) return gx_point_from_degrees(placing->transform, point);
  const geox_point drawn = geox_lines_as_drawn(scene->inputs[sets[0]].lines, at[0]);
  if (is_in_degrees(placing))
    *point = gx_place_beside(placing, sets[0], *point, drawn);
  else
    *point =
        holders == 2 && is_drawn_here(placing, sets[1]) ? align(scene->inputs[sets[1]].lines, *at[1], drawn) : drawn;
  return true;
}
