#include "ogr/write/reprojection.h"
#include <float.h>
#include <geox/network.h>

/* In radii: twice the greatest snap. Places further apart on a map are on two sides of its cut. */
static const double SAME_SIDE = 0.02;
static const double ROUNDINGS = 16 * DBL_EPSILON;

geox_status gx_reprojection_create(gx_context *context, const char *name, OGRSpatialReferenceH crs, gx_inputs *inputs,
                                   gx_reprojection *reprojection) {
  reprojection->inputs = inputs;
  for (int i = inputs->count - 1; i >= 0; i--) {
    reprojection->is_native[i] = !inputs->degrees || gx_crs_same_map(inputs->at[i].crs, crs);
    if (reprojection->is_native[i]) reprojection->transform = &inputs->at[i].transform;
  }
  if (reprojection->transform) return GEOX_OK;
  reprojection->transform = &reprojection->own;
  return gx_transform_create(context, name, crs, inputs->degrees, false, &reprojection->own);
}

void gx_reprojection_free(gx_reprojection *reprojection) { gx_transform_free(&reprojection->own); }

bool gx_place_vertex_of(gx_reprojection *reprojection, int set, uint32_t line, uint32_t vertex, geox_point *point) {
  gx_input *input = &reprojection->inputs->at[set];
  *point = input->keeps_vertices ? input->vertices.points.at[input->vertices.parts.at[line].first + vertex]
                                 : geox_lines_given_point(input->lines, line, vertex);
  return reprojection->is_native[set] ||
         (gx_points_to_degrees(&input->transform, point, 1) && gx_point_from_degrees(reprojection->transform, point));
}

bool gx_place_point_of(gx_reprojection *reprojection, int set, uint32_t index, geox_point *point) {
  const gx_input *input = &reprojection->inputs->at[set];
  geox_site site;
  geox_points_get(input->points, index, &site);
  const bool is_as_given = input->keeps_vertices && reprojection->is_native[set];
  *point = is_as_given ? input->vertices.points.at[index] : site.point;
  return is_as_given || gx_point_from_degrees(reprojection->transform, point);
}

static bool is_drawn_here(const gx_reprojection *reprojection, int set) {
  return reprojection->is_native[set] && reprojection->inputs->at[set].edges == GEOX_EDGES_STRAIGHT;
}

geox_point gx_place_beside(const gx_reprojection *reprojection, int set, geox_point point, geox_point drawn) {
  if (!is_drawn_here(reprojection, set) || !reprojection->inputs->degrees) return point;
  if (gx_is_in_degrees(reprojection)) point.lon += 360 * round((drawn.lon - point.lon) / 360);
  const double apart =
      hypot(point.lat - drawn.lat, point.lon - drawn.lon) * gx_metres_per_unit(reprojection->transform, 1);
  return apart > SAME_SIDE || (gx_is_in_degrees(reprojection) && fabs(drawn.lat) == 90) ? drawn : point;
}

/* On a horizontal or vertical edge, gives the point that edge's exact y or x. */
static geox_point align(const geox_lines *lines, geox_position at, geox_point point) {
  at.vertex = 1;
  const geox_point from = geox_lines_as_drawn(lines, &at);
  at.vertex = 2;
  const geox_point to = geox_lines_as_drawn(lines, &at);
  const double noise = ROUNDINGS * (fabs(from.lat) + fabs(from.lon) + fabs(to.lat) + fabs(to.lon));
  return (geox_point){from.lat == to.lat && fabs(from.lat - point.lat) <= noise ? from.lat : point.lat,
                      from.lon == to.lon && fabs(from.lon - point.lon) <= noise ? from.lon : point.lon};
}

bool gx_place_row(gx_reprojection *reprojection, const geox_row *row, geox_point *point) {
  const gx_inputs *inputs = reprojection->inputs;
  const geox_position *const at[] = {row->is_on_b ? &row->b : &row->a, row->is_on_b ? &row->a : &row->b};
  const int sets[] = {row->is_on_b ? inputs->count - 1 : 0, row->is_on_b ? 0 : inputs->count - 1};
  /* Unless there is a gap, the point is on both lines. One of a set of points may be a tolerance off. */
  const int holders = row->gap > 0 || inputs->at[sets[1]].points ? 1 : 2;
  *point = row->point;
  if (inputs->at[sets[0]].points)
    return gx_is_in_degrees(reprojection) || gx_place_point_of(reprojection, sets[0], at[0]->line, point);
  for (int i = 0; i < holders; i++) {
    if (!at[i]->vertex || !reprojection->is_native[sets[i]]) continue;
    const gx_standing_track *standing = gx_standing_at(&inputs->at[sets[i]], at[i]);
    if (standing) {
      if (is_drawn_here(reprojection, sets[i]) || !gx_is_in_degrees(reprojection)) *point = standing->given;
      return true;
    }
    if (is_drawn_here(reprojection, sets[i]))
      *point = geox_lines_as_drawn(inputs->at[sets[i]].lines, at[i]);
    else if (!gx_is_in_degrees(reprojection))
      return gx_place_vertex_of(reprojection, sets[i], at[i]->line, at[i]->edge + (at[i]->vertex == 2), point);
    return true;
  }
  if (at[0]->vertex || !is_drawn_here(reprojection, sets[0]))
    return gx_point_from_degrees(reprojection->transform, point);
  const geox_point drawn = geox_lines_as_drawn(inputs->at[sets[0]].lines, at[0]);
  if (gx_is_in_degrees(reprojection))
    *point = gx_place_beside(reprojection, sets[0], *point, drawn);
  else
    *point =
        holders == 2 && is_drawn_here(reprojection, sets[1]) ? align(inputs->at[sets[1]].lines, *at[1], drawn) : drawn;
  return true;
}
