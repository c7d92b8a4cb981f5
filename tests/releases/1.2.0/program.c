/* A user's program that calls every function that release 1.2.0 added. It must never change. */
#include <geox/geox.h>
#include <geox/ogr.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define XY(x, y) {.lat = (y), .lon = (x)}
#define LINE(id, ...)                                                                                                  \
  .feature = (id), .points = (geox_point[]){__VA_ARGS__},                                                              \
  .count = sizeof((geox_point[]){__VA_ARGS__}) / sizeof(geox_point)

static geox_error error;

static void must(geox_status status) {
  if (status == GEOX_OK) return;
  printf("failed: %s\n", error.message);
  exit(1);
}

/* So that rounding cannot print a zero as -0.00. */
static double shown(double value) { return value + 1e-6; }

static geox_lines *in_a_plane(double tolerance) {
  geox_lines *lines = NULL;
  const geox_lines_options options = {.edges = GEOX_EDGES_STRAIGHT, .tolerance = tolerance};
  must(geox_lines_create_with(NULL, &options, &lines, &error));
  return lines;
}

static void add(geox_lines *lines, geox_line line) { must(geox_lines_add(lines, &line, &error)); }

static geox_lines *box(int64_t id, double west, double south, double east, double north) {
  geox_lines *lines = in_a_plane(0);
  add(lines, (geox_line){LINE(id, XY(west, south), XY(east, south), XY(east, north), XY(west, north), XY(west, south)),
                         .is_ring = true});
  return lines;
}

static const char *side(geox_side which) { return which == GEOX_SIDE_NONE ? "none" : geox_side_name(which); }

static bool print_row(const geox_row *row, void *sides) {
  printf("%s %d/%d at %.2f %.2f, gap %.2f", geox_kind_name(row->kind), (int)row->a.feature, (int)row->b.feature,
         shown(row->point.lon), shown(row->point.lat), row->gap);
  if (sides) {
    geox_side from, to;
    must(geox_sides_of_row(sides, row, &from, &to, &error));
    printf(", %s to %s", side(from), side(to));
  }
  return printf("\n") > 0;
}

static bool print_section(const geox_section *section, void *label) {
  return printf("%s %d/%d from %.2f, %.2f long\n", (const char *)label, (int)section->from.a.feature,
                (int)section->feature, shown(section->from.a.distance), section->length) > 0;
}

static void use_a_search(const geox_lines *roads, const geox_lines *yard) {
  geox_search *search = NULL;
  geox_sides *sides = NULL;
  must(geox_search_create(roads, yard, &search, &error));
  must(geox_sides_create(roads, yard, NULL, NULL, &sides, &error));
  must(geox_search_crossings(search, NULL, print_row, sides, &error));
  must(geox_search_overlaps(search, NULL, print_section, "shared", &error));
  must(geox_search_inside(search, NULL, print_section, "inside", &error));
  geox_sides_destroy(sides);
  geox_search_destroy(search);

  geox_search_options options;
  geox_search_options_init(&options);
  options.snap = 0.5;
  uint64_t counts[GEOX_MAX_KINDS];
  must(geox_search_create(roads, NULL, &search, &error));
  geox_search_set_free_ends(search, true);
  must(geox_search_count(search, &options, NULL, counts, &error));
  printf("%d cross, %d junction\n", (int)counts[GEOX_CROSS], (int)counts[GEOX_JUNCTION]);
  geox_search_destroy(search);
}

static bool print_node(const geox_network_node *node, void *user) {
  printf("node %u at %.2f %.2f, degree %u, component %u\n", node->number, shown(node->point.lon),
         shown(node->point.lat), node->degree, node->component);
  return !user;
}

static bool print_piece(const geox_network_piece *piece, void *user) {
  const geox_point last = piece->vertices[piece->count - 1].point;
  printf("piece of %d, nodes %u %u, from %.2f to %.2f, %.2f long, ends at %.2f %.2f\n", (int)piece->feature,
         piece->from_node, piece->to_node, piece->from, piece->to, piece->length, shown(last.lon), shown(last.lat));
  return !user;
}

static void use_a_network(const geox_lines *roads) {
  geox_search_options search;
  geox_search_options_init(&search);
  search.snap = 0.5;
  const geox_network_options options = {.search = &search, .free_ends = true, .visit = print_row};
  geox_network *network = NULL;
  must(geox_network_create(roads, NULL, &options, &network, &error));
  const geox_network_summary *all = geox_network_summarize(network);
  printf("%d nodes, %d pieces, %d component; %d joined, %d trimmed, %d lost; moved %.2f\n", (int)all->nodes,
         (int)all->pieces, (int)all->components, (int)all->ends_joined, (int)all->ends_trimmed, (int)all->lines_lost,
         all->greatest_move);
  must(geox_network_visit_nodes(network, print_node, NULL, &error));
  must(geox_network_visit_pieces(network, 0, print_piece, NULL, &error));
  geox_network_destroy(network);
}

