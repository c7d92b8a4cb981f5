#include "crossings/network/stations.h"

#include "crossings/network/cuts.h"

uint32_t gx_vertex_of_point(const geox_lines *lines, const gx_polyline *line, uint32_t point) {
  if (line->given == line->edges + 1) return point;
  const uint32_t edge = gx_edge_of_given(lines, line, point);
  return edge - line->first + (point > gx_given_index(lines, line, edge));
}

uint32_t gx_last_point_of(const geox_lines *lines, const gx_polyline *line, uint32_t vertex) {
  return vertex == line->edges ? line->given - 1 : gx_given_index(lines, line, line->first + vertex);
}

geox_point geox_lines_given_point(const geox_lines *lines, size_t line, size_t index) {
  if (line >= geox_lines_count(lines) || index >= lines->lines.at[line].given) return (geox_point){NAN, NAN};
  const gx_polyline *held = &lines->lines.at[line];
  const uint32_t vertex = gx_vertex_of_point(lines, held, (uint32_t)index);
  /* The last copy of a vertex starts the next edge, which may be elsewhere on the map. */
  return vertex < held->edges && index == gx_last_point_of(lines, held, vertex)
             ? gx_drawn_start(lines, held->first + vertex)
             : lines->points.at[held->first + vertex];
}

static double value_at(const geox_lines *lines, size_t start, uint32_t point) {
  return start == GX_NO_VALUES ? NAN : lines->values.at[start + point];
}

gx_station gx_station_of_point(const geox_network *network, uint32_t strand, uint32_t point) {
  const gx_strand *held = &network->strands.at[strand];
  const gx_holder *holder = gx_holder_of(network, strand);
  const geox_lines *lines = holder->lines;
  const gx_polyline *line = &lines->lines.at[held->line];
  const uint32_t vertex = gx_vertex_of_point(lines, line, point), stored = line->first + vertex;
  if (held->is_drafted) {
    gx_station station = holder->stations.at[holder->first_station.at[held->line] + point];
    station.vertex = vertex;
    station.node = GX_NONE;
    station.cut_flags = 0;
    return station;
  }
  const bool starts_edge = vertex < line->edges && point == gx_last_point_of(lines, line, vertex);
  return (gx_station){.point = geox_lines_given_point(lines, held->line, point),
                      .z = value_at(lines, line->z, point),
                      .m = value_at(lines, line->m, point),
                      .distance = NAN,
                      .given = {held->set, held->given_line, point},
                      .vertex = vertex,
                      .node = GX_NONE,
                      .is_vertex = true,
                      .starts_seam = starts_edge && gx_is_seam(lines, line, stored)};
}

static double between(double from, double to, double fraction) { return from + (to - from) * fraction; }

static geox_point degrees_of(const geox_network *network, const gx_graph_cut *cut) {
  const gx_linear_location location = gx_cut_location(network, cut);
  if (cut->along == 0) return gx_location_vertex(location);
  if (cut->node != GX_NONE && network->nodes.count) return network->nodes.at[cut->node].point;
  return gx_drawn_align(location.id,
                        gx_point_at(&network->space, gx_location_motion(network->cache, &location).position));
}

gx_station gx_station_of_cut(const geox_network *network, const gx_graph_cut *cut) {
  const geox_lines *lines = gx_holder_of(network, cut->strand)->lines;
  const gx_polyline *line = gx_strand_line(network, cut->strand);
  const bool is_drafted = network->strands.at[cut->strand].is_drafted;
  const uint32_t point = gx_last_point_of(lines, line, cut->vertex);
  gx_station station = gx_station_of_point(network, cut->strand, point);
  if (cut->along > 0) {
    const gx_station next = gx_station_of_point(network, cut->strand, point + 1);
    const bool interpolates = is_drafted || line->z != GX_NO_VALUES || line->m != GX_NO_VALUES;
    const double fraction = interpolates ? gx_fraction_before(gx_cut_location(network, cut)) : 0;
    const geox_point to = lines->points.at[line->first + cut->vertex + 1];
    station = (gx_station){.point = gx_is_straight(lines) ? (geox_point){between(station.point.lat, to.lat, cut->along),
                                                                         between(station.point.lon, to.lon, cut->along)}
                                                          : degrees_of(network, cut),
                           .z = between(station.z, next.z, fraction),
                           .m = between(station.m, next.m, fraction),
                           .distance = between(station.distance, next.distance, fraction),
                           .given = {.set = -1},
                           .vertex = GX_NONE};
  }
  if (!is_drafted) station.distance = cut->distance;
  station.node = cut->node;
  station.cut_flags = cut->flags;
  return station;
}

