/* Handing a finished network's nodes and pieces to the caller. */
#include "crossings/network/stations.h"
#include "crossings/scan/query.h"

static geox_node place_of(gx_given_vertex given, geox_point point) {
  return given.set < 0 ? (geox_node){.point = point, .set = -1}
                       : (geox_node){point, given.set, given.line, given.index, 0};
}

static geox_node place_of_node(const geox_network *network, uint32_t number) {
  const gx_graph_node *node = &network->nodes.at[number];
  const gx_graph_cut *cut = &network->cuts.at[node->cut];
  return place_of(cut->along > 0 ? (gx_given_vertex){.set = -1} : gx_station_of_cut(network, cut).given, node->point);
}

geox_status geox_network_visit_nodes(geox_network *network, geox_network_node_visitor visit, void *user,
                                     geox_error *error) {
  if (!network || !visit) return GX_NULL_ARGUMENT(error);
  for (uint32_t i = 0; i < network->nodes.count; i++) {
    const gx_graph_node *node = &network->nodes.at[i];
    const gx_graph_cut *cut = &network->cuts.at[node->cut];
    const gx_station station = gx_station_of_cut(network, cut);
    const geox_network_node shown = {
        place_of(station.given, node->point), i + 1,        node->degree, node->component + 1,
        network->strands.at[cut->strand].set, station.point};
    if (!visit(&shown, user)) return GX_CALLER_STOPPED(error);
  }
  return GEOX_OK;
}

/* The vertices of the piece in hand, and the places that they point to. */
typedef struct {
  GX_ARRAY(geox_piece_vertex) vertices;
  GX_ARRAY(geox_node) places;
} piece_buffer;

static void add_vertex(piece_buffer *buffer, const gx_station *station, const geox_node *place) {
  if (place) buffer->places.at[buffer->places.count++] = *place;
  buffer->vertices.at[buffer->vertices.count++] =
      (geox_piece_vertex){place ? &buffer->places.at[buffer->places.count - 1] : NULL, place ? 0 : station->given.index,
                          station->point, station->z, station->m};
}

static void add_inner_vertex(const geox_network *network, uint32_t strand, uint32_t point, piece_buffer *buffer) {
  const gx_strand *held = &network->strands.at[strand];
  const gx_station station = gx_station_of_point(network, strand, point);
  if (station.given.set == held->set && station.given.line == held->given_line) {
    add_vertex(buffer, &station, NULL);
    return;
  }
  const geox_node place =
      place_of(station.given, gx_location_vertex(gx_strand_location(network, strand, station.vertex, 0)));
  add_vertex(buffer, &station, &place);
}

/* A piece has the points after the last copy of the vertex that it starts at, up to the last copy of the one that it
 * ends at. False if out of memory. */
static bool trace_piece(const geox_network *network, const gx_graph_cut *from, piece_buffer *buffer,
                        geox_network_piece *piece) {
  const gx_graph_cut *to = from + 1;
  const geox_lines *lines = gx_holder_of(network, from->strand)->lines;
  const gx_polyline *line = gx_strand_line(network, from->strand);
  const uint32_t first = gx_last_point_of(lines, line, from->vertex) + 1;
  const uint32_t end = gx_last_point_of(lines, line, to->vertex - (to->vertex == line->edges)) +
                       (to->along > 0 || to->vertex == line->edges);
  buffer->vertices.count = buffer->places.count = 0;
  if (!GX_RESERVE(buffer->vertices, end - first + 3) || !GX_RESERVE(buffer->places, end - first + 3)) return false;
  const gx_station start = gx_station_of_cut(network, from), finish = gx_station_of_cut(network, to);
  const geox_node places[] = {place_of_node(network, from->node), place_of_node(network, to->node)};
  add_vertex(buffer, &start, &places[0]);
  for (uint32_t point = first; point < end; point++) add_inner_vertex(network, from->strand, point, buffer);
  /* A straight edge may arrive at one place on the map, and the next leave from another. */
  gx_station arrival = finish;
  if (to->along == 0) arrival.point = lines->points.at[line->first + to->vertex];
  add_vertex(buffer, &arrival, &places[1]);
  *piece = (geox_network_piece){.feature = line->feature,
                                .line = network->strands.at[from->strand].given_line,
                                .part = line->part,
                                .has_z = line->z != GX_NO_VALUES,
                                .has_m = line->m != GX_NO_VALUES,
                                .from_node = from->node + 1,
                                .to_node = to->node + 1,
                                .component = network->nodes.at[from->node].component + 1,
                                .from = start.distance,
                                .to = finish.distance,
                                .length = to->distance - from->distance,
                                .vertices = buffer->vertices.at,
                                .count = buffer->vertices.count};
  return true;
}

geox_status geox_network_visit_pieces(geox_network *network, int set, geox_network_piece_visitor visit, void *user,
                                      geox_error *error) {
  if (!network || !visit) return GX_NULL_ARGUMENT(error);
  if (set < 0 || set >= network->set_count) return GX_FAIL(error, GEOX_ERROR_ARGUMENT, "there is no set %d", set);
  piece_buffer buffer = {0};
  geox_status status = GEOX_OK;
  for (size_t i = 0; status == GEOX_OK && i < network->cuts.count; i++) {
    const gx_graph_cut *cut = &network->cuts.at[i];
    if (!gx_starts_piece(cut) || network->strands.at[cut->strand].set != set) continue;
    geox_network_piece piece;
    status = !trace_piece(network, cut, &buffer, &piece) ? GEOX_ERROR_MEMORY
             : visit(&piece, user)                       ? GEOX_OK
                                                         : GEOX_STOPPED;
  }
  free(buffer.vertices.at);
  free(buffer.places.at);
  return gx_explain(status, error);
}