static void use_a_tolerance(void) {
  geox_lines *lines = in_a_plane(0.5);
  add(lines, (geox_line){LINE(1, XY(1, 1), XY(5, 1), XY(5.25, 1), XY(9, 1))});
  printf("%d thinned, ", (int)geox_lines_thinned_count(lines));
  add(lines, (geox_line){LINE(2, XY(20, 1), XY(20.25, 1))});
  printf("%d short, point 2 at %.2f\n", (int)geox_lines_short_count(lines), geox_lines_given_point(lines, 0, 2).lon);
  printf("a quarter along the first edge at %.2f\n", geox_lines_point_at(lines, &(geox_position){.along = 0.25}).lon);
  geox_lines_destroy(lines);
}

static bool is_the_street(int64_t point, int64_t line, void *user) { return point && user && line == 1; }

static void use_points(const geox_lines *roads, const geox_lines *yard) {
  geox_points *points = NULL;
  must(geox_points_create(NULL, &points, &error));
  const geox_point places[] = {XY(3, 2), XY(18, 0), XY(7, -5), XY(99, 99)};
  for (int i = 0; i < 4; i++)
    must(geox_points_add(points, &(geox_site){.point = places[i], .z = NAN, .m = NAN, .feature = 21 + i}, &error));
  geox_points_truncate(points, 3);
  geox_site site;
  if (geox_points_get(points, 2, &site))
    printf("%d points, the last %d, may reach %d\n", (int)geox_points_count(points), (int)site.feature,
           geox_points_may_reach(points, 0, &(geox_region){.south = 0, .north = 9, .west = 4, .east = 9}, 2));

  geox_point_search *search = NULL;
  geox_sides *sides = NULL;
  must(geox_point_search_create(points, roads, &search, &error));
  must(geox_sides_create_for_points(points, roads, NULL, NULL, &sides, &error));
  must(geox_point_search_crossings(search, NULL, &(geox_point_options){.points_are_b = true}, print_row, NULL, &error));
  must(geox_point_search_nearest(search, NULL, &(geox_point_options){.may_pair = is_the_street}, print_row, sides,
                                 &error));
  geox_sides_destroy(sides);
  geox_point_search_destroy(search);
  must(geox_point_search_create(points, yard, &search, &error));
  must(geox_point_search_inside(search, NULL, print_section, "held", &error));
  geox_point_search_destroy(search);
  geox_points_destroy(points);
}

static bool print_face(const geox_face *face, void *user) {
  printf("%s: area %.7g, perimeter %.7g, %d ring, hole %d", geox_cover_name(face->cover), face->area, face->perimeter,
         (int)face->ring_count, face->rings[0].is_hole);
  for (int set = 0; set < 2; set++)
    for (size_t i = 0; i < face->feature_counts[set]; i++) printf(", in %d", (int)face->features[set][i]);
  return printf("\n") > 0 && !user;
}

static void use_faces(const geox_lines *yard) {
  geox_lines *shed = box(8, 7, 1, 13, 3);
  for (int cover = GEOX_COVER_A; cover <= GEOX_COVER_BOTH; cover++)
    must(geox_find_faces(yard, shed, &(geox_face_options){.covers = GEOX_COVER_BIT(cover)}, print_face, NULL, &error));
  must(geox_find_faces(yard, shed, &(geox_face_options){.merge = true}, print_face, NULL, &error));
  geox_lines_destroy(shed);

  geox_ellipsoid *earth = NULL;
  geox_lines *field = NULL;
  must(geox_ellipsoid_create(GEOX_WGS84_RADIUS, GEOX_WGS84_FLATTENING, 0, &earth, &error));
  must(geox_lines_create(earth, &field, &error));
  add(field, (geox_line){LINE(7, XY(10, 40), XY(12, 40), XY(11, 42), XY(10, 40)), .is_ring = true});
  must(geox_find_faces(field, NULL, &(geox_face_options){.densify = 100}, print_face, NULL, &error));
  geox_lines_destroy(field);
  geox_ellipsoid_destroy(earth);
}

static bool print_moments(const geox_row *row, void *tracks) {
  geox_moment arrival, departure, a, b;
  return geox_tracks_moments_at(tracks, &row->b, &arrival, &departure) &&
         geox_tracks_nearest_moments(tracks, NULL, row, &a, &b) &&
         printf("track %u at %.1f s; track %u from %.1f to %.1f s, %.2f past fix %u\n", a.track, a.time, b.track,
                arrival.time, departure.time, b.fraction, b.fix) > 0;
}

