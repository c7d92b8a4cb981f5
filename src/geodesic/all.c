/* All intersections within a distance. In u = x + y and v = x - y an L1 circle is a square, so the circles that tile
 * the search form a grid. A tile is narrower than 2 t1, and so holds at most one intersection. */
#include "geodesic/intersect.h"

typedef struct {
  bool excluded, occupied;
  gx_hit hit;
} tile;

typedef struct {
  gx_pair *pair;
  gx_hit origin;
  double radius, tile_radius, margin;
  long side; /* tiles along each axis */
  tile *tiles;
  GX_ARRAY(gx_hit) coincident; /* the centred point of each line of coincidence */
} tiling;

static gx_hit tile_centre(const tiling *grid, long row, long column) {
  double u = (double)(2 * row + 1) * grid->tile_radius - grid->radius;
  double v = (double)(2 * column + 1) * grid->tile_radius - grid->radius;
  return (gx_hit){grid->origin.x + (u + v) / 2, grid->origin.y + (u - v) / 2, 0};
}

static long tile_index(const tiling *grid, double coordinate) {
  return (long)gx_clamp((coordinate + grid->radius) / (2 * grid->tile_radius), 0, (double)(grid->side - 1));
}

/* Files an intersection under its tile, unless a neighbour has it, and excludes the tiles that it empties. */
static void record_crossing(tiling *grid, gx_hit hit) {
  double dx = hit.x - grid->origin.x, dy = hit.y - grid->origin.y;
  double reach = 2 * grid->pair->x->ellipsoid->spacing.half_min_spacing - grid->tile_radius - grid->margin;
  long row = tile_index(grid, dx + dy), column = tile_index(grid, dx - dy);
  bool known = false;
  for (long i = row > 0 ? row - 1 : 0; i <= row + 1 && i < grid->side; i++)
    for (long j = column > 0 ? column - 1 : 0; j <= column + 1 && j < grid->side; j++) {
      tile *near = &grid->tiles[i * grid->side + j];
      known |= near->occupied && gx_hit_distance(near->hit, hit) < grid->margin;
      near->excluded |= gx_hit_distance(tile_centre(grid, i, j), hit) < reach;
    }
  if (known || gx_hit_distance(hit, grid->origin) > grid->radius) return;
  grid->tiles[row * grid->side + column] = (tile){true, true, hit};
}

static bool on_line_of_coincidence(const tiling *grid, gx_hit hit) {
  for (size_t i = 0; i < grid->coincident.count; i++) {
    gx_hit line = grid->coincident.at[i];
    if (hit.coincidence && hit.coincidence != line.coincidence) continue;
    if (fabs((hit.x - line.x) - line.coincidence * (hit.y - line.y)) < grid->margin) return true;
  }
  return false;
}

static bool search_tiles(tiling *grid) {
  for (long i = 0; i < grid->side * grid->side; i++) {
    if (grid->tiles[i].excluded) continue;
    gx_hit hit = gx_basic(grid->pair, tile_centre(grid, i / grid->side, i % grid->side));
    if (!hit.coincidence)
      record_crossing(grid, hit);
    else if (!on_line_of_coincidence(grid, hit) && !GX_PUSH(grid->coincident, gx_centre_coincident(hit, grid->origin)))
      return false;
  }
  return true;
}

/* Coincident geodesics are taken as nearly so: they meet at the centred point and at each conjugate point from it. */
static bool list_conjugates(const tiling *grid, gx_hit centre, gx_intersections *found) {
  if (gx_hit_distance(centre, grid->origin) > grid->radius) return true;
  if (!GX_PUSH(*found, gx_intersection_of(centre, grid->origin))) return false;
  for (int direction = -1; direction <= 1; direction += 2) {
    double x = centre.x;
    for (long i = 0; i < grid->side; i++) { /* each step adds 2 t1 or more, and side t1 >= radius */
      x = gx_next_conjugate(grid->pair->x, x, direction);
      gx_hit hit = {x, centre.y + centre.coincidence * (x - centre.x), centre.coincidence};
      if (gx_hit_distance(hit, grid->origin) > grid->radius) break;
      if (!GX_PUSH(*found, gx_intersection_of(hit, grid->origin))) return false;
    }
  }
  return true;
}

static bool list_all(const tiling *grid, gx_intersections *found) {
  for (long i = 0; i < grid->side * grid->side; i++) {
    const tile *cell = &grid->tiles[i];
    if (!cell->occupied || on_line_of_coincidence(grid, cell->hit)) continue;
    if (!GX_PUSH(*found, gx_intersection_of(cell->hit, grid->origin))) return false;
  }
  for (size_t i = 0; i < grid->coincident.count; i++)
    if (!list_conjugates(grid, grid->coincident.at[i], found)) return false;
  return true;
}

static int compare_intersections(const void *left, const void *right) {
  const geox_intersection *a = left, *b = right;
  if (a->distance != b->distance) return GX_ORDER(a->distance, b->distance);
  return a->x != b->x ? GX_ORDER(a->x, b->x) : GX_ORDER(a->y, b->y);
}

bool gx_all(gx_pair *pair, gx_hit origin, double radius, gx_intersections *found) {
  const geox_ellipsoid *ellipsoid = pair->x->ellipsoid;
  tiling grid = {.pair = pair, .origin = origin, .radius = radius, .margin = gx_safety_margin(ellipsoid)};
  grid.side = (long)gx_max(1, ceil(radius / (ellipsoid->spacing.capture_radius - grid.margin)));
  grid.tile_radius = gx_max(radius / (double)grid.side, DBL_MIN);
  grid.tiles = calloc((size_t)(grid.side * grid.side), sizeof *grid.tiles);
  bool done = grid.tiles && search_tiles(&grid) && list_all(&grid, found);
  if (done) GX_SORT(*found, compare_intersections);
  free(grid.tiles);
  free(grid.coincident.at);
  return done;
}
