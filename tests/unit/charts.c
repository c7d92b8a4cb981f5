#include "unit/charts.h"

chart chart_open(geox_edges edges, const char *definition, double unit) {
  if (edges == GEOX_EDGES_RHUMB) definition = "+proj=merc +ellps=WGS84 +over";
  return (chart){definition ? proj_create(NULL, definition) : NULL, unit, edges, false};
}

void chart_close(chart *map) { proj_destroy(map->projection); }

geox_point chart_from_degrees(const chart *map, geox_point point) {
  if (!map->projection) return point;
  const PJ_COORD at =
      proj_trans(map->projection, PJ_FWD, proj_coord(point.lon * GX_DEGREE, point.lat * GX_DEGREE, 0, 0));
  return (geox_point){at.xy.y, at.xy.x};
}

/* Some of PROJ's inverses are a millimetre off, so it aims again. */
geox_point chart_to_degrees(const chart *map, geox_point point) {
  geox_point aim = point, found = point;
  for (int i = 0; map->projection && i < 2; i++) {
    const PJ_COORD at = proj_trans(map->projection, PJ_INV, proj_coord(aim.lon, aim.lat, 0, 0));
    found = (geox_point){at.lp.phi / GX_DEGREE, at.lp.lam / GX_DEGREE};
    const geox_point back = chart_from_degrees(map, found);
    aim = (geox_point){aim.lat + (point.lat - back.lat), aim.lon + (point.lon - back.lon)};
  }
  return found;
}

geox_point chart_between(const chart *map, const geox_point ends[2], double fraction) {
  if (map->edges == GEOX_EDGES_GEODESIC) {
    const gx_inverse path = gx_solve_inverse(body(WGS84), ends[0], ends[1], NULL);
    return point_along(body(WGS84), (geox_geodesic){ends[0].lat, ends[0].lon, path.azi1}, fraction * path.length);
  }
  const geox_point from = chart_from_degrees(map, ends[0]), to = chart_from_degrees(map, ends[1]);
  return chart_to_degrees(
      map, (geox_point){from.lat + (to.lat - from.lat) * fraction, from.lon + (to.lon - from.lon) * fraction});
}

static bool unproject(geox_point *points, size_t count, void *map) {
  for (size_t i = 0; i < count; i++) points[i] = chart_to_degrees(map, points[i]);
  return true;
}

static bool is_projected(const chart *map) { return map->projection && map->edges == GEOX_EDGES_STRAIGHT; }

geox_lines *chart_lines(chart *map, const sketch *drawn, double tolerance) {
  const geox_lines_options options = {.edges = map->edges,
                                      .tolerance = tolerance,
                                      .to_degrees = is_projected(map) ? unproject : NULL,
                                      .user = map,
                                      .unit = map->unit,
                                      .map = map};
  geox_lines *lines = NULL;
  if (CHECK_OK(geox_lines_create_with(map->is_plane ? NULL : body(WGS84), &options, &lines, NULL)))
    add_sketch(lines, drawn);
  return lines;
}

geox_lines *chart_lines_from_degrees(chart *map, const sketch *drawn) {
  sketch copy = {0};
  if (!GX_APPEND(copy.points, drawn->points.at, drawn->points.count) ||
      !GX_APPEND(copy.ends, drawn->ends.at, drawn->ends.count))
    abort();
  for (size_t i = 0; is_projected(map) && i < copy.points.count; i++)
    copy.points.at[i] = chart_from_degrees(map, copy.points.at[i]);
  geox_lines *lines = chart_lines(map, &copy, 0);
  sketch_free(&copy);
  return lines;
}