bool gx_list_stations(const geox_network *network, uint32_t strand, gx_stations *stations) {
  const gx_strand *held = &network->strands.at[strand];
  const geox_lines *lines = gx_holder_of(network, strand)->lines;
  const gx_polyline *line = gx_strand_line(network, strand);
  size_t next = network->cuts.count ? held->cuts[0] : 0, end = network->cuts.count ? held->cuts[1] + 1U : 0;
  if (!GX_RESERVE(*stations, line->given + end - next)) return false;
  for (uint32_t point = 0; point < line->given; point++) {
    gx_station station = gx_station_of_point(network, strand, point);
    if (!held->is_drafted) station.distance = gx_cut_at_vertex(network, strand, station.vertex).distance;
    stations->at[stations->count++] = station;
    if (point != gx_last_point_of(lines, line, station.vertex)) continue;
    for (; next < end && network->cuts.at[next].vertex == station.vertex; next++) {
      stations->count -= network->cuts.at[next].along == 0;
      stations->at[stations->count++] = gx_station_of_cut(network, &network->cuts.at[next]);
    }
  }
  return true;
}

gx_target gx_target_at(const geox_network *network, const gx_graph_cut *cut) {
  const gx_station station = gx_station_of_cut(network, cut);
  return (gx_target){network->strands.at[cut->strand].set, station.point, degrees_of(network, cut), station.given};
}

/* A set knows only the way from its map to the ground, so Newton's method finds the way back, from a point nearby. If
 * that leaves the map, the last point that was on it stands. */
static geox_point find_on_map(const geox_lines *lines, const gx_space *space, geox_point degrees, geox_point start) {
  enum { STEPS = 6 };
  const double step = 1 / lines->options.unit;
  const gx_vec wanted = gx_to_xyz(space, degrees);
  geox_point best = start, at = start;
  for (int i = 0; i < STEPS; i++) {
    geox_point points[] = {at, {at.lat, at.lon + step}, {at.lat + step, at.lon}};
    if (!lines->options.to_degrees(points, GX_COUNT(points), lines->options.user)) break;
    best = at;
    const gx_vec here = gx_to_xyz(space, points[0]), miss = gx_sub(wanted, here);
    const gx_vec by_x = gx_sub(gx_to_xyz(space, points[1]), here), by_y = gx_sub(gx_to_xyz(space, points[2]), here);
    const gx_vec up = gx_cross(by_x, by_y);
    at.lon += step * gx_dot(gx_cross(miss, by_y), up) / gx_dot(up, up);
    at.lat += step * gx_dot(gx_cross(by_x, miss), up) / gx_dot(up, up);
    if (!isfinite(at.lat + at.lon)) break;
  }
  return best;
}

void gx_move_station(const geox_network *network, int set, const gx_target *target, gx_station *station) {
  /* In radii: twice the greatest snap. Places further apart on a map are on two sides of its cut. */
  static const double SAME_SIDE = 0.02;
  const geox_lines *lines = &network->exact[set];
  const geox_point from = station->point;
  geox_point to = lines->chart == network->exact[target->set].chart && lines->chart != GX_PROJECTED ? target->point
                                                                                                    : target->degrees;
  if (lines->chart == GX_DEGREES) to.lon += 360 * round((from.lon - to.lon) / 360);
  if (lines->chart == GX_PROJECTED) {
    const double apart = hypot(target->point.lat - from.lat, target->point.lon - from.lon) * lines->options.unit;
    to = gx_are_on_one_map(lines, &network->exact[target->set]) && apart < SAME_SIDE * network->space.a
             ? target->point
             : find_on_map(lines, &network->space, target->degrees, from);
  }
  station->point = to;
  station->given = target->given;
}

static double distance_to_vertex(const geox_network *network, gx_edge_id id, uint32_t vertex) {
  if (vertex > gx_last_edge(id.line)) return gx_line_length(id);
  id.edge = vertex;
  return gx_location_distance(network->cache, &(gx_linear_location){id, 0});
}

void gx_restate_position(const geox_network *network, uint32_t strand, geox_position *position) {
  const gx_strand *held = &network->strands.at[strand];
  if (!held->is_drafted) return;
  const gx_graph_cut cut = gx_cut_at(network, strand, position);
  const gx_station station = gx_station_of_cut(network, &cut);
  position->line = held->given_line;
  position->distance = station.distance;
  if (held->given_line == GEOX_NO_LINE) return;
  const gx_prepared_lines *source = &network->sources[held->set].prepared;
  const gx_polyline *line = &source->lines->lines.at[held->given_line];
  gx_edge_id id = {source, line, line->first};
  for (uint32_t high = gx_last_edge(line); id.edge < high;) {
    const uint32_t middle = high - (high - id.edge) / 2;
    if (distance_to_vertex(network, id, middle) <= station.distance)
      id.edge = middle;
    else
      high = middle - 1;
  }
  const double start = distance_to_vertex(network, id, id.edge), within = station.distance - start;
  const double length = distance_to_vertex(network, id, id.edge + 1) - start;
  position->edge = gx_given_index(source->lines, line, id.edge);
  position->vertex = within <= 0 ? 1 : within >= length ? 2 : 0;
  position->along = position->vertex ? 0 : gx_is_geodesic(id) ? within : within / length;
}
