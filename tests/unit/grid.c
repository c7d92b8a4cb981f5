#include "unit/grid.h"
#include <stdio.h>

grid_line random_grid_line(random_state *random) {
  /* On a smaller grid, lines share more. */
  const int size = 2 + random_below(random, GRID_SIZE - 1), spread = size <= 3 ? 1 + random_below(random, 2) : 1;
  for (;;) {
    grid_line line = {.count = 2 + random_below(random, MAX_GRID_POINTS - 1)};
    for (int i = 0; i < line.count; i++) {
      line.at[i].x = (int64_t)spread * random_below(random, size);
      line.at[i].y = (int64_t)spread * random_below(random, size);
    }
    if (random_below(random, 4) == 0) line.at[line.count - 1] = line.at[0];
    for (int i = 1; i < line.count; i++)
      if (line.at[i].x != line.at[0].x || line.at[i].y != line.at[0].y) return line;
  }
}

grid_map random_grid_map(random_state *random, bool gnomonic) {
  grid_map map = {body(gnomonic ? SPHERE : random_below(random, BODY_COUNT))};
  map.origin = random_heading_from(random, random_awkward_point(random));
  if (random_below(random, 3) == 0) map.origin.azi = 0;
  /* The closest that a vertex comes to an edge is 0.17 units, which stays clear of the default snap. */
  map.unit = gnomonic ? random_scale(random, 1e2, 1.5e7) : random_scale(random, 0.02, 3);
  return map;
}

/* Over a few metres, the arctangent changes nothing. */
geox_point grid_to_globe(const grid_map *map, double x, double y) {
  const double east = x - (GRID_SIZE - 1) / 2.0, north = y - (GRID_SIZE - 1) / 2.0, radius = map->on->a;
  return point_along(map->on, turned(map->origin, atan2(east, north) / GX_DEGREE),
                     radius * atan(hypot(east, north) * map->unit / radius));
}

sketch sketch_of_grid(const grid_map *map, const grid_line *lines, int count) {
  sketch drawn = {0};
  for (const grid_line *line = lines; line < lines + count; line++) {
    for (int i = 0; i < line->count; i++)
      sketch_point(&drawn, grid_to_globe(map, (double)line->at[i].x, (double)line->at[i].y));
    sketch_end_line(&drawn);
  }
  return drawn;
}

void describe_grid_line(const grid_line *line, char (*text)[64]) {
  for (int i = 0, length = 0; i < line->count; i++)
    length += snprintf(*text + length, sizeof *text - (size_t)length, " %d,%d", (int)line->at[i].x, (int)line->at[i].y);
}
