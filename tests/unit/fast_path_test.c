/* The whole search on one pair of edges, against the paper's algorithm, where each is weakest. */
#include "unit/scene.h"

typedef struct {
  double min_length, max_length, min_angle, max_angle;
  bool at_pole;
} challenge;

/* The meeting is in mid-edge, or just inside or just outside an end. */
static geox_segment edge_through(const geox_ellipsoid *on, random_state *random, geox_geodesic through,
                                 const challenge *kind) {
  const double length = random_scale(random, kind->min_length, kind->max_length) * on->spacing.half_min_spacing / 2e7;
  const int place = random_below(random, 4);
  const double before =
      length * (place < 2 ? random_unit(random) : random_scale(random, 1e-9, 0.3) * (place == 2 ? 1 : -1));
  const geox_segment edge = {point_along(on, through, -before), point_along(on, through, length - before)};
  return random_below(random, 2) ? edge : (geox_segment){edge.end, edge.start};
}

/* Then the row is a contact, which the paper knows nothing of. */
static bool has_vertex_on(const geox_ellipsoid *on, const geox_segment *edge, const geox_segment *other) {
  geox_interception start, end;
  CHECK_OK(geox_intercept_segment(on, other, &edge->start, &start, NULL));
  CHECK_OK(geox_intercept_segment(on, other, &edge->end, &end, NULL));
  return fmin(start.distance, end.distance) < 1e-6 + NOISE;
}

/* Returns how many crossings were compared: 0 or 1. */
static int compare(const geox_ellipsoid *on, geox_segment x, geox_segment y) {
  geox_intersection paper;
  if (has_vertex_on(on, &x, &y) || has_vertex_on(on, &y, &x) ||
      !CHECK_OK(geox_intersect_segments(on, &x, &y, &paper, NULL)))
    return 0;
  sketch drawn = {0};
  sketch_line(&drawn, (geox_point[]){x.start, x.end}, 2);
  sketch_line(&drawn, (geox_point[]){y.start, y.end}, 2);
  geox_search_options options = default_options();
  options.snap = 0;
  gx_rows rows = rows_of(on, &drawn, NULL, &options);
  const bool meet = !paper.side_x && !paper.side_y;
  CHECK_THAT(rows.count == meet, "%zu rows for f %g: %.17g %.17g %.17g %.17g  %.17g %.17g %.17g %.17g", rows.count,
             on->f, x.start.lat, x.start.lon, x.end.lat, x.end.lon, y.start.lat, y.start.lon, y.end.lat, y.end.lon);
  if (meet && rows.count) {
    geox_geodesic start_x, start_y;
    CHECK_OK(geox_segment_solve(on, &x, &start_x, NULL, NULL));
    CHECK_OK(geox_segment_solve(on, &y, &start_y, NULL, NULL));
    const geox_geodesic on_x = travel(on, start_x, paper.x), on_y = travel(on, start_y, paper.y);
    const double slack = 1e-7 / sin(rows.at[0].angle * GX_DEGREE);
    CHECK(rows.at[0].kind == GEOX_CROSS);
    CHECK_NEAR(rows.at[0].a.distance, paper.x, slack);
    CHECK_NEAR(rows.at[0].b.distance, paper.y, slack);
    CHECK_NEAR(apart(on, rows.at[0].point, gx_point_of(on_x)), 0, slack);
    /* An azimuth is as uncertain as the ends over the edge's length, or the point over its distance from the axis. */
    const double lever = fmin(on->a * cos(on_x.lat * GX_DEGREE) * 1e-7 / slack, apart(on, y.start, y.end));
    CHECK_NEAR(remainder(rows.at[0].b.azi - on_y.azi, 360) * GX_DEGREE * fmin(lever, 1e4), 0, 2e-7);
  }
  free(rows.at);
  sketch_free(&drawn);
  return meet;
}

static void try_challenge(random_state random, challenge kind) {
  int crossings = 0;
  for (int i = 0; i < rounds(3000); i++) {
    const geox_ellipsoid *on = mostly_wgs84(i);
    geox_geodesic through = random_heading_from(&random, random_awkward_point(&random));
    if (kind.at_pole) through.lat = copysign(90 - random_scale(&random, 1e-14, 1), through.lat);
    const geox_segment x = edge_through(on, &random, through, &kind);
    crossings += compare(
        on, x,
        edge_through(on, &random, turned(through, random_scale(&random, kind.min_angle, kind.max_angle)), &kind));
  }
  CHECK(crossings >= rounds(3000) / 8);
}

static void ordinary_edges_agree(void) { try_challenge(20, (challenge){1, 1.5e7, 1, 90, false}); }
static void grazing_edges_agree(void) { try_challenge(21, (challenge){1e3, 1.9e7, 1e-8, 1, false}); }
static void millimetre_edges_agree(void) { try_challenge(22, (challenge){1e-4, 1e-2, 5, 90, false}); }
static void polar_edges_agree(void) { try_challenge(23, (challenge){1e-2, 1e7, 0.1, 90, true}); }
static void near_antipodal_edges_agree(void) { try_challenge(24, (challenge){1.95e7, 1.9999e7, 1e-3, 90, false}); }

CU_TestInfo fast_path_tests[] = {TEST(ordinary_edges_agree),       TEST(grazing_edges_agree),
                                 TEST(millimetre_edges_agree),     TEST(polar_edges_agree),
                                 TEST(near_antipodal_edges_agree), CU_TEST_INFO_NULL};
