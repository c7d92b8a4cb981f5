/* Edges of two models, against bisection on B's own map. */
#include "unit/charts.h"

#include <geox/sides.h>

enum { SAMPLES = 300, MAX_ROOTS = 8, MODELS = 7 };

static void open_models(chart models[MODELS]) {
  models[0] = chart_open(GEOX_EDGES_GEODESIC, NULL, 1);
  models[1] = chart_open(GEOX_EDGES_STRAIGHT, "+proj=tmerc +lon_0=10 +ellps=WGS84", 1);
  models[2] = chart_open(GEOX_EDGES_STRAIGHT, "+proj=stere +lat_0=90 +lon_0=-45 +lat_ts=70 +ellps=WGS84", 1);
  models[3] = chart_open(GEOX_EDGES_STRAIGHT, NULL, 1);
  models[4] = chart_open(GEOX_EDGES_RHUMB, NULL, 1);
  models[5] = chart_open(GEOX_EDGES_STRAIGHT, "+proj=webmerc +ellps=WGS84", 1);
  models[6] = chart_open(GEOX_EDGES_STRAIGHT, "+proj=laea +lat_0=52 +lon_0=10 +ellps=WGS84", 1);
}

typedef struct {
  chart *maps[2];
  geox_point ends[2][2];
} pair;

/* Of a point of A, on B's map: its fraction along B as x, and its offset as y. */
static geox_point against_b(const pair *edges, double fraction) {
  const geox_point at = chart_from_degrees(edges->maps[1], chart_between(edges->maps[0], edges->ends[0], fraction));
  const geox_point from = chart_from_degrees(edges->maps[1], edges->ends[1][0]),
                   to = chart_from_degrees(edges->maps[1], edges->ends[1][1]);
  const double x = to.lon - from.lon, y = to.lat - from.lat, east = at.lon - from.lon, north = at.lat - from.lat;
  return (geox_point){(north * x - east * y) / (x * x + y * y), (east * x + north * y) / (x * x + y * y)};
}

static int bisect_roots(const pair *edges, double roots[MAX_ROOTS]) {
  int count = 0;
  bool was_left = against_b(edges, 0).lat > 0;
  for (int i = 1; i <= SAMPLES && count < MAX_ROOTS; i++) {
    double low = (i - 1.0) / SAMPLES, high = (double)i / SAMPLES;
    if ((against_b(edges, high).lat > 0) == was_left) continue;
    for (int step = 0; step < 50; step++)
      *((against_b(edges, (low + high) / 2).lat > 0) == was_left ? &low : &high) = (low + high) / 2;
    was_left = !was_left;
    if (fabs(against_b(edges, low).lon - 0.5) < 0.5) roots[count++] = low;
  }
  return count;
}

static double sum_of_steps(const chart *map, const geox_point ends[2], double to, int steps) {
  double sum = 0;
  for (int i = 0; i < steps; i++)
    sum += apart(body(WGS84), chart_between(map, ends, to * i / steps), chart_between(map, ends, to * (i + 1) / steps));
  return sum;
}

static void check_position(const chart *map, const geox_point ends[2], double fraction, const geox_position *found,
                           double slide) {
  /* Richardson's extrapolation, since the error falls with the square of the step. */
  const double length = (4 * sum_of_steps(map, ends, fraction, 256) - sum_of_steps(map, ends, fraction, 128)) / 3;
  CHECK_NEAR(found->distance, length, 1e-3 + slide);
  const double step = 50 / apart(body(WGS84), ends[0], ends[1]);
  const geox_point at = chart_between(map, ends, fraction);
  const double ahead = gx_solve_inverse(body(WGS84), at, chart_between(map, ends, fraction + step), NULL).azi1;
  const double behind = gx_solve_inverse(body(WGS84), at, chart_between(map, ends, fraction - step), NULL).azi1;
  CHECK_NEAR(remainder(found->azi - ahead - remainder(behind + 180 - ahead, 360) / 2, 360), 0, 1e-5);
}

