/* Sides, against the even-odd rule on a lattice, where lines often pass through corners and run along each other. */
#include "unit/charts.h"

#include <geox/sides.h>

/* A concave shell, anticlockwise, and a hole, clockwise. So the inside is on the left of both. */
static const geox_point SHELL[] = {{0, 0}, {0, 8}, {8, 8}, {5, 6}, {8, 4}, {8, 0}, {4, 0}, {0, 0}};
static const geox_point HOLE[] = {{2, 2}, {5, 2}, {3, 5}, {2, 2}};

static bool is_same(geox_point a, geox_point b) { return a.lat == b.lat && a.lon == b.lon; }

static bool is_on_ring(const geox_point *ring, size_t count, geox_point point) {
  for (const geox_point *at = ring; at + 1 < ring + count; at++) {
    const double x = at[1].lon - at->lon, y = at[1].lat - at->lat, u = point.lon - at->lon, v = point.lat - at->lat;
    if (fabs(x * v - y * u) < 1e-7 && x * u + y * v >= 0 && x * u + y * v <= x * x + y * y) return true;
  }
  return false;
}

static bool ring_holds(const geox_point *ring, size_t count, geox_point point) {
  bool holds = false;
  for (const geox_point *at = ring; at + 1 < ring + count; at++)
    if ((at->lat > point.lat) != (at[1].lat > point.lat))
      holds ^= point.lon < at->lon + (point.lat - at->lat) * (at[1].lon - at->lon) / (at[1].lat - at->lat);
  return holds;
}

/* Of a point a little way along A from the row. */
static geox_side expected_side(const geox_point *path, size_t count, const geox_position *at, int direction) {
  const double place = at->edge + (at->vertex ? at->vertex - 1 : at->along) + direction * 1e-4;
  if (place < 0 || place > (double)count - 1) return GEOX_SIDE_NONE;
  const geox_point *from = path + (size_t)place;
  const double part = place - floor(place);
  const geox_point point = {from->lat + (from[1].lat - from->lat) * part, from->lon + (from[1].lon - from->lon) * part};
  if (is_on_ring(SHELL, GX_COUNT(SHELL), point) || is_on_ring(HOLE, GX_COUNT(HOLE), point)) return GEOX_SIDE_NONE;
  return ring_holds(SHELL, GX_COUNT(SHELL), point) != ring_holds(HOLE, GX_COUNT(HOLE), point) ? GEOX_SIDE_INSIDE
                                                                                              : GEOX_SIDE_OUTSIDE;
}

static void add_moved(geox_lines *lines, const geox_point *given, size_t count, bool is_reversed, bool is_ring) {
  geox_point moved[8];
  for (size_t i = 0; i < count; i++)
    moved[is_reversed ? count - 1 - i : i] = (geox_point){given[i].lat + 70, given[i].lon + 176};
  CHECK_OK(geox_lines_add(lines, &(geox_line){.points = moved, .count = count, .is_ring = is_ring}, NULL));
}

static void check_sides(geox_sides *sides, const geox_row *row, geox_side from, geox_side to) {
  geox_side found[2] = {0};
  CHECK_OK(geox_sides_of_row(sides, row, &found[0], &found[1], NULL));
  CHECK_THAT(found[0] == from && found[1] == to, "%s at %g,%g goes from %d to %d, not %d to %d",
             geox_kind_name(row->kind), row->point.lon, row->point.lat, found[0], found[1], from, to);
}

static void sides_follow_the_even_odd_rule(void) {
  size_t seen[GEOX_KIND_COUNT] = {0};
  for (int round = 0; round < rounds(320); round++) {
    random_state random = 2600U + (unsigned)round;
    const bool is_ring = round & 1, is_reversed[] = {round & 2, round & 4};
    geox_lines *sets[2] = {NULL};
    for (int i = 0; i < 2; i++)
      CHECK_OK(geox_lines_create_with(round & 8 ? body(WGS84) : NULL, &(geox_lines_options){GEOX_EDGES_STRAIGHT},
                                      &sets[i], NULL));
    geox_point path[6] = {{random_below(&random, 9), random_below(&random, 9)}};
    for (size_t i = 1; i < GX_COUNT(path); i++) do
        path[i] = (geox_point){random_below(&random, 11) - 1, random_below(&random, 11) - 1};
      while (is_same(path[i], path[i - 1]) || is_same(path[i], path[0]));
    add_moved(sets[0], path, GX_COUNT(path), false, false);
    add_moved(sets[1], SHELL, GX_COUNT(SHELL), is_reversed[0], is_ring);
    add_moved(sets[1], HOLE, GX_COUNT(HOLE), is_reversed[1], is_ring);
    gx_rows rows = {0};
    CHECK_OK(geox_find_crossings(sets[0], sets[1], NULL, collect_row, &rows, NULL));
    geox_sides *judge = NULL;
    CHECK_OK(geox_sides_create(sets[0], sets[1], NULL, NULL, &judge, NULL));
    for (const geox_row *row = rows.at; row < rows.at + rows.count; row++) {
      geox_side sides[2];
      for (int i = 0; i < 2; i++) {
        sides[i] = expected_side(path, GX_COUNT(path), &row->a, i ? 1 : -1);
        if (sides[i] && !is_ring)
          sides[i] = (sides[i] == GEOX_SIDE_INSIDE) != is_reversed[row->b.line] ? GEOX_SIDE_LEFT : GEOX_SIDE_RIGHT;
      }
      check_sides(judge, row, sides[0], sides[1]);
      seen[row->kind]++;
    }
    geox_sides_destroy(judge);
    free(rows.at);
    geox_lines_destroy(sets[0]);
    geox_lines_destroy(sets[1]);
  }
  for (int kind = 0; kind < GEOX_KIND_COUNT; kind++) CHECK(kind == GEOX_END || seen[kind] > 10);
}

