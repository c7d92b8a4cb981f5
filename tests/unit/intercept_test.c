/* The nearest point of a geodesic and of a segment. */
#include "unit/check.h"

static void a_built_perpendicular_is_found_again(void) {
  random_state random = 5;
  for (int i = 0; i < rounds(6000); i++) {
    const geox_ellipsoid *on = body(i % BODY_COUNT);
    const geox_geodesic line = random_heading_from(&random, random_awkward_point(&random));
    const double along = random_between(&random, -8e6, 8e6), distance = random_scale(&random, 1e-6, 4e6);
    const geox_geodesic foot = travel(on, line, along);
    const geox_point target = point_along(on, turned(foot, random_below(&random, 2) ? 90 : -90), distance);
    geox_interception found;
    CHECK_OK(geox_intercept_geodesic(on, &line, &target, &found, NULL));
    CHECK_NEAR(found.along, along, 2 * NOISE);
    CHECK_NEAR(found.distance, distance, NOISE);
    CHECK_NEAR(apart(on, found.point, gx_point_of(foot)), 0, 2 * NOISE);
  }
}

static void no_sampled_point_of_a_segment_is_nearer(void) {
  random_state random = 6;
  for (int i = 0; i < rounds(1200); i++) {
    const geox_ellipsoid *on = body(i % BODY_COUNT);
    const geox_segment segment = {random_point(&random), random_point(&random)};
    const geox_point target = random_awkward_point(&random);
    gx_geodesic_line line;
    const double length = gx_geodesic_line_through(&line, on, segment);
    geox_interception found;
    CHECK_OK(geox_intercept_segment(on, &segment, &target, &found, NULL));
    CHECK(found.along >= 0 && found.along <= length);
    CHECK_NEAR(apart(on, found.point, target), found.distance, NOISE);
    for (int k = 0; k <= 32; k++) {
      const double sampled = apart(on, gx_point_of(gx_geodesic_line_position(&line, length * k / 32, NULL)), target);
      CHECK_THAT(sampled >= found.distance - NOISE, "round %d: %.9f is under %.9f", i, sampled, found.distance);
    }
  }
}

static void the_pole_is_a_quarter_meridian_from_the_equator(void) {
  geox_interception found;
  CHECK_OK(geox_intercept_geodesic(body(WGS84), &(geox_geodesic){0, 0, 90}, &(geox_point){90, 0}, &found, NULL));
  CHECK_NEAR(found.distance, 10001965.729, 1e-3);
}

CU_TestInfo intercept_tests[] = {TEST(a_built_perpendicular_is_found_again),
                                 TEST(no_sampled_point_of_a_segment_is_nearer),
                                 TEST(the_pole_is_a_quarter_meridian_from_the_equator), CU_TEST_INFO_NULL};
