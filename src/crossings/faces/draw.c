#include "crossings/faces/draw.h"

#include "crossings/faces/bridges.h"
#include "crossings/faces/frame.h"
#include "crossings/faces/trace.h"
#include "crossings/network/stations.h"

static bool is_on_map(const gx_sheet *sheet, uint32_t strand) {
  return sheet->options->to_map && sheet->options->is_on_map[sheet->network->strands.at[strand].set];
}

/* A point keeps the coordinates that it was given in, unless the frame has it on the other side of the map. */
static gx_sheet_vertex placed_as_given(const gx_sheet *sheet, geox_point degrees, geox_point given) {
  if (sheet->kind == GX_MAP_SHEET) return (gx_sheet_vertex){degrees, given};
  const geox_point placed = gx_placed(sheet, degrees, (gx_given_vertex){.set = -1});
  return (gx_sheet_vertex){degrees, gx_is_jump(sheet, placed, given) ? placed : given};
}

/* A strand's vertex, counted from its first. */
static gx_sheet_vertex vertex_of(const gx_sheet *sheet, uint32_t strand, uint32_t vertex) {
  const geox_network *network = sheet->network;
  const gx_prepared_lines *set = &gx_holder_of(network, strand)->prepared;
  const gx_polyline *line = gx_strand_line(network, strand);
  const geox_point degrees = gx_framed(sheet, gx_vertex_point(set, line->first + vertex));
  if (!sheet->options->to_map) return (gx_sheet_vertex){degrees, degrees};
  if (is_on_map(sheet, strand)) return placed_as_given(sheet, degrees, set->lines->points.at[line->first + vertex]);
  const gx_station station = gx_station_of_point(network, strand, gx_last_point_of(set->lines, line, vertex));
  return placed_as_given(sheet, degrees, gx_placed(sheet, degrees, station.given));
}

/* Vertex i is node i. */
static geox_status place_nodes(gx_sheet *sheet) {
  geox_network *network = sheet->network;
  for (size_t i = 0; i < network->nodes.count; i++) {
    GX_TRY(gx_network_poll(network));
    const gx_graph_cut *cut = &network->cuts.at[network->nodes.at[i].cut];
    gx_sheet_vertex vertex = {.degrees = gx_framed(sheet, network->nodes.at[i].point)};
    if (cut->along == 0) {
      vertex = vertex_of(sheet, cut->strand, cut->vertex);
    } else if (is_on_map(sheet, cut->strand)) {
      const gx_path path = gx_drawn_path(gx_cut_location(network, cut).id);
      vertex = placed_as_given(sheet, vertex.degrees, gx_chart_at(&path, cut->along));
    } else {
      vertex.placed = gx_placed(sheet, vertex.degrees, (gx_given_vertex){.set = -1});
    }
    uint32_t index;
    GX_TRY(gx_add_vertex(sheet, vertex, &index));
  }
  return GEOX_OK;
}

/* A node in the middle of a horizontal or vertical edge of the map gets that edge's exact y or x. */
static geox_status align_nodes(gx_sheet *sheet) {
  geox_network *network = sheet->network;
  for (const gx_graph_cut *cut = network->cuts.at; cut < network->cuts.at + network->cuts.count; cut++) {
    GX_TRY(gx_network_poll(network));
    if (cut->node == GX_NONE || cut->along == 0 || !is_on_map(sheet, cut->strand) ||
        network->cuts.at[network->nodes.at[cut->node].cut].along == 0)
      continue;
    const gx_edge_id id = gx_cut_location(network, cut).id;
    const geox_point from = gx_drawn_start(id.set->lines, id.edge), to = gx_edge_ends(id)[1];
    const double near = network->space.tolerance / sheet->options->unit;
    geox_point *placed = &sheet->vertices.at[cut->node].placed;
    if (from.lat == to.lat && fabs(placed->lat - from.lat) <= near) placed->lat = from.lat;
    if (from.lon == to.lon && fabs(placed->lon - from.lon) <= near) placed->lon = from.lon;
  }
  return GEOX_OK;
}

static geox_status draw_piece(gx_sheet *sheet, uint32_t piece) {
  const geox_network *network = sheet->network;
  const gx_graph_cut *cut = &network->cuts.at[piece];
  const gx_linear_location start = gx_cut_location(network, cut), end = gx_cut_arrival(network, cut + 1);
  gx_sample from = {0, sheet->vertices.at[cut->node], cut->node};
  for (uint32_t edge = start.id.edge; edge <= end.id.edge; edge++) {
    gx_sheet_curve curve;
    gx_curve_of_edge(sheet, piece, edge, &curve);
    from.fraction = edge == start.id.edge ? gx_fraction_of(&curve.path, start.along) : 0;
    gx_sample to =
        edge == end.id.edge
            ? (gx_sample){gx_fraction_of(&curve.path, end.along), sheet->vertices.at[cut[1].node], cut[1].node}
            : (gx_sample){1, vertex_of(sheet, cut->strand, edge + 1 - start.id.line->first), GX_NONE};
    GX_TRY(gx_trace(&curve, &from, &to));
    from = to;
  }
  return GEOX_OK;
}

static double greatest_coordinate(const gx_sheet *sheet) {
  double greatest = 0;
  for (uint32_t i = 0; i < sheet->vertices.count; i++) {
    const geox_point at = gx_sheet_point(sheet, i);
    greatest = gx_max(greatest, gx_max(fabs(at.lat), fabs(at.lon)));
  }
  return greatest;
}

geox_status gx_draw_arrangement(gx_sheet *sheet) {
  const geox_network *network = sheet->network;
  sheet->west = sheet->options->middle - 180;
  sheet->east = sheet->options->middle + 180;
  sheet->grain = 360 * GX_RELATIVE_GRAIN;
  GX_TRY(place_nodes(sheet));
  if (sheet->options->to_map) GX_TRY(align_nodes(sheet));
  for (uint32_t piece = 0; piece < network->cuts.count; piece++)
    if (gx_starts_piece(&network->cuts.at[piece]) && network->twins[piece].piece == piece)
      GX_TRY(draw_piece(sheet, piece));
  GX_TRY(gx_draw_bridges(sheet));
  if (sheet->kind == GX_DEGREE_SHEET) return gx_draw_frame(sheet);
  sheet->grain = greatest_coordinate(sheet) * GX_RELATIVE_GRAIN;
  return GEOX_OK;
}