static gx_rows search_pair(const pair *edges, bool is_swapped, bool is_reversed) {
  geox_lines *sets[2];
  for (int i = 0; i < 2; i++) {
    sketch drawn = {0};
    sketch_line(&drawn, (geox_point[]){edges->ends[i][is_reversed], edges->ends[i][!is_reversed]}, 2);
    sets[i != is_swapped] = chart_lines_from_degrees(edges->maps[i], &drawn);
    sketch_free(&drawn);
  }
  return rows_taking(sets[0], sets[1], NULL);
}

static int check_pair(const pair *edges, int round) {
  double roots[MAX_ROOTS];
  const int count = bisect_roots(edges, roots);
  for (int variant = 0; variant < 3; variant++) {
    gx_rows rows = search_pair(edges, variant == 1, variant == 2);
    const bool is_counted =
        CHECK_THAT(rows.count == (size_t)count, "round %d.%d: %zu rows, not %d", round, variant, rows.count, count);
    for (int i = 0; is_counted && i < count; i++) {
      const geox_point wanted = chart_between(edges->maps[0], edges->ends[0], roots[i]);
      const geox_row *row = rows.at;
      for (int k = 1; k < count; k++)
        if (apart(body(WGS84), rows.at[k].point, wanted) < apart(body(WGS84), row->point, wanted)) row = &rows.at[k];
      const double slide = 1e-6 / sin(row->angle * GX_DEGREE);
      CHECK(row->kind == GEOX_CROSS);
      CHECK_NEAR(apart(body(WGS84), row->point, wanted), 0, slide);
      if (variant || round % 4) continue;
      check_position(edges->maps[0], edges->ends[0], roots[i], &row->a, slide);
      check_position(edges->maps[1], edges->ends[1], against_b(edges, roots[i]).lon, &row->b, slide);
    }
    free(rows.at);
  }
  return count;
}

static void pairs_agree_with_bisection(void) {
  chart models[MODELS];
  open_models(models);
  random_state random = 123;
  int by_count[MAX_ROOTS + 1] = {0};
  for (int round = 0; round < rounds(600); round++) {
    /* The first three models have no cut or singularity at the pole. */
    const bool is_polar = round % 5 == 0;
    const int a = random_below(&random, is_polar ? 3 : MODELS),
              b = 1 + random_below(&random, (is_polar ? 3 : MODELS) - 1);
    const double size = random_scale(&random, 2e4, 2.5e6), spread = random_below(&random, 2) ? 180 : 2 * size / 1e6;
    const geox_point centre = {is_polar ? 90 : random_between(&random, 5, 55), random_between(&random, -10, 30)};
    const geox_geodesic way = random_heading_from(&random, centre);
    pair edges = {{&models[a], &models[b]}};
    for (int i = 0; i < 4; i++)
      edges.ends[i / 2][i % 2] =
          point_along(body(WGS84), turned(way, 180 * i + random_between(&random, -spread, spread)),
                      size * random_between(&random, 0.5, 1));
    by_count[check_pair(&edges, round)]++;
  }
  CHECK(by_count[0] > 0 && by_count[1] > 0 && by_count[2] > 0);
  for (int i = 0; i < MODELS; i++) chart_close(&models[i]);
}

/* A meridian is a geodesic, a rhumb line, and straight in degrees and on all these maps. */
static void models_coincide_on_a_meridian(void) {
  chart models[MODELS];
  open_models(models);
  for (int i = 0; i < MODELS * MODELS; i++) {
    const pair edges = {{&models[i / MODELS], &models[i % MODELS]}, {{{5, 10}, {50, 10}}, {{70, 10}, {20, 10}}}};
    gx_rows rows = search_pair(&edges, false, false);
    if (CHECK_THAT(rows.count == 2, "models %d and %d: %zu rows", i / MODELS, i % MODELS, rows.count)) {
      CHECK(rows.at[0].kind == GEOX_OVERLAP_START && rows.at[1].kind == GEOX_OVERLAP_END && !rows.at[0].same_way);
      CHECK_NEAR(rows.at[0].overlap, apart(body(WGS84), edges.ends[1][1], edges.ends[0][1]), 1e-3);
    }
    free(rows.at);
  }
  for (int i = 0; i < MODELS; i++) chart_close(&models[i]);
}

