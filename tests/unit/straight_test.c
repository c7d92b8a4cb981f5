/* Straight edges on one map, against exact integer arithmetic: as they are, and with rounding noise. */
#include "unit/charts.h"
#include "unit/oracle.h"

static const struct {
  const char *definition;
  double unit;       /* metres */
  geox_point origin; /* of the grid's middle */
  int least, most;   /* the grid's step, as a power of two */
} MAPS[] = {
    {"+proj=utm +zone=33 +ellps=WGS84", 1, {5500000, 600000}, 0, 18},
    {"+proj=webmerc +ellps=WGS84", 1, {4000000, -1500000}, 0, 22},
    {"+proj=stere +lat_0=-90 +lat_ts=-71 +ellps=WGS84", 1, {0, 0}, 0, 20},
    {"+proj=laea +lat_0=52 +lon_0=10 +ellps=WGS84", 1, {-900000, 300000}, 0, 20},
    {"+proj=lcc +lat_1=41 +lat_2=40.7 +lat_0=40 +lon_0=-74 +ellps=WGS84 +units=us-ft", 0.3048, {200000, 1000}, 2, 21},
    {"+proj=laea +lat_0=90 +ellps=WGS84", 1, {0, 0}, 7, 20},
    {NULL, 111000, {20, 175}, -16, 5},
    {NULL, 1, {-199400, 16400000}, -2, 24}};

typedef struct {
  chart map;
  geox_point origin;
  double step, noise; /* in units of the map */
  double slack;       /* in steps */
  grid_line lines[2];
} layout;

static geox_lines *lay_out(layout *grid, random_state *random, int first, int count) {
  sketch drawn = {0};
  for (const grid_line *line = grid->lines + first; line < grid->lines + first + count; line++) {
    for (int i = 0; i < line->count; i++) {
      const double x = (double)(line->at[i].x - 2) * grid->step + random_between(random, -grid->noise, grid->noise);
      const double y = (double)(line->at[i].y - 2) * grid->step + random_between(random, -grid->noise, grid->noise);
      sketch_point(&drawn, (geox_point){grid->origin.lat + y, grid->origin.lon + x});
    }
    sketch_end_line(&drawn);
  }
  /* No map here stretches by more than 1.4, and a corner of the noise's square is 1.42 from its middle. */
  geox_lines *lines = chart_lines(&grid->map, &drawn, 20 * grid->noise * grid->map.unit);
  sketch_free(&drawn);
  return lines;
}

/* The oracle's distances are in steps of the grid. */
static bool is_at(const layout *grid, const geox_position *found, const geox_position *wanted) {
  if (found->feature != wanted->feature) return false;
  const grid_point *at = grid->lines[found->feature].at;
  double steps = 0;
  for (uint32_t i = 0; i <= found->edge; i++)
    steps += hypot((double)(at[i + 1].x - at[i].x), (double)(at[i + 1].y - at[i].y)) *
             (i < found->edge || found->vertex == 2 ? 1 : found->along);
  return isnan(wanted->distance) || (found->edge == wanted->edge && fabs(steps - wanted->distance) <= grid->slack);
}

static const geox_row *unmatched(const layout *grid, gx_rows *found, const gx_rows *wanted) {
  for (const geox_row *row = wanted->at; row < wanted->at + wanted->count; row++) {
    size_t k = 0;
    while (k < found->count && !(found->at[k].kind == row->kind && is_at(grid, &found->at[k].a, &row->a) &&
                                 is_at(grid, &found->at[k].b, &row->b)))
      k++;
    if (k == found->count) return row;
    found->at[k] = found->at[--found->count];
  }
  return found->count ? found->at : NULL;
}

