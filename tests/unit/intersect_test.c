/* The four searches, on pairs of geodesics that are built to meet at a known place. */
#include "geodesic/intersect.h"
#include "unit/check.h"

static bool collect(const geox_intersection *intersection, void *user) {
  return GX_PUSH(*(gx_intersections *)user, *intersection);
}

static gx_intersections all_within(const geox_ellipsoid *on, geox_geodesic x, geox_geodesic y, geox_offset origin,
                                   double radius) {
  gx_intersections found = {0};
  CHECK_OK(geox_intersect_all(on, &x, &y, &origin, radius, collect, &found, NULL));
  return found;
}

static void closest_finds_a_built_crossing(void) {
  random_state random = 1;
  for (int i = 0; i < rounds(6000); i++) {
    const geox_ellipsoid *on = body(i % BODY_COUNT);
    const geox_geodesic through = random_heading_from(&random, random_awkward_point(&random));
    const double angle = random_scale(&random, 1e-4, 90), reach = 0.49 * on->spacing.half_min_spacing;
    const geox_offset origin = {random_between(&random, -4e7, 4e7), random_between(&random, -4e7, 4e7)};
    const double x = origin.x + random_between(&random, -reach, reach),
                 y = origin.y + random_between(&random, -reach, reach);
    const geox_geodesic start_x = travel(on, through, -x), start_y = travel(on, turned(through, angle), -y);
    geox_intersection found;
    CHECK_OK(geox_intersect_closest(on, &start_x, &start_y, &origin, &found, NULL));
    /* Each start is up to two and a half circuits away, and noise grows with every one. */
    CHECK_NEAR(found.x, x, 4 * NOISE / sin(angle * GX_DEGREE));
    CHECK_NEAR(found.y, y, 4 * NOISE / sin(angle * GX_DEGREE));
    CHECK(found.coincidence == 0);
  }
}

/* Runs the basic algorithm from a fine grid of starts, which needs none of the paper's bounds. */
static void check_none_is_missed(const geox_ellipsoid *on, geox_geodesic x, geox_geodesic y, double radius,
                                 const gx_intersections *all) {
  gx_geodesic_line line_x, line_y;
  gx_geodesic_line_init(&line_x, on, x);
  gx_geodesic_line_init(&line_y, on, y);
  for (int i = 0; i < 13 * 13; i++) {
    const int row = i / 13 - 6, column = i % 13 - 6;
    const gx_hit hit =
        gx_basic(&(gx_pair){.x = &line_x, .y = &line_y}, (gx_hit){row * radius / 6, column * radius / 6, 0});
    int matches = 0;
    for (size_t k = 0; k < all->count; k++) matches += fabs(all->at[k].x - hit.x) + fabs(all->at[k].y - hit.y) < 1;
    CHECK(matches == (fabs(hit.x) + fabs(hit.y) <= radius));
  }
}

static void all_lists_every_intersection_in_order_with_the_closest_first(void) {
  random_state random = 2;
  for (int i = 0; i < rounds(120); i++) {
    const geox_ellipsoid *on = body(i % BODY_COUNT);
    const geox_geodesic x = random_geodesic(&random);
    /* Nearly opposite starts are where the basic algorithm goes astray. */
    const geox_geodesic y = random_below(&random, 2) ? random_geodesic(&random)
                                                     : (geox_geodesic){-x.lat * 0.999, x.lon + 179.8, 0.3 - x.azi};
    gx_intersections all = all_within(on, x, y, (geox_offset){0, 0}, 6e7);
    for (size_t k = 0; k < all.count; k++) {
      CHECK_NEAR(apart(on, point_along(on, x, all.at[k].x), point_along(on, y, all.at[k].y)), 0, 2 * NOISE);
      CHECK(k == 0 || all.at[k].distance >= all.at[k - 1].distance);
    }
    check_none_is_missed(on, x, y, 6e7, &all);
    geox_intersection closest;
    CHECK_OK(geox_intersect_closest(on, &x, &y, NULL, &closest, NULL));
    CHECK(all.count && fabs(closest.distance - all.at[0].distance) < 1e-3);
    free(all.at);
  }
}

static void next_is_the_second_of_all(void) {
  random_state random = 3;
  for (int i = 0; i < rounds(600); i++) {
    const geox_ellipsoid *on = body(i % BODY_COUNT);
    const geox_geodesic x = random_geodesic(&random), y = turned(x, random_scale(&random, 0.01, 179));
    gx_intersections all = all_within(on, x, y, (geox_offset){0, 0}, 2.001 * on->spacing.half_max_spacing);
    geox_intersection next;
    CHECK_OK(geox_intersect_next(on, &(geox_point){x.lat, x.lon}, x.azi, y.azi, &next, NULL));
    CHECK(all.count > 1 && fabs(next.distance - all.at[1].distance) < 1e-3);
    free(all.at);
  }
}

static int side_for(double along, double length) { return along < 0 ? -1 : along > length; }

static void segments_say_on_which_side_a_miss_lies(void) {
  random_state random = 4;
  for (int i = 0; i < rounds(3000); i++) {
    const geox_ellipsoid *on = body(i % BODY_COUNT);
    const geox_geodesic through = random_geodesic(&random), across = turned(through, random_between(&random, 10, 170));
    const double length = random_scale(&random, 1, 4e6);
    const double x = length * random_between(&random, -1, 2), y = length * random_between(&random, -1, 2);
    const geox_segment segment_x = {point_along(on, through, -x), point_along(on, through, length - x)};
    const geox_segment segment_y = {point_along(on, across, -y), point_along(on, across, length - y)};
    geox_intersection found;
    CHECK_OK(geox_intersect_segments(on, &segment_x, &segment_y, &found, NULL));
    CHECK(found.side_x == side_for(x, length) && found.side_y == side_for(y, length));
    CHECK_NEAR(found.x, x, 3 * NOISE / sin(10 * GX_DEGREE));
    CHECK_NEAR(found.y, y, 3 * NOISE / sin(10 * GX_DEGREE));
  }
}

