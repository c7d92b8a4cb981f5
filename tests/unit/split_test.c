/* Lines cut at their rows. */
#include "unit/grid.h"

#include <geox/split.h>

typedef struct {
  const geox_ellipsoid *on;
  const sketch *whole;
  sketch pieces;
  double reached; /* along the line in hand */
  uint32_t line;
  double slack; /* how far a node may be from the line */
} cutting;

static void finish_line(cutting *cut) {
  CHECK_NEAR(cut->reached, sketch_length(cut->on, cut->whole, cut->line), 2e-6);
  cut->line++;
  cut->reached = 0;
}

static bool take_piece(const geox_piece *piece, void *user) {
  cutting *cut = user;
  if (piece->line != cut->line) finish_line(cut);
  if (piece->from.node) sketch_point(&cut->pieces, piece->from.node->point);
  for (uint32_t i = 0; i < piece->count; i++)
    sketch_point(&cut->pieces, cut->whole->points.at[sketch_start(cut->whole, piece->line) + piece->first + i]);
  if (piece->to.node) sketch_point(&cut->pieces, piece->to.node->point);
  sketch_end_line(&cut->pieces);
  const double length = sketch_length(cut->on, &cut->pieces, cut->pieces.ends.count - 1);
  CHECK(piece->line == cut->line && length > 1e-6);
  CHECK_NEAR(piece->from.distance, cut->reached, 0);
  CHECK_NEAR(piece->to.distance - piece->from.distance, length, cut->slack);
  cut->reached = piece->to.distance;
  return true;
}

/* Checks that the pieces follow on from each other, and add up to their lines. */
static sketch split(const geox_ellipsoid *on, const sketch *whole, double snap) {
  geox_search_options options = default_options();
  options.snap = snap;
  gx_rows rows = rows_of(on, whole, NULL, &options);
  geox_lines *lines = lines_of(on, whole);
  geox_splitter *splitter = NULL;
  CHECK_OK(geox_splitter_create(lines, NULL, &splitter, NULL));
  for (size_t i = 0; i < rows.count; i++) CHECK_OK(geox_splitter_add(splitter, &rows.at[i], NULL));
  cutting cut = {.on = on, .whole = whole, .slack = 1e-4 + 8 * snap};
  CHECK_OK(geox_splitter_visit(splitter, 0, take_piece, &cut, NULL));
  finish_line(&cut);
  CHECK(cut.line == whole->ends.count);
  geox_splitter_destroy(splitter);
  geox_lines_destroy(lines);
  free(rows.at);
  return cut.pieces;
}

static geox_point end_of(const sketch *drawn, const geox_position *at) {
  return drawn->points.at[at->distance == 0 ? sketch_start(drawn, at->line) : drawn->ends.at[at->line] - 1];
}

/* Frees the sketch. */
static void check_fully_split(const geox_ellipsoid *on, sketch whole, double snap, int round) {
  sketch pieces = split(on, &whole, snap);
  geox_search_options options = default_options();
  options.snap = snap;
  gx_rows rows = rows_of(on, &pieces, NULL, &options);
  for (const geox_row *row = rows.at; row < rows.at + rows.count; row++) {
    if (!CHECK_THAT(row->kind >= GEOX_END, "round %d: %s at %g and %g m, angle %g", round, geox_kind_name(row->kind),
                    row->a.distance, row->b.distance, row->angle) ||
        row->kind != GEOX_END || row->gap > 0)
      continue;
    const geox_point a = end_of(&pieces, &row->a), b = end_of(&pieces, &row->b);
    CHECK_THAT(a.lat == b.lat && remainder(a.lon - b.lon, 360) == 0, "round %d: ends differ by %g m", round,
               apart(on, a, b));
  }
  free(rows.at);
  sketch_free(&pieces);
  sketch_free(&whole);
}

static void split_grids_meet_only_at_ends_and_stretches(void) {
  random_state random = 70;
  for (int i = 0; i < rounds(2000); i++) {
    grid_map map = random_grid_map(&random, i % 2);
    map.unit = fmax(map.unit, 2); /* crossings may be 1/1000 of it apart, and so within the snap distance */
    grid_line lines[MAX_GRID_LINES];
    for (int k = 0; k < MAX_GRID_LINES; k++) lines[k] = random_grid_line(&random);
    check_fully_split(map.on, sketch_of_grid(&map, lines, 1 + i % MAX_GRID_LINES), 1e-3, i);
  }
}

static void split_tangles_meet_only_at_ends_and_stretches(void) {
  random_state random = 71;
  for (int i = 0; i < rounds(100); i++) {
    const geox_point centre = random_awkward_point(&random);
    check_fully_split(body(WGS84), sketch_tangle(body(WGS84), &random, centre, random_scale(&random, 1, 1e6), 10), 0,
                      i);
  }
}

static void lines_through_nearly_one_point_share_one_node(void) {
  random_state random = 72;
  for (int i = 0; i < rounds(300); i++) {
    const geox_geodesic centre = random_heading_from(&random, random_awkward_point(&random));
    sketch whole = {0};
    for (int k = 0; k < 5; k++) {
      const geox_geodesic through =
          turned(travel(body(WGS84), turned(centre, 36 * k + 90), random_between(&random, -3e-7, 3e-7)), -90);
      sketch_line(&whole,
                  (geox_point[]){point_along(body(WGS84), through, -100), point_along(body(WGS84), through, 1000)}, 2);
    }
    sketch pieces = split(body(WGS84), &whole, 1e-3);
    if (CHECK(pieces.ends.count == 10))
      for (size_t k = 0; k < 10; k++) {
        const geox_point node = pieces.points.at[2 * k + 1 - k % 2];
        CHECK(node.lat == pieces.points.at[1].lat && node.lon == pieces.points.at[1].lon);
      }
    sketch_free(&pieces);
    sketch_free(&whole);
  }
}

static void a_snapped_end_moves_to_the_node(void) {
  for (int side = -1; side <= 1; side += 2) {
    sketch whole = {0};
    sketch_line(&whole, (geox_point[]){{0, 0}, {0, 1}}, 2);
    sketch_line(&whole, (geox_point[]){{1, 0.5}, {side * 4e-9, 0.5}}, 2);
    sketch pieces = split(body(WGS84), &whole, 1e-3);
    if (CHECK(pieces.ends.count == 3 && pieces.points.count == 6)) {
      const geox_point *at = pieces.points.at;
      CHECK(at[1].lat == at[2].lat && at[1].lat == at[5].lat && at[1].lon == at[2].lon && at[1].lon == at[5].lon);
      CHECK_NEAR(apart(body(WGS84), at[5], (geox_point){0, 0.5}), 0, NOISE);
    }
    sketch_free(&pieces);
    check_fully_split(body(WGS84), whole, 1e-3, side);
  }
}

CU_TestInfo split_tests[] = {
    TEST(split_grids_meet_only_at_ends_and_stretches), TEST(split_tangles_meet_only_at_ends_and_stretches),
    TEST(lines_through_nearly_one_point_share_one_node), TEST(a_snapped_end_moves_to_the_node), CU_TEST_INFO_NULL};
