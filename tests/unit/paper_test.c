/* The tables and worked examples of "Geodesic intersections". Lengths are in half circuits, as they are there. */
#include "geodesic/ellipsoid.h"
#include "geodesic/intersect.h"
#include "geodesic/spacing.h"
#include "unit/check.h"

static const double FOUR_DECIMALS = 0.5e-4, THREE_DECIMALS = 0.5e-3;

static const struct {
  double n, pi_a, pi_b, meridian, p_a, p_b, o_c;
} TABLES[] = {
    {0, 1, 1, 1, 1, 1, 1},
    {0.01, 1.0067, 0.9867, 0.9967, 1.0165, 1.0230, 1.0017},
    {0.02, 1.0133, 0.9735, 0.9935, 1.0328, 1.0463, 1.0034},
    {0.03, 1.0199, 0.9605, 0.9904, 1.0487, 1.0698, 1.0052},
    {0.04, 1.0264, 0.9475, 0.9874, 1.0644, 1.0935, 1.0071},
    {0.05, 1.0330, 0.9346, 0.9844, 1.0796, 1.1175, 1.0090},
    {0.06, 1.0395, 0.9218, 0.9815, 1.0944, 1.1417, 1.0110},
    {0.07, 1.0460, 0.9091, 0.9788, 1.1088, 1.1661, 1.0131},
    {0.08, 1.0524, 0.8965, 0.9760, 1.1227, 1.1906, 1.0153},
    {0.09, 1.0589, 0.8840, 0.9734, 1.1361, 1.2153, 1.0175},
    {0.10, 1.0652, 0.8716, 0.9708, 1.1490, 1.2402, 1.0198},
    {0.11, 1.0716, 0.8592, 0.9683, 1.1613, 1.2651, 1.0222},
    {0.12, 1.0779, 0.8469, 0.9659, 1.1732, 1.2901, 1.0246},
    {-0.01, 0.9933, 1.0134, 1.0034, 0.9832, 0.9773, 0.9984},
    {-0.02, 0.9866, 1.0269, 1.0068, 0.9662, 0.9549, 0.9967},
    {-0.03, 0.9799, 1.0405, 1.0104, 0.9491, 0.9327, 0.9952},
    {-0.04, 0.9731, 1.0542, 1.0141, 0.9317, 0.9109, 0.9936},
    {-0.05, 0.9663, 1.0681, 1.0178, 0.9143, 0.8893, 0.9920},
    {-0.06, 0.9595, 1.0820, 1.0217, 0.8968, 0.8681, 0.9905},
    {-0.07, 0.9527, 1.0961, 1.0257, 0.8792, 0.8472, 0.9889},
    {-0.08, 0.9459, 1.1103, 1.0297, 0.8616, 0.8266, 0.9873},
    {-0.09, 0.9390, 1.1247, 1.0339, 0.8440, 0.8064, 0.9856},
    {-0.10, 0.9321, 1.1392, 1.0382, 0.8265, 0.7864, 0.9839},
    {-0.11, 0.9251, 1.1538, 1.0426, 0.8089, 0.7668, 0.9822},
    {-0.12, 0.9182, 1.1686, 1.0472, 0.7914, 0.7475, 0.9803},
};

static geox_ellipsoid with_unit_half_circuit(double f) {
  geox_ellipsoid scaled;
  gx_ellipsoid_init(&scaled, 1, f, 0);
  gx_ellipsoid_init(&scaled, 1 / gx_half_circuit(&scaled), f, 0);
  return scaled;
}

static geox_ellipsoid with_third_flattening(double n) { return with_unit_half_circuit(2 * n / (1 + n)); }

