/* The six kinds of row, against exact integer arithmetic. */
#include "unit/oracle.h"

/* Lines on the grid meet at 1/50 radian or more, and the gnomonic map can flatten that tenfold. */
static const double SLACK = 500 * 1e-8;

static bool matches(const grid_map *map, const geox_row *found, const geox_row *wanted) {
  const bool b_matches = isnan(wanted->b.distance) ||
                         (found->b.edge == wanted->b.edge && fabs(found->b.distance - wanted->b.distance) <= SLACK);
  return found->kind == wanted->kind && found->a.feature == wanted->a.feature &&
         found->b.feature == wanted->b.feature && found->a.edge == wanted->a.edge &&
         fabs(found->a.distance - wanted->a.distance) <= SLACK && b_matches &&
         (isnan(wanted->overlap) ? isnan(found->overlap) : fabs(found->overlap - wanted->overlap) <= SLACK) &&
         found->gap == 0 && apart(map->on, found->point, wanted->point) <= SLACK;
}

/* Takes the matching rows out of found, and returns one that has none, or NULL. */
static const geox_row *unmatched(const grid_map *map, gx_rows *found, const gx_rows *wanted) {
  for (size_t i = 0; i < wanted->count; i++) {
    size_t k = 0;
    while (k < found->count && !matches(map, &found->at[k], &wanted->at[i])) k++;
    if (k == found->count) return &wanted->at[i];
    found->at[k] = found->at[--found->count];
  }
  return found->count ? found->at : NULL;
}

static void check_round(random_state *random, bool gnomonic, size_t *seen) {
  const grid_map map = random_grid_map(random, gnomonic);
  const bool one_set = random_below(random, 2);
  grid_line lines[2];
  for (int i = 0; i < 2; i++) lines[i] = random_grid_line(random);
  if (random_below(random, 16) == 0) lines[1] = lines[0];

  gx_rows wanted = {0};
  oracle_rows(&map, lines, 0, 1, &wanted);
  for (int i = 0; one_set && i < 2; i++) oracle_rows(&map, lines, i, i, &wanted);
  sketch a = sketch_of_grid(&map, lines, 1 + one_set), b = sketch_of_grid(&map, lines + 1, 1);
  const geox_search_options options = default_options();
  gx_rows found = rows_of(map.on, &a, one_set ? NULL : &b, &options);
  for (size_t i = 0; i < found.count; i++) {
    found.at[i].b.feature += !one_set;
    seen[found.at[i].kind]++;
  }
  const geox_row *wrong = unmatched(&map, &found, &wanted);
  char texts[2][64] = {"", ""};
  for (int i = 0; wrong && i < 2; i++) describe_grid_line(&lines[i], &texts[i]);
  if (wrong)
    CHECK_THAT(false, "lines%s and%s, unit %g m: %s %s of line %d edge %u and line %d edge %u", texts[0], texts[1],
               map.unit, wrong == found.at ? "extra" : "no", geox_kind_name(wrong->kind), (int)wrong->a.feature,
               wrong->a.edge, (int)wrong->b.feature, wrong->b.edge);
  free(found.at);
  free(wanted.at);
  sketch_free(&a);
  sketch_free(&b);
}

static void check_rounds(bool gnomonic) {
  random_state random = 9 + gnomonic;
  size_t seen[GEOX_KIND_COUNT] = {0};
  for (int i = 0; i < rounds(6000); i++) check_round(&random, gnomonic, seen);
  for (int kind = 0; kind < GEOX_KIND_COUNT; kind++) CHECK(seen[kind] > 0);
}

static void flat_patches_give_the_exact_rows(void) { check_rounds(false); }
static void gnomonic_grids_give_the_exact_rows(void) { check_rounds(true); }

CU_TestInfo kinds_tests[] = {TEST(flat_patches_give_the_exact_rows), TEST(gnomonic_grids_give_the_exact_rows),
                             CU_TEST_INFO_NULL};
