/* Polylines on a small integer grid, whose rows can be worked out exactly, and ways to lay them on an ellipsoid. */
#ifndef TESTS_GRID_H
#define TESTS_GRID_H

#include "unit/scene.h"

enum { GRID_SIZE = 5, MAX_GRID_POINTS = 9, MAX_GRID_LINES = 4 };

typedef struct {
  int64_t x, y;
} grid_point;

/* It may repeat a vertex, but has some length. */
typedef struct {
  grid_point at[MAX_GRID_POINTS];
  int count;
} grid_line;

/* A map from the plane that takes straight lines to geodesics. */
typedef struct {
  const geox_ellipsoid *on;
  geox_geodesic origin; /* the grid's middle, and the direction of its y axis */
  double unit;          /* metres at the origin */
} grid_map;

grid_line random_grid_line(random_state *random);
/* A flat patch of any ellipsoid, or the gnomonic map of a sphere. */
grid_map random_grid_map(random_state *random, bool gnomonic);
geox_point grid_to_globe(const grid_map *map, double x, double y);
sketch sketch_of_grid(const grid_map *map, const grid_line *lines, int count);

void describe_grid_line(const grid_line *line, char (*text)[64]);

#endif
