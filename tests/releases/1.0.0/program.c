/* A user's program that calls every function of release 1.0.0. It must never change. */
#include <geox/geox.h>
#include <geox/ogr.h>
#include <stdlib.h>
#include <string.h>

static geox_error error;

static void must(geox_status status) {
  if (status == GEOX_OK) return;
  printf("failed: %s\n", error.message);
  exit(1);
}

static bool print_intersection(const geox_intersection *found, void *label) {
  return printf("%s %.3f %.3f %d %d %d\n", (const char *)label, found->x, found->y, found->coincidence, found->side_x,
                found->side_y) > 0;
}

static void use_the_paper(const geox_ellipsoid *earth) {
  const geox_geodesic x = {50, -4, -147.7}, y = {0, 0, 90};
  const geox_segment first = {{10, 10}, {20, 30}}, second = {{20, 10}, {10, 30}};
  geox_intersection found;
  must(geox_intersect_closest(earth, &x, &y, &(geox_offset){0, 0}, &found, &error));
  print_intersection(&found, "closest");
  must(geox_intersect_segments(earth, &first, &second, &found, &error));
  print_intersection(&found, "segments");
  must(geox_intersect_next(earth, &first.start, 20, 50, &found, &error));
  print_intersection(&found, "next");
  must(geox_intersect_all(earth, &x, &y, NULL, 3.5e7, print_intersection, "all", &error));
  geox_interception nearest;
  must(geox_intercept_geodesic(earth, &x, &first.end, &nearest, &error));
  printf("intercept %.3f %.3f\n", nearest.along, nearest.distance);
  must(geox_intercept_segment(earth, &first, &second.end, &nearest, &error));
  printf("intercept %.6f %.6f %.6f\n", nearest.point.lat, nearest.point.lon, nearest.azi);
  geox_geodesic start, reached;
  double length = 0;
  must(geox_segment_solve(earth, &first, &start, &length, &error));
  must(geox_geodesic_advance(earth, &start, length / 2, &reached, &error));
  printf("middle %.6f %.6f of %.3f\n", reached.lat, reached.lon, length);
  geox_spacing spacing;
  must(geox_ellipsoid_spacing(earth, &spacing, &error));
  printf("spacing %.0f %.0f\n", spacing.half_min_spacing, spacing.max_segment_length);
}

/* The row is copied, as a caller that keeps rows would. */
static bool cut_at(const geox_row *row, void *splitter) {
  const geox_row copy = *row;
  printf("%s %.6f %.6f: %d/%d edge %u vertex %d at %.3f heading %.4f z %.2f; %d edge %u; angle %.4f gap %.4f\n",
         geox_kind_name(copy.kind), copy.point.lat, copy.point.lon, (int)copy.a.feature, copy.a.part, copy.a.edge,
         copy.a.vertex, copy.a.distance, copy.a.azi, copy.a.z, (int)copy.b.feature, copy.b.edge, copy.angle, copy.gap);
  return geox_splitter_add(splitter, &copy, &error) == GEOX_OK;
}

static bool print_piece(const geox_piece *piece, void *user) {
  return printf("%s of %d: %u from %u, %.3f to %.3f, node of set %d\n", (const char *)user, (int)piece->feature,
                piece->count, piece->first, piece->from.distance, piece->to.distance,
                piece->to.node ? piece->to.node->set : -2) > 0;
}

static void search_and_split(const geox_ellipsoid *earth) {
  const geox_point points[3][3] = {{{0, 1}, {0, 3}, {2, 3}}, {{1, 2}, {-1, 2}, {0, 3}}, {{1, 4}, {1, 5}, {3, 3}}};
  const double heights[] = {10, 20, 40};
  geox_lines *lines = NULL;
  must(geox_lines_create(earth, &lines, &error));
  for (int i = 0; i < 3; i++) {
    geox_line line = {.points = points[i], .z = heights, .count = 3, .feature = 7 + i, .part = i, .reserved_flags = 0};
    memset(line.reserved, 0, sizeof line.reserved);
    must(geox_lines_add(lines, &line, &error));
  }
  geox_lines_truncate(lines, 2);
  size_t count = 0;
  const geox_point *kept = geox_lines_points(lines, 1, &count);
  printf("%zu lines, %zu edges; feature %d ends at %g; reaches %d\n", geox_lines_count(lines),
         geox_lines_edge_count(lines), (int)geox_lines_feature(lines, 1), kept[count - 1].lon,
         geox_lines_may_reach(lines, 0, &(geox_region){40, 50, 40, 50}, 1));
  geox_search_options options;
  geox_search_options_init(&options);
  options.kinds = GEOX_ALL_KINDS & ~GEOX_KIND_BIT(GEOX_END);
  options.self = GEOX_SELF_EXCLUDE;
  geox_splitter *splitter = NULL;
  must(geox_splitter_create(lines, NULL, &splitter, &error));
  must(geox_find_crossings(lines, NULL, &options, cut_at, splitter, &error));
  must(geox_splitter_visit(splitter, 0, print_piece, "piece", &error));
  geox_splitter_destroy(splitter);
  geox_lines_destroy(lines);
}

static void run_jobs(void) {
  geox_job job;
  geox_job_init(&job);
  job.input.path = "testdata/roads.geojson";
  job.same = (const char *const[]){"level", NULL};
  job.flags = GEOX_JOB_SKIP_INVALID;
  geox_job_result result;
  must(geox_job_run(&job, &result, &error));
  for (int kind = 0; kind < GEOX_KIND_COUNT; kind++) printf("%d ", (int)result.rows[kind]);
  uint64_t fingerprint = 0;
  must(geox_job_fingerprint(&job, &fingerprint, &error));
  printf("of %d; hashed %d\n", (int)result.total_rows, fingerprint != 0);
  job.other.crs = "EPSG:4326";
  const geox_status status = geox_job_run(&job, NULL, &error);
  printf("status %d: %s\n", (int)status, error.message);
}

int main(void) {
  geox_ellipsoid *earth = NULL;
  must(geox_ellipsoid_create(GEOX_WGS84_RADIUS, GEOX_WGS84_FLATTENING, 0, &earth, &error));
  printf("major version %c\n", geox_version()[0]);
  use_the_paper(earth);
  search_and_split(earth);
  geox_ellipsoid_destroy(earth);
  run_jobs();
}