/* PROJ's equal-area map is noisy by millimetres beside the pole. */
static void a_singular_point_ends_the_search(void) {
  chart models[MODELS];
  open_models(models);
  random_state random = 125;
  for (int round = 0; round < 40; round++) {
    const double lon = random_between(&random, -170, -10), off = random_between(&random, -0.05, 0.05);
    const pair edges = {{&models[6], &models[2]},
                        {{{89.8, lon}, {89.9, lon + 180 + off}}, {{89.8, lon + 1}, {89.8, lon + 181 - off}}}};
    gx_rows rows = search_pair(&edges, round % 2, false);
    CHECK(rows.count % 2 == 1);
    free(rows.at);
  }
  for (int i = 0; i < MODELS; i++) chart_close(&models[i]);
}

static void threads_keep_the_rows(void) {
  chart models[MODELS];
  open_models(models);
  random_state random = 124;
  for (int round = 0; round < MODELS * MODELS; round++) {
    sketch drawn = sketch_tangle(body(WGS84), &random, (geox_point){40, 5}, random_scale(&random, 10, 1e5), 12);
    gx_rows rows[2];
    geox_search_options options = default_options();
    for (int i = 0; i < 2; i++, options.threads = 3)
      rows[i] = rows_taking(chart_lines_from_degrees(&models[round / MODELS], &drawn),
                            chart_lines_from_degrees(&models[round % MODELS], &drawn), &options);
    CHECK(rows[0].count > 0 && check_same_rows(&rows[1], &rows[0]));
    free(rows[0].at);
    free(rows[1].at);
    sketch_free(&drawn);
  }
  for (int i = 0; i < MODELS; i++) chart_close(&models[i]);
}

/* Of open_models: between two points of a northern parallel, the first of each pair bows north of it, and the second
 * follows it. */
static const int BOW_AND_PARALLEL[][2] = {{0, 3}, {0, 4}, {0, 5}, {2, 3}, {2, 5}};

static geox_lines *one_edge(chart *map, geox_point from, geox_point to) {
  sketch drawn = {0};
  sketch_line(&drawn, (geox_point[]){from, to}, 2);
  geox_lines *lines = chart_lines_from_degrees(map, &drawn);
  sketch_free(&drawn);
  return lines;
}

/* The edges are 1 km long. They are 5 cm apart in the middle, and 2 mm apart at their far ends. */
static void edges_from_one_vertex_part_and_come_near_again(void) {
  chart models[MODELS];
  open_models(models);
  const geox_point shared = {70, 10}, tips[] = {{70, 10.026}, {70 - 2e-8, 10.026}};
  geox_search_options options = default_options();
  options.snap = 0;
  options.near = 0.005;
  for (size_t round = 0; round < 2 * GX_COUNT(BOW_AND_PARALLEL); round++) {
    geox_lines *sets[2];
    for (size_t i = 0; i < 2; i++)
      sets[(i + round) % 2] = one_edge(&models[BOW_AND_PARALLEL[round / 2][i]], shared, tips[i]);
    gx_rows rows = rows_taking(sets[0], sets[1], &options);
    if (CHECK_THAT(rows.count == 2, "%zu rows in round %zu", rows.count, round)) {
      CHECK(rows.at[0].kind == GEOX_END && rows.at[1].kind == GEOX_NEAR);
      CHECK_NEAR(rows.at[1].gap, apart(body(WGS84), tips[0], tips[1]), 1e-6);
    }
    free(rows.at);
  }
  for (int i = 0; i < MODELS; i++) chart_close(&models[i]);
}

