/* Changes to the input that may change only what they must. */
#include "unit/scene.h"

typedef struct {
  const geox_ellipsoid *on;
  sketch a, b;
  geox_search_options options;
  gx_rows rows;
} scene;

/* B is the later half of one tangle, so that the two share vertices and stretches. */
static scene random_scene(random_state *random, int round) {
  scene made = {.on = mostly_wgs84(round), .options = default_options()};
  const geox_point centre = random_awkward_point(random);
  made.a = sketch_tangle(made.on, random, centre, random_scale(random, 1, 1e6), 12);
  for (size_t line = 6; line < 12; line++)
    sketch_line(&made.b, made.a.points.at + sketch_start(&made.a, line),
                made.a.ends.at[line] - sketch_start(&made.a, line));
  made.a.ends.count = 6;
  made.rows = rows_of(made.on, &made.a, &made.b, &made.options);
  return made;
}

static void free_scene(scene *made) {
  sketch_free(&made->a);
  sketch_free(&made->b);
  free(made->rows.at);
}

/* Which end of a stretch is its start depends on A, so that is left to the test of the kinds. */
static bool is_like(const geox_ellipsoid *on, const geox_row *a, const geox_row *b) {
  const double slack =
      a->kind == GEOX_CROSS && !a->a.vertex && !a->b.vertex ? 4 * NOISE / sin(a->angle * GX_DEGREE) + 1e-6 : 1e-6;
  /* An end may snap to either pass of a line that runs over itself. */
  const int same_distances =
      (fabs(a->a.distance - b->a.distance) <= slack) + (fabs(a->b.distance - b->b.distance) <= slack);
  return (a->kind == b->kind || (a->kind >= GEOX_OVERLAP_START && b->kind >= GEOX_OVERLAP_START)) &&
         a->a.line == b->a.line && a->b.line == b->b.line && same_distances >= (a->gap > 0 ? 1 : 2) &&
         fabs(a->gap - b->gap) <= NOISE && !(fabs(a->overlap - b->overlap) > slack) &&
         apart(on, a->point, b->point) <= slack + a->gap;
}

/* Frees `changed`. */
static void check_like_rows(const scene *made, gx_rows changed) {
  CHECK_THAT(changed.count == made->rows.count, "%zu rows, not %zu", changed.count, made->rows.count);
  for (size_t i = 0; i < made->rows.count; i++) {
    const geox_row *wanted = &made->rows.at[i];
    size_t k = 0;
    while (k < changed.count && !is_like(made->on, wanted, &changed.at[k])) k++;
    if (CHECK_THAT(k < changed.count, "%s at %.12f %.12f, gap %g, is gone", geox_kind_name(wanted->kind),
                   wanted->point.lat, wanted->point.lon, wanted->gap))
      changed.at[k] = changed.at[--changed.count];
  }
  free(changed.at);
}

static void swapping_the_inputs_swaps_the_positions(void) {
  random_state random = 40;
  for (int i = 0; i < rounds(200); i++) {
    scene made = random_scene(&random, i);
    gx_rows rows = rows_of(made.on, &made.b, &made.a, &made.options);
    for (geox_row *row = rows.at; row < rows.at + rows.count; row++) {
      const geox_position first = row->a;
      row->a = row->b;
      row->b = first;
    }
    check_like_rows(&made, rows);
    free_scene(&made);
  }
}

/* Returns the line's length. */
static double reverse_line(const geox_ellipsoid *on, sketch *drawn, size_t line) {
  geox_point *first = drawn->points.at + sketch_start(drawn, line), *last = drawn->points.at + drawn->ends.at[line] - 1;
  const double length = sketch_length(on, drawn, line);
  for (; first < last; first++, last--) {
    const geox_point moved = *first;
    *first = *last;
    *last = moved;
  }
  return length;
}

static void reversing_lines_measures_from_the_other_end(void) {
  random_state random = 41;
  for (int i = 0; i < rounds(200); i++) {
    scene made = random_scene(&random, i);
    sketch *reversed = i % 4 < 2 ? &made.a : &made.b;
    double lengths[6];
    for (size_t line = 0; line < 6; line++) lengths[line] = reverse_line(made.on, reversed, line);
    gx_rows rows = rows_of(made.on, &made.a, &made.b, &made.options);
    for (geox_row *row = rows.at; row < rows.at + rows.count; row++) {
      geox_position *at = reversed == &made.a ? &row->a : &row->b;
      const bool is_ring = apart(made.on, reversed->points.at[sketch_start(reversed, at->line)],
                                 reversed->points.at[reversed->ends.at[at->line] - 1]) == 0;
      if (!is_ring || at->distance > 0) at->distance = lengths[at->line] - at->distance;
    }
    check_like_rows(&made, rows);
    free_scene(&made);
  }
}

static void shifting_longitudes_shifts_the_points(void) {
  random_state random = 42;
  for (int i = 0; i < rounds(200); i++) {
    scene made = random_scene(&random, i);
    const double shift = i % 3 ? random_between(&random, -360, 360) : 360;
    for (size_t k = 0; k < made.a.points.count; k++) made.a.points.at[k].lon += shift;
    for (size_t k = 0; k < made.b.points.count; k++) made.b.points.at[k].lon += shift;
    gx_rows rows = rows_of(made.on, &made.a, &made.b, &made.options);
    for (size_t k = 0; k < rows.count; k++) {
      CHECK(fabs(rows.at[k].point.lon) <= 180);
      rows.at[k].point.lon -= shift;
    }
    check_like_rows(&made, rows);
    free_scene(&made);
  }
}

static void each_kind_alone_gives_its_share_of_all(void) {
  random_state random = 43;
  for (int i = 0; i < rounds(40); i++) {
    scene made = random_scene(&random, i);
    gx_rows all = rows_of(made.on, &made.a, i % 2 ? &made.b : NULL, &made.options);
    for (int kind = 0; kind < GEOX_KIND_COUNT; kind++) {
      made.options.kinds = GEOX_KIND_BIT(kind);
      gx_rows alone = rows_of(made.on, &made.a, i % 2 ? &made.b : NULL, &made.options), share = {0};
      for (size_t k = 0; k < all.count; k++)
        if ((int)all.at[k].kind == kind) collect_row(&all.at[k], &share);
      check_same_rows(&alone, &share);
      free(alone.at);
      free(share.at);
    }
    free(all.at);
    free_scene(&made);
  }
}

CU_TestInfo symmetry_tests[] = {
    TEST(swapping_the_inputs_swaps_the_positions), TEST(reversing_lines_measures_from_the_other_end),
    TEST(shifting_longitudes_shifts_the_points), TEST(each_kind_alone_gives_its_share_of_all), CU_TEST_INFO_NULL};