static void both_tables_are_reproduced(void) {
  for (size_t i = 0; i < GX_COUNT(TABLES); i++) {
    const geox_ellipsoid on = with_third_flattening(TABLES[i].n);
    CHECK_NEAR(GX_PI * on.a, TABLES[i].pi_a, FOUR_DECIMALS);
    CHECK_NEAR(GX_PI * on.b, TABLES[i].pi_b, FOUR_DECIMALS);
    CHECK_NEAR(gx_polar_conjugate_length(&on), TABLES[i].p_a, FOUR_DECIMALS);
    CHECK_NEAR(gx_polar_parallel_length(&on), TABLES[i].p_b, FOUR_DECIMALS);
    CHECK_NEAR(gx_oblique_conjugate_length(&on), TABLES[i].o_c, FOUR_DECIMALS);

    geox_spacing t;
    CHECK_OK(geox_ellipsoid_spacing(&on, &t, NULL));
    const bool oblate = TABLES[i].n >= 0;
    CHECK_NEAR(t.half_min_spacing, oblate ? TABLES[i].pi_b : TABLES[i].p_a, FOUR_DECIMALS);
    CHECK_NEAR(t.max_closest_distance, oblate ? TABLES[i].p_a : TABLES[i].pi_b, FOUR_DECIMALS);
    CHECK_NEAR(t.half_max_spacing, oblate ? TABLES[i].o_c : TABLES[i].meridian, FOUR_DECIMALS);
    CHECK_NEAR(t.capture_radius, oblate ? TABLES[i].pi_b : TABLES[i].p_b, FOUR_DECIMALS);
    CHECK_NEAR(t.max_segment_length, TABLES[i].meridian, FOUR_DECIMALS);
  }
}

typedef struct {
  geox_ellipsoid on;
  gx_geodesic_line x, y;
  gx_pair pair;
  gx_intersections all;
} example;

static const gx_hit ORIGIN = {0, 0, 0};

/* Free `all` afterwards. */
static void pose(example *posed, geox_geodesic x, geox_geodesic y, double radius) {
  gx_geodesic_line_init(&posed->x, &posed->on, x);
  gx_geodesic_line_init(&posed->y, &posed->on, y);
  CHECK(gx_all(&(gx_pair){.x = &posed->x, .y = &posed->y}, ORIGIN, radius, &posed->all));
  posed->pair = (gx_pair){.x = &posed->x, .y = &posed->y};
}

static void first_figure_has_nine_intersections_in_front_and_four_behind(void) {
  example posed = {.on = with_unit_half_circuit(0.1)};
  pose(&posed, (geox_geodesic){20, 0, 25}, (geox_geodesic){20, 0, -45}, 5);
  int in_front = 0, behind = 0;
  for (size_t i = 0; i < posed.all.count; i++) {
    const geox_intersection *at = &posed.all.at[i];
    if (fmax(fabs(at->x), fabs(at->y)) > 2.5) continue; /* "somewhat more than one circuit" */
    ++*(fabs(gx_geodesic_line_position(&posed.x, at->x, NULL).lon) < 90 ? &in_front : &behind);
  }
  CHECK(in_front == 9);
  CHECK(behind == 4);
  free(posed.all.at);
}

static void nearly_coincident_pair_has_three_closer_than_the_basic_answer(void) {
  example posed = {.on = with_unit_half_circuit(1.0 / 297)};
  pose(&posed, (geox_geodesic){-50.410, 0, -69.179}, (geox_geodesic){50.411, 179.863, 68.835}, 8);
  const double basic = gx_hit_distance(gx_basic(&posed.pair, ORIGIN), ORIGIN);
  size_t closer = 0;
  while (closer < posed.all.count && posed.all.at[closer].distance < basic - FOUR_DECIMALS) closer++;
  CHECK_THAT(closer == 3, "%zu are closer", closer);
  CHECK_NEAR(gx_closest(&posed.pair, ORIGIN).x, posed.all.at[0].x, 1e-9);
  free(posed.all.at);
}