static bool print_stay(const geox_stay *stay, void *user) {
  printf("%d stays in %d from %.1f to %.1f s, no line %d\n", (int)stay->row.a.feature, (int)stay->feature,
         stay->from.time, stay->to.time, stay->row.a.line == GEOX_NO_LINE);
  return !user;
}

static bool print_encounter(const geox_encounter *met, void *user) {
  printf("from %.1f to %.1f s, closest at %.1f s with B at %.1f %.1f: ", met->time_in, met->time_out, met->a.time,
         met->point_b.lon, met->point_b.lat);
  return print_row(&met->row, user);
}

static void use_tracks(const geox_lines *yard) {
  geox_lines *courses = in_a_plane(0);
  geox_tracks *tracks = NULL;
  must(geox_tracks_create(courses, &tracks, &error));
  must(geox_tracks_add(tracks, &(geox_line){LINE(31, XY(0, 0), XY(100, 0))}, (double[]){0, 100}, &error));
  must(geox_tracks_add(tracks, &(geox_line){LINE(32, XY(50, -30), XY(50, 70))}, (double[]){0, 100}, &error));
  must(geox_tracks_add(tracks, &(geox_line){LINE(33, XY(3, 1), XY(3, 1))}, (double[]){60, 90}, &error));
  must(geox_tracks_add(tracks, &(geox_line){LINE(34, XY(70, 1))}, NULL, &error));
  geox_tracks_truncate(tracks, 3);
  printf("%d tracks, may reach %d\n", (int)geox_tracks_count(tracks),
         geox_tracks_may_reach(tracks, 0, &(geox_region){.south = 1, .north = 9, .west = 4, .east = 9}, 2));

  geox_search *search = NULL;
  must(geox_search_create(courses, NULL, &search, &error));
  for (int max_dt = 19; max_dt <= 21; max_dt += 2)
    must(geox_search_crossings_in_time(search, tracks, NULL, max_dt, NULL, print_moments, tracks, &error));
  geox_search_destroy(search);
  must(geox_search_create(courses, yard, &search, &error));
  must(geox_search_standing_inside(search, tracks, NULL, print_stay, NULL, &error));
  geox_search_destroy(search);

  geox_encounter_options options;
  geox_encounter_options_init(&options);
  options.distance = 20;
  options.min_seconds = 5;
  must(geox_find_encounters(tracks, NULL, &options, print_encounter, NULL, &error));
  geox_tracks_destroy(tracks);
  geox_lines_destroy(courses);
}

static bool count_features(const geox_table *table, void *count) { return *(size_t *)count += table->count, true; }

static void use_a_job(void) {
  const double coordinates[] = {0, 0, 4, 0, 4, 4, 0, 0, 1, -1, 1, 5};
  const geox_table table = {.name = "paths", .count = 2, .coordinates = coordinates, .starts = (int64_t[]){0, 4, 6}};
  size_t received = 0;
  geox_job job;
  geox_job_init(&job);
  job.input.path = "paths";
  job.tables[0] = &table;
  job.receive = count_features;
  job.user = &received;
  must(geox_job_set(&job, "edges", "straight", &error));
  must(geox_job_set(&job, "faces", GEOX_TO_CALLER, &error));
  geox_job_result result;
  must(geox_job_run(&job, &result, &error));
  geox_job_release(&job);
  uint64_t count = 0;
  if (geox_job_result_count(&result, "faces", &count)) printf("%d faces, %d received\n", (int)count, (int)received);
  printf("counted new rows %d\n", geox_job_result_count(&result, "new", &count));
  size_t options = 0;
  while (geox_option_at(options)) options++;
  printf("headings: last %d, beyond %d\n", !!geox_option_group_at(options - 1), !!geox_option_group_at(options));
}

int main(void) {
  geox_lines *roads = in_a_plane(0), *yard = box(9, 2, 0, 8, 4);
  add(roads, (geox_line){LINE(1, XY(0, 0), XY(20, 0))});
  add(roads, (geox_line){LINE(2, XY(4, -3), XY(4, 6))});
  add(roads, (geox_line){LINE(3, XY(12, 8), XY(12, 0.25))});
  use_a_search(roads, yard);
  use_a_network(roads);
  use_a_tolerance();
  use_points(roads, yard);
  use_faces(yard);
  use_tracks(yard);
  use_a_job();
  geox_lines_destroy(roads);
  geox_lines_destroy(yard);
}