/* The equator, a meridian over the pole, and an oblique geodesic. */
static const geox_geodesic CARRIERS[] = {{0, 10, 90}, {70, 20, 0}, {-20, 170, 50}};

/* Each span is from and to along the carrier. */
static void check_coincident_spans(const geox_ellipsoid *on, geox_geodesic carrier, const double x[2],
                                   const double y[2], double middle) {
  const geox_segment segment_x = {point_along(on, carrier, x[0]), point_along(on, carrier, x[1])};
  const geox_segment segment_y = {point_along(on, carrier, y[0]), point_along(on, carrier, y[1])};
  const int sense_x = x[1] > x[0] ? 1 : -1, sense_y = y[1] > y[0] ? 1 : -1;
  geox_intersection found;
  CHECK_OK(geox_intersect_segments(on, &segment_x, &segment_y, &found, NULL));
  CHECK(found.coincidence == sense_x * sense_y);
  CHECK_NEAR(found.x, sense_x * (middle - x[0]), 2 * NOISE);
  CHECK_NEAR(found.y, sense_y * (middle - y[0]), 2 * NOISE);
  CHECK(found.side_x == side_for(sense_x * (middle - x[0]), fabs(x[1] - x[0])));
  CHECK(found.side_y == side_for(sense_y * (middle - y[0]), fabs(y[1] - y[0])));
}

static void coincident_segments_give_the_middle_of_the_overlap_or_gap(void) {
  /* Two spans and the answer: overlapping, nested, apart and equal. */
  static const double CASES[][5] = {{0, 3, 2, 6, 2.5}, {0, 6, 1, 2, 1.5}, {0, 2, 3, 6, 2.5}, {1, 4, 1, 4, 2.5}};
  static const double UNITS[] = {1, 1e3, 1e6};
  for (int i = 0; i < BODY_COUNT * 3 * 3 * 4; i++)
    for (int way = 0; way < 8; way++) {
      const double *given = CASES[i % 4], unit = UNITS[i / 4 % 3];
      const double spans[2][2] = {{unit * given[way & 1], unit * given[1 - (way & 1)]},
                                  {unit * given[2 + (way >> 1 & 1)], unit * given[3 - (way >> 1 & 1)]}};
      check_coincident_spans(body(i / 36), CARRIERS[i / 12 % 3], spans[way >> 2], spans[1 - (way >> 2)],
                             unit * given[4]);
    }
}

static void coincident_geodesics_meet_half_way(void) {
  for (int i = 0; i < BODY_COUNT * 3 * 2; i++) {
    const geox_ellipsoid *on = body(i / 6);
    const int sense = i % 2 ? -1 : 1;
    const geox_geodesic x = CARRIERS[i / 2 % 3], y = turned(travel(on, x, 2e6), sense < 0 ? 180 : 0);
    geox_intersection found;
    CHECK_OK(geox_intersect_closest(on, &x, &y, NULL, &found, NULL));
    CHECK(found.coincidence == sense);
    CHECK_NEAR(found.x, 1e6, NOISE);
    CHECK_NEAR(found.y, -sense * 1e6, NOISE);
  }
}

/* Along the equator, conjugate points are pi b apart. On a prolate body, going half way round each way is nearer. */
static void coincident_geodesics_meet_next_at_conjugate_points(void) {
  for (int i = 0; i < BODY_COUNT * 2; i++) {
    const geox_ellipsoid *on = body(i / 2);
    const int sense = i % 2 ? -1 : 1;
    geox_intersection next;
    CHECK_OK(geox_intersect_next(on, &(geox_point){0, 0}, 90, sense * 90, &next, NULL));
    CHECK(next.coincidence == sense);
    CHECK_NEAR(fabs(next.x), GX_PI * fmin(on->a, on->b), NOISE);
    if (on->f >= 0) CHECK_NEAR(next.y, sense * next.x, NOISE);

    gx_intersections all = all_within(on, (geox_geodesic){0, 0, 90}, (geox_geodesic){0, 0, sense * 90},
                                      (geox_offset){0, 0}, 4.01 * GX_PI * on->b);
    int conjugate = 0;
    for (size_t k = 0; k < all.count; k++) {
      CHECK(all.at[k].coincidence == sense);
      conjugate +=
          fabs(all.at[k].x - sense * all.at[k].y) < NOISE && fabs(remainder(all.at[k].x, GX_PI * on->b)) < NOISE;
    }
    CHECK(conjugate == 5);
    free(all.at);
  }
}

CU_TestInfo intersect_tests[] = {TEST(closest_finds_a_built_crossing),
                                 TEST(all_lists_every_intersection_in_order_with_the_closest_first),
                                 TEST(next_is_the_second_of_all),
                                 TEST(segments_say_on_which_side_a_miss_lies),
                                 TEST(coincident_segments_give_the_middle_of_the_overlap_or_gap),
                                 TEST(coincident_geodesics_meet_half_way),
                                 TEST(coincident_geodesics_meet_next_at_conjugate_points),
                                 CU_TEST_INFO_NULL};