/* The gate runs north to a corner, and then turns sharply right. Units are 1e-5 degrees, or about a metre. */
static void check_track(const geox_point *track, size_t count, geox_kind kind, geox_side from, geox_side to) {
  static const geox_point GATE[] = {{-30, 0}, {-15, 0}, {0, 0}, {-30, 30}};
  geox_search_options options = default_options();
  options.snap = 1;
  options.near = kind == GEOX_NEAR ? 3 : 0;
  for (int edges = GEOX_EDGES_GEODESIC; edges <= GEOX_EDGES_RHUMB; edges++) {
    geox_lines *sets[2] = {NULL};
    for (int i = 0; i < 2; i++) {
      geox_point points[4];
      for (size_t k = 0; k < (i ? GX_COUNT(GATE) : count); k++)
        points[k] = (geox_point){(i ? GATE : track)[k].lat * 1e-5, (i ? GATE : track)[k].lon * 1e-5};
      CHECK_OK(geox_lines_create_with(body(WGS84), &(geox_lines_options){(geox_edges)edges}, &sets[i], NULL));
      CHECK_OK(geox_lines_add(sets[i], &(geox_line){.points = points, .count = i ? GX_COUNT(GATE) : count}, NULL));
    }
    gx_rows rows = {0};
    CHECK_OK(geox_find_crossings(sets[0], sets[1], &options, collect_row, &rows, NULL));
    geox_sides *judge = NULL;
    CHECK_OK(geox_sides_create(sets[0], sets[1], &options, NULL, &judge, NULL));
    if (CHECK(rows.count == 1 && rows.at[0].kind == kind)) check_sides(judge, rows.at, from, to);
    geox_sides_destroy(judge);
    free(rows.at);
    geox_lines_destroy(sets[0]);
    geox_lines_destroy(sets[1]);
  }
}

static void sides_hold_at_corners_ends_snaps_and_near_misses(void) {
  const geox_side left = GEOX_SIDE_LEFT, right = GEOX_SIDE_RIGHT, none = GEOX_SIDE_NONE;
  check_track((geox_point[]){{-10, 1}, {0, 0}, {-10, -10}}, 3, GEOX_CROSS, right, left);
  check_track((geox_point[]){{-12, -10}, {0, 0}, {-10, 2}}, 3, GEOX_CROSS, left, right);
  check_track((geox_point[]){{-12, -10}, {0, 0}, {-5, 10}}, 3, GEOX_TOUCH, left, left);
  /* Through the gate's first end, and just past it. */
  check_track((geox_point[]){{-30, -9}, {-30, 0}, {-30, 9}}, 3, GEOX_JUNCTION, left, right);
  check_track((geox_point[]){{-30.5, 9}, {-30.5, -9}}, 2, GEOX_JUNCTION, right, left);
  /* An undershoot, an overshoot, and one that crosses another edge of the gate than it snaps to. */
  check_track((geox_point[]){{-20, -9}, {-20, -0.5}}, 2, GEOX_JUNCTION, left, none);
  check_track((geox_point[]){{-20, 0.5}, {-20, -9}}, 2, GEOX_JUNCTION, none, left);
  check_track((geox_point[]){{-25, -2}, {-19, -0.2}, {-12, 0.3}}, 3, GEOX_JUNCTION, left, none);
  check_track((geox_point[]){{9, 9}, {1, 1.5}, {9, 1}}, 3, GEOX_NEAR, left, left);
  check_track((geox_point[]){{-27, 9}, {-20, 2}, {-20, 9}}, 3, GEOX_NEAR, right, right);
}

CU_TestInfo sides_tests[] = {TEST(sides_follow_the_even_odd_rule),
                             TEST(sides_hold_at_corners_ends_snaps_and_near_misses), CU_TEST_INFO_NULL};
