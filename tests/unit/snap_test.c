/* Ends near lines. Coordinates are millimetres in a flat patch, and the snap distance is the default, 1 mm. */
#include "unit/grid.h"

typedef struct {
  const char *name;
  const char *lines; /* x y pairs, with a semicolon after each line */
  struct {
    geox_kind kind;
    double x, y, gap;
  } rows[2];
  size_t count;
} example;

static const example EXAMPLES[] = {
    {"short", "0 0 100 0; 50 50 50 0.5;", {{GEOX_JUNCTION, 50, 0, 0.5}}, 1},
    {"out of reach", "0 0 100 0; 50 50 50 1.01;", {{0}}, 0},
    {"over", "0 0 100 0; 50 50 50 -0.5;", {{GEOX_JUNCTION, 50, 0, 0.5}}, 1},
    {"over, slanting", "0 0 100 0; 0 5 55 -0.5;", {{GEOX_JUNCTION, 55, 0, 0.5}}, 1},
    {"over, through a vertex", "0 0 100 0; 50 50 50 0 50 -0.5;", {{GEOX_JUNCTION, 50, 0, 0.5}}, 1},
    {"too far over", "0 0 100 0; 50 50 50 -1.5;", {{GEOX_CROSS, 50, 0, 0}}, 1},
    {"crosses and comes back",
     "0 0 100 0; 20 50 20 -50 80 -0.5;",
     {{GEOX_CROSS, 20, 0, 0}, {GEOX_JUNCTION, 80, 0, 0.5}},
     2},
    {"beside a vertex", "0 0 50 0 100 0; 50 50 50.2 0.5;", {{GEOX_JUNCTION, 50.2, 0, 0.5}}, 1},
    {"outside a corner", "0 0 50 0 50 -50; 90 90 50.3 0.4;", {{GEOX_JUNCTION, 50, 0, 0.5}}, 1},
    {"inside a corner", "0 0 50 0 50 -50; 0 -50 49.3 -0.4;", {{GEOX_JUNCTION, 49.3, 0, 0.4}}, 1},
    {"end near end", "0 0 50 0; 50.3 0.4 90 90;", {{GEOX_END, 50.3, 0.4, 0.5}}, 1},
    {"ends that overshoot each other", "0 0 50.3 0; 50 50 50 -0.4;", {{GEOX_END, 50, -0.4, 0.5}}, 1},
    {"both ends", "0 0 100 0; 20 0.5 50 50 80 0.25;", {{GEOX_JUNCTION, 20, 0, 0.5}, {GEOX_JUNCTION, 80, 0, 0.25}}, 2},
    {"a ring has no end", "0 0 100 0; 50 0.5 60 50 40 50 50 0.5;", {{0}}, 0},
    {"an inner vertex does not snap", "0 0 100 0; 20 50 50 0.5 80 50;", {{0}}, 0},
    {"its own line", "0 0 100 0 50 50 50 0.5;", {{GEOX_JUNCTION, 50, 0, 0.5}}, 1},
    {"its own start", "0 0 100 0 50 50 -0.3 0.4;", {{GEOX_END, -0.3, 0.4, 0.5}}, 1},
    {"never left its reach", "0 0 100 0 100.2 0.2 100 0.4;", {{0}}, 0},
};

/* Undoes the grid's centring, so that (0, 0) is the origin. */
static geox_point place(const grid_map *map, double x, double y) { return grid_to_globe(map, x + 2, y + 2); }

static sketch parse(const grid_map *map, const char *text) {
  sketch drawn = {0};
  for (char *at = (char *)text; *at;) {
    const double x = strtod(at, &at);
    sketch_point(&drawn, place(map, x, strtod(at, &at)));
    if (*at == ';') sketch_end_line(&drawn);
    at += *at == ';';
  }
  return drawn;
}

static void examples_give_their_rows_anywhere(void) {
  random_state random = 60;
  for (int round = 0; round < rounds(40); round++)
    for (const example *given = EXAMPLES; given < EXAMPLES + GX_COUNT(EXAMPLES); given++) {
      grid_map map = random_grid_map(&random, false);
      map.unit = 1e-3;
      sketch drawn = parse(&map, given->lines);
      gx_rows rows = rows_of(map.on, &drawn, NULL, NULL);
      CHECK_THAT(rows.count == given->count, "%s: %zu rows", given->name, rows.count);
      for (size_t i = 0; i < rows.count && i < given->count; i++)
        CHECK_THAT(rows.at[i].kind == given->rows[i].kind &&
                       fabs(rows.at[i].gap - given->rows[i].gap * map.unit) <= NOISE &&
                       apart(map.on, rows.at[i].point, place(&map, given->rows[i].x, given->rows[i].y)) <= NOISE,
                   "%s: row %zu is %s with gap %g", given->name, i, geox_kind_name(rows.at[i].kind), rows.at[i].gap);
      free(rows.at);
      sketch_free(&drawn);
    }
}

static void a_built_gap_is_measured_at_any_size(void) {
  random_state random = 61;
  for (int i = 0; i < rounds(1500); i++) {
    const geox_ellipsoid *on = body(i % BODY_COUNT);
    const geox_geodesic foot = random_heading_from(&random, random_awkward_point(&random));
    const double gap = random_scale(&random, 2e-6, 3e4), half = random_scale(&random, 10 * gap, 7e6);
    const geox_point end = point_along(on, turned(foot, 90), random_below(&random, 2) ? gap : -gap);
    sketch drawn = {0};
    sketch_line(&drawn, (geox_point[]){point_along(on, foot, -half), point_along(on, foot, half)}, 2);
    sketch_line(&drawn, (geox_point[]){point_along(on, turned(foot, 90), 20 * gap), end}, 2);
    geox_search_options options = default_options();
    options.snap = gap * 1.1;
    gx_rows rows = rows_of(on, &drawn, NULL, &options);
    if (CHECK(rows.count == 1 && rows.at[0].kind == GEOX_JUNCTION)) {
      CHECK_NEAR(rows.at[0].gap, gap, NOISE);
      CHECK_NEAR(rows.at[0].a.distance, half, 2 * NOISE);
    }
    free(rows.at);
    options.snap = gap * 0.9;
    rows = rows_of(on, &drawn, NULL, &options);
    CHECK(rows.count == 0 || (rows.count == 1 && rows.at[0].kind == GEOX_CROSS));
    free(rows.at);
    sketch_free(&drawn);
  }
}

CU_TestInfo snap_tests[] = {TEST(examples_give_their_rows_anywhere), TEST(a_built_gap_is_measured_at_any_size),
                            CU_TEST_INFO_NULL};
