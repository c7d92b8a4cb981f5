/* Every cheap stand-in for an edge, against points that the geodesic solver puts on it. */
#include "crossings/edge/edge.h"
#include "unit/scene.h"

enum { SAMPLES = 24 };

typedef struct {
  gx_space space;
  geox_point ends[2];
  gx_geodesic_line line;
  double length;
} trial;

/* From a millimetre to nearly antipodal. */
static trial random_edge(random_state *random, int round) {
  const geox_ellipsoid *on = body(round % BODY_COUNT);
  const geox_point start = random_awkward_point(random);
  const int size = random_below(random, 3);
  const double length = size == 0   ? random_scale(random, 1e-3, 1e7)
                        : size == 1 ? random_between(random, 1e6, 2e7)
                                    : on->spacing.max_segment_length - random_scale(random, 1, 1e6);
  trial edge = {.space = gx_space_of(on, 0),
                .ends = {start, point_along(on, random_heading_from(random, start), length)}};
  edge.length = gx_geodesic_line_through(&edge.line, on, (geox_segment){edge.ends[0], edge.ends[1]});
  return edge;
}

static gx_vec sample(const trial *edge, int index) {
  return gx_to_xyz(&edge->space,
                   gx_point_of(gx_geodesic_line_position(&edge->line, edge->length * index / SAMPLES, NULL)));
}

static bool box_holds(const gx_space *space, const gx_box *box, gx_vec at) {
  const double values[3] = {at.x, at.y, at.z};
  bool holds = true;
  for (int k = 0; k < 3; k++)
    holds &= values[k] * space->units_per_metre >= box->low[k] && values[k] * space->units_per_metre <= box->high[k];
  return holds;
}

static bool obb_holds(const gx_oriented_box *obb, gx_vec at) {
  const gx_vec from_start = gx_sub(at, obb->arc.start);
  const double along = gx_dot(from_start, obb->along), up = gx_dot(from_start, obb->up),
               margin = obb->arc.deviation + NOISE;
  return fabs(gx_dot(from_start, obb->left)) <= margin && along >= -margin && along <= obb->chord + margin &&
         up >= -margin && up <= obb->sag + margin;
}

static void sampled_points_lie_in_their_boxes_and_obbs(void) {
  random_state random = 11;
  for (int i = 0; i < rounds(12000); i++) {
    const trial edge = random_edge(&random, i);
    gx_edge_block block;
    gx_kernels_for(GX_BEST_INSTRUCTIONS)->load(&edge.space, edge.ends, 1, &block);
    gx_oriented_box pieces[GX_MAX_SUBARCS];
    const int count = gx_geodesic_subarcs(&edge.space, edge.ends, pieces);
    for (int k = 0; k <= SAMPLES; k++) {
      const gx_oriented_box *piece = &pieces[k * count / (SAMPLES + 1)];
      const gx_box box = gx_arc_box(&edge.space, &piece->arc);
      const gx_vec at = sample(&edge, k);
      CHECK_THAT(gx_obb_is_bounded(piece) && obb_holds(piece, at), "round %d: outside the hull", i);
      CHECK_THAT(box_holds(&edge.space, &block.box, at) && box_holds(&edge.space, &box, at), "round %d: outside a box",
                 i);
    }
  }
}

static void polynomials_follow_the_geodesic(void) {
  random_state random = 12;
  int fitted = 0;
  for (int i = 0; i < rounds(6000); i++) {
    const trial edge = random_edge(&random, i);
    gx_oriented_box obb;
    gx_geodesic_obb(&edge.space, gx_to_xyz(&edge.space, edge.ends[0]), gx_to_xyz(&edge.space, edge.ends[1]), &obb);
    gx_curve curve;
    if (obb.chord <= edge.space.short_chord)
      gx_curve_short(&edge.space, obb.arc.start, obb.arc.end, &curve);
    else
      gx_curve_fit(&edge.space, &obb, edge.ends, &curve);
    CHECK_NEAR(curve.length, edge.length, NOISE / 2);
    fitted += curve.degree > 3;
    for (int k = 0; curve.degree && k <= SAMPLES; k++)
      CHECK_NEAR(gx_chord(gx_add(gx_curve_at(&curve, 2.0 * k / SAMPLES - 1).position, obb.arc.start), sample(&edge, k)),
                 0, NOISE / 2);
  }
  CHECK(fitted > 0);
}

static void conversion_agrees_with_the_math_library(void) {
  random_state random = 13;
  const gx_space space = gx_space_of(body(WGS84), 0);
  const long double degree = acosl(-1) / 180;
  for (int i = 0; i < rounds(20000); i++) {
    geox_point point = random_awkward_point(&random);
    if (point.lon < 0 && i % 2) point.lon += 360;
    const long double lat = point.lat * degree, lon = point.lon * degree,
                      n = space.a / sqrtl(1 - space.e2 * sinl(lat) * sinl(lat));
    const gx_vec exact = {(double)(n * cosl(lat) * cosl(lon)), (double)(n * cosl(lat) * sinl(lon)),
                          (double)(n * (1 - space.e2) * sinl(lat))};
    CHECK_NEAR(gx_chord(gx_to_xyz(&space, point), exact), 0, 4e-9);
  }
}

static void a_line_may_reach_any_region_that_holds_a_point_near_it(void) {
  random_state random = 14;
  int cleared = 0;
  for (int i = 0; i < rounds(3000); i++) {
    const trial edge = random_edge(&random, i);
    sketch drawn = {0};
    sketch_line(&drawn, edge.ends, 2);
    geox_lines *lines = lines_of(edge.space.ellipsoid, &drawn);
    const double distance = random_scale(&random, 1e-3, 1e4), size = random_scale(&random, 1e-9, 300);
    const geox_geodesic on_edge = gx_geodesic_line_position(&edge.line, random_unit(&random) * edge.length, NULL);
    const geox_point near =
        point_along(edge.space.ellipsoid, turned(on_edge, random_between(&random, 0, 360)), distance);
    CHECK(geox_lines_may_reach(lines, 0, &(geox_region){near.lat, near.lat + size, near.lon - size, near.lon + 1e-12},
                               distance));
    cleared +=
        !geox_lines_may_reach(lines, 0, &(geox_region){-near.lat, 1 - near.lat, near.lon, near.lon + 1}, distance);
    geox_lines_destroy(lines);
    sketch_free(&drawn);
  }
  CHECK(cleared > 0);
}

CU_TestInfo bounds_tests[] = {TEST(sampled_points_lie_in_their_boxes_and_obbs), TEST(polynomials_follow_the_geodesic),
                              TEST(conversion_agrees_with_the_math_library),
                              TEST(a_line_may_reach_any_region_that_holds_a_point_near_it), CU_TEST_INFO_NULL};