/* A bows 80 m to the left of B. Each of its ends is on B, or half a metre to either side. */
static void a_snapped_end_has_the_side_of_its_bow(void) {
  static const double NORTH[] = {-5e-6, 0, 5e-6};
  chart models[MODELS];
  open_models(models);
  geox_search_options options = default_options();
  options.snap = 1;
  for (size_t round = 0; round < 9 * GX_COUNT(BOW_AND_PARALLEL); round++) {
    const int *model = BOW_AND_PARALLEL[round / 9];
    geox_lines *a = one_edge(&models[model[0]], (geox_point){70 + NORTH[round % 3], 9.5},
                             (geox_point){70 + NORTH[round / 3 % 3], 10.5});
    geox_lines *b = one_edge(&models[model[1]], (geox_point){70, 9}, (geox_point){70, 11});
    gx_rows rows = {0};
    geox_sides *sides = NULL;
    CHECK_OK(geox_find_crossings(a, b, &options, collect_row, &rows, NULL));
    CHECK_OK(geox_sides_create(a, b, &options, NULL, &sides, NULL));
    CHECK_THAT(rows.count == 2, "%zu rows in round %zu", rows.count, round);
    for (size_t end = 0; end < 2 && end < rows.count; end++) {
      geox_side found[2] = {0};
      CHECK_OK(geox_sides_of_row(sides, &rows.at[end], &found[0], &found[1], NULL));
      CHECK_THAT(rows.at[end].kind == GEOX_JUNCTION && found[!end] == GEOX_SIDE_LEFT && found[end] == GEOX_SIDE_NONE,
                 "end %zu goes from %d to %d in round %zu", end, found[0], found[1], round);
    }
    geox_sides_destroy(sides);
    free(rows.at);
    geox_lines_destroy(a);
    geox_lines_destroy(b);
  }
  for (int i = 0; i < MODELS; i++) chart_close(&models[i]);
}

/* A comes from the south, and its last edge bows 5 cm north, across B and back. It ends 2 cm short of B. So it crosses
 * 100 m from each end of that edge, and only the second crossing is an overshoot. */
static void an_overshoot_takes_the_place_of_only_the_last_crossing(void) {
  chart models[MODELS];
  open_models(models);
  const geox_point path[] = {{69.99, 10}, {70 - 2e-7, 10}, {70 - 2e-7, 10.026}};
  geox_search_options options = default_options();
  options.snap = 1;
  for (size_t round = 0; round < 4 * GX_COUNT(BOW_AND_PARALLEL); round++) {
    const int *model = BOW_AND_PARALLEL[round / 4];
    const bool is_reversed = round & 1, is_swapped = round & 2;
    sketch drawn = {0};
    sketch_line(&drawn, (geox_point[]){path[is_reversed ? 2 : 0], path[1], path[is_reversed ? 0 : 2]}, 3);
    geox_lines *sets[] = {chart_lines_from_degrees(&models[model[0]], &drawn),
                          one_edge(&models[model[1]], (geox_point){70, 9}, (geox_point){70, 11})};
    gx_rows rows = rows_taking(sets[is_swapped], sets[!is_swapped], &options);
    CHECK_THAT(rows.count == 2, "%zu rows in round %zu", rows.count, round);
    for (size_t i = 0; i < rows.count; i++)
      CHECK(rows.at[i].kind == (rows.at[i].point.lon < 10.013 ? GEOX_CROSS : GEOX_JUNCTION));
    free(rows.at);
    sketch_free(&drawn);
  }
  for (int i = 0; i < MODELS; i++) chart_close(&models[i]);
}

CU_TestInfo mixed_tests[] = {TEST(pairs_agree_with_bisection),
                             TEST(models_coincide_on_a_meridian),
                             TEST(a_singular_point_ends_the_search),
                             TEST(threads_keep_the_rows),
                             TEST(edges_from_one_vertex_part_and_come_near_again),
                             TEST(a_snapped_end_has_the_side_of_its_bow),
                             TEST(an_overshoot_takes_the_place_of_only_the_last_crossing),
                             CU_TEST_INFO_NULL};