static void closest_example_takes_the_second_of_two_basic_runs(void) {
  example posed = {.on = with_third_flattening(0.1)};
  pose(&posed, (geox_geodesic){36.873, 0, 60.641}, (geox_geodesic){-62.631, 75.301, 30.776}, 2);
  const gx_hit closest = gx_closest(&posed.pair, ORIGIN);
  CHECK(posed.pair.basic_runs == 2);
  const double first = gx_hit_distance(gx_basic(&posed.pair, ORIGIN), ORIGIN);
  CHECK(first > posed.on.spacing.half_min_spacing && first < posed.on.spacing.max_closest_distance);
  CHECK(gx_hit_distance(closest, ORIGIN) < first - FOUR_DECIMALS);
  CHECK_NEAR(closest.x, posed.all.at[0].x, 1e-9);
  free(posed.all.at);
}

static void segment_example_checks_one_corner_and_misses(void) {
  const geox_ellipsoid on = with_third_flattening(0.1);
  gx_geodesic_line x, y;
  const double length_x = gx_geodesic_line_through(&x, &on, (geox_segment){{-56.739, 0}, {54.809, -175.812}});
  const double length_y = gx_geodesic_line_through(&y, &on, (geox_segment){{-33.312, -67.388}, {34.788, 117.255}});
  gx_pair alone = {.x = &x, .y = &y}, with_corners = alone;
  const gx_hit closest = gx_closest(&alone, (gx_hit){length_x / 2, length_y / 2, 0});
  const geox_intersection found = gx_segments(&with_corners, length_x, length_y);
  CHECK(with_corners.basic_runs == alone.basic_runs + 1);
  CHECK(found.side_x || found.side_y);
  CHECK(found.x == closest.x && found.y == closest.y);
}

static void polar_examples_end_at_the_stated_latitudes(void) {
  const geox_ellipsoid on = with_third_flattening(-0.01);
  const geox_geodesic conjugate = travel(&on, (geox_geodesic){1.755, 0, 0}, gx_polar_conjugate_length(&on));
  CHECK_NEAR(conjugate.lat, 1.755, 2 * THREE_DECIMALS);
  const geox_geodesic parallel = travel(&on, (geox_geodesic){26.783, 0, 0}, gx_polar_parallel_length(&on) / 2);
  CHECK_NEAR(parallel.lat, 64.192, 2 * THREE_DECIMALS);
  CHECK_NEAR(fabs(parallel.lon), 180, 0);
}

static void oblique_example_has_six_equally_near_intersections(void) {
  static const double EXPECTED[3][2] = {{1.0017, 1.0017}, {1.4976, -0.5058}, {0.5058, -1.4976}};
  example posed = {.on = with_third_flattening(0.01)};
  pose(&posed, (geox_geodesic){0, 0, 45.062 + 1e-6}, (geox_geodesic){0, 0, 45.062 - 1e-6}, 2.1);
  CHECK(posed.all.count == 7);
  for (int i = 0; i < 6; i++) {
    const gx_hit wanted = {EXPECTED[i / 2][0] * (i % 2 ? -1 : 1), EXPECTED[i / 2][1] * (i % 2 ? -1 : 1), 0};
    int matches = 0;
    for (size_t k = 0; k < posed.all.count; k++)
      matches += fmax(fabs(posed.all.at[k].x - wanted.x), fabs(posed.all.at[k].y - wanted.y)) <= FOUR_DECIMALS;
    CHECK_THAT(matches == 1, "%d at %g, %g", matches, wanted.x, wanted.y);
  }
  free(posed.all.at);
}

CU_TestInfo paper_tests[] = {TEST(both_tables_are_reproduced),
                             TEST(first_figure_has_nine_intersections_in_front_and_four_behind),
                             TEST(nearly_coincident_pair_has_three_closer_than_the_basic_answer),
                             TEST(closest_example_takes_the_second_of_two_basic_runs),
                             TEST(segment_example_checks_one_corner_and_misses),
                             TEST(polar_examples_end_at_the_stated_latitudes),
                             TEST(oblique_example_has_six_equally_near_intersections),
                             CU_TEST_INFO_NULL};