static void check_round(layout *grid, random_state *random, size_t which, size_t *seen) {
  const grid_map metre_patch = {body(SPHERE), {0, 0, 0}, 1};
  const bool one_set = random_below(random, 2);
  for (int i = 0; i < 2; i++) grid->lines[i] = random_grid_line(random);
  gx_rows wanted = {0};
  oracle_rows(&metre_patch, grid->lines, 0, 1, &wanted);
  for (int i = 0; one_set && i < 2; i++) oracle_rows(&metre_patch, grid->lines, i, i, &wanted);
  const geox_search_options options = default_options();
  geox_lines *first = lay_out(grid, random, 0, 1 + one_set);
  gx_rows found = rows_taking(first, one_set ? NULL : lay_out(grid, random, 1, 1), &options);
  for (size_t i = 0; i < found.count; i++) {
    found.at[i].b.feature += !one_set;
    seen[found.at[i].kind]++;
  }
  const geox_row *wrong = unmatched(grid, &found, &wanted);
  char texts[2][64] = {"", ""};
  for (int i = 0; i < 2; i++) describe_grid_line(&grid->lines[i], &texts[i]);
  if (wrong)
    CHECK_THAT(false, "map %zu, step %g, lines%s and%s: %s %s of line %d edge %u and line %d edge %u", which,
               grid->step, texts[0], texts[1], wrong == found.at ? "extra" : "no", geox_kind_name(wrong->kind),
               (int)wrong->a.feature, wrong->a.edge, (int)wrong->b.feature, wrong->b.edge);
  free(found.at);
  free(wanted.at);
}

static void check_maps(bool is_noisy) {
  random_state random = 120 + is_noisy;
  for (size_t i = 0; i < GX_COUNT(MAPS); i++) {
    layout grid = {chart_open(GEOX_EDGES_STRAIGHT, MAPS[i].definition, MAPS[i].unit), MAPS[i].origin};
    grid.map.is_plane = i + 1 == GX_COUNT(MAPS);
    size_t seen[GEOX_KIND_COUNT] = {0};
    for (int round = 0; round < rounds(500); round++) {
      grid.step = ldexp(1, MAPS[i].least + random_below(&random, MAPS[i].most - MAPS[i].least + 1));
      grid.noise = is_noisy ? fmin(grid.step * random_scale(&random, 1e-6, 1e-4), 50 / MAPS[i].unit) : 0;
      /* Lines on the grid meet at 1/50 radian or more. */
      grid.slack = 1e-5 + 200 * grid.noise / grid.step;
      check_round(&grid, &random, i, seen);
    }
    for (int kind = 0; kind <= GEOX_OVERLAP_END; kind++) CHECK(seen[kind] > 0);
    chart_close(&grid.map);
  }
}

static void grids_give_the_exact_rows(void) { check_maps(false); }

static void rounded_grids_give_them_within_a_tolerance(void) { check_maps(true); }

/* B weaves about a straight A, in steps that are often far under the tolerance. */
static void dense_lines_have_a_row_wherever_b_gets_across(void) {
  random_state random = 122;
  chart plane = {NULL, 1, GEOX_EDGES_STRAIGHT, true};
  for (int round = 0; round < rounds(400); round++) {
    sketch a = {0}, b = {0};
    double x = -5;
    while (x < 205) {
      sketch_point(&a, (geox_point){0, x});
      x += random_scale(&random, 0.1, 30);
    }
    sketch_point(&a, (geox_point){0, 1000});
    for (int i = 0; i < 60; i++)
      sketch_point(&b, (geox_point){random_between(&random, -1, 1) * random_scale(&random, 0.3, 6),
                                    3 * i + random_between(&random, 0, 2)});
    sketch_end_line(&a);
    sketch_end_line(&b);
    gx_rows rows = rows_taking(chart_lines(&plane, &a, 1), chart_lines(&plane, &b, 1), NULL);
    for (size_t clear = 0, next = 0; next < b.points.count; next++) {
      if (fabs(b.points.at[next].lat) <= 1) continue;
      bool has_row = !(b.points.at[clear].lat * b.points.at[next].lat < 0 && fabs(b.points.at[clear].lat) > 1);
      for (size_t i = 0; i < rows.count; i++) has_row |= rows.at[i].b.edge >= clear && rows.at[i].b.edge <= next;
      CHECK_THAT(has_row, "round %d: no row between vertices %zu and %zu", round, clear, next);
      clear = next;
    }
    free(rows.at);
    sketch_free(&a);
    sketch_free(&b);
  }
}

CU_TestInfo straight_tests[] = {TEST(grids_give_the_exact_rows), TEST(rounded_grids_give_them_within_a_tolerance),
                                TEST(dense_lines_have_a_row_wherever_b_gets_across), CU_TEST_INFO_NULL};
