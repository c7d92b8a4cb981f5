/* Questions about one line, outside any search. */
#include "crossings/edge/edge.h"
#include "crossings/space/region.h"

static bool reaches_in_plane(const geox_point *points, uint32_t edges, const geox_region *region, double reach) {
  for (const geox_point *from = points; from < points + edges; from++)
    if (gx_max(from[0].lat, from[1].lat) + reach >= region->south &&
        gx_min(from[0].lat, from[1].lat) - reach <= region->north &&
        gx_max(from[0].lon, from[1].lon) + reach >= region->west &&
        gx_min(from[0].lon, from[1].lon) - reach <= region->east)
      return true;
  return false;
}

bool geox_lines_may_reach(const geox_lines *lines, size_t line, const geox_region *region, double distance) {
  if (line >= geox_lines_count(lines)) return false;
  if (!region || !(distance >= 0)) return true;
  const gx_space space = gx_space_of_lines(lines, 0, distance);
  const gx_polyline *tested = &lines->lines.at[line];
  if (space.is_plane) return reaches_in_plane(lines->points.at + tested->first, tested->edges, region, space.reach);
  const gx_wedge wedge = gx_wedge_of(&space, region);
  const gx_prepared_lines set = {.lines = lines, .space = &space, .kernels = gx_kernels_for(GX_BEST_INSTRUCTIONS)};
  for (uint32_t edge = 0; edge < tested->edges; edge += GX_BLOCK_EDGES) {
    gx_edge_block block;
    gx_load_block((gx_edge_id){&set, tested, tested->first + edge}, &block);
    if (!gx_wedge_clears_box(&space, &wedge, &block.box)) return true;
  }
  return false;
}

bool geox_lines_trace(const geox_lines *lines, size_t line, size_t vertex, geox_point *points, size_t count) {
  if (line >= geox_lines_count(lines) || vertex >= lines->lines.at[line].edges || !points || count < 2) return false;
  const gx_space space = gx_space_of_lines(lines, 0, 0);
  const gx_prepared_lines set = {.lines = lines, .space = &space};
  const gx_edge_id id = {&set, &lines->lines.at[line], lines->lines.at[line].first + (uint32_t)vertex};
  points[0] = gx_vertex_point(&set, id.edge);
  points[count - 1] = gx_vertex_point(&set, id.edge + 1);
  if (count > 2) gx_trace_edge(id, points, count);
  return true;
}

geox_point geox_lines_point_at(const geox_lines *lines, const geox_position *position) {
  if (!position || position->line >= geox_lines_count(lines)) return (geox_point){NAN, NAN};
  const gx_space space = gx_space_of_lines(lines, 0, 0);
  geox_point point = gx_location_point(gx_location_of(&(gx_prepared_lines){.lines = lines, .space = &space}, position));
  if (!space.is_plane) point.lon = remainder(point.lon, 360);
  return point;
}

double geox_lines_part_before(const geox_lines *lines, const geox_position *position) {
  if (!position || position->line >= geox_lines_count(lines)) return NAN;
  if (position->vertex) return position->vertex == 2;
  const gx_space space = gx_space_of_lines(lines, 0, 0);
  return gx_fraction_before(gx_location_of(&(gx_prepared_lines){.lines = lines, .space = &space}, position));
}
