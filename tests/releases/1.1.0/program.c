/* A user's program that calls every function that release 1.1.0 added. It must never change. */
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

static geox_lines *make(const geox_ellipsoid *earth, geox_lines_options options, const geox_point *points, size_t count,
                        bool is_ring) {
  geox_lines *lines = NULL;
  must(geox_lines_create_with(earth, &options, &lines, &error));
  must(geox_lines_add(lines, &(geox_line){.points = points, .count = count, .feature = 5, .is_ring = is_ring}, &error));
  return lines;
}

static bool from_tenths(geox_point *points, size_t count, void *user) {
  for (size_t i = 0; i < count; i++) points[i] = (geox_point){points[i].lat / 10, points[i].lon / 10};
  return !user;
}

static bool print_row(const geox_row *row, void *lines) {
  const geox_point drawn = geox_lines_as_drawn(lines, &row->a);
  return printf("%s %.5f %.5f, drawn at %.4f %.4f, %.4f of its edge; gap %.3f\n", geox_kind_name(row->kind),
                row->point.lat, row->point.lon, drawn.lat, drawn.lon, geox_lines_part_before(lines, &row->a),
                row->gap) > 0;
}

static bool print_section(const geox_section *section, void *label) {
  return printf("%s %d/%d from %.3f to %.3f, %.3f long, %u laps\n", (const char *)label, (int)section->feature,
                section->part, section->from.a.distance, section->to.a.distance, section->length, section->laps) > 0;
}

static void use_edges(const geox_ellipsoid *earth) {
  const geox_lines_options on_map = {.edges = GEOX_EDGES_STRAIGHT, .to_degrees = from_tenths, .unit = 1e4};
  geox_lines *border = make(earth, on_map, (geox_point[]){{490, 10}, {490, 110}}, 2, false);
  geox_lines *course =
      make(earth, (geox_lines_options){.edges = GEOX_EDGES_RHUMB}, (geox_point[]){{45, 2}, {52, 9}}, 2, false);
  must(geox_find_crossings(border, course, NULL, print_row, border, &error));
  geox_point traced[3];
  if (geox_lines_trace(border, 0, 0, traced, 3)) printf("middle %.5f %.5f\n", traced[1].lat, traced[1].lon);
  geox_lines_destroy(border);
  geox_lines_destroy(course);
}

static void use_a_plane(void) {
  const geox_lines_options straight = {.edges = GEOX_EDGES_STRAIGHT, .tolerance = 1e-4};
  geox_lines *path = make(NULL, straight, (geox_point[]){{5, 8}, {5, 20}, {15, 20}, {15, 23}}, 4, false);
  geox_lines *yard = make(NULL, straight, (geox_point[]){{1, 10}, {1, 20}, {10, 20}, {10, 10}, {1, 10}}, 5, true);
  geox_lines *wall = make(NULL, straight, (geox_point[]){{14, 24}, {17, 27}}, 2, false);
  must(geox_find_overlaps(path, yard, NULL, print_section, "shared", &error));
  must(geox_find_inside(path, yard, NULL, print_section, "inside", &error));
  geox_search_options options;
  geox_search_options_init(&options);
  options.kinds = GEOX_KIND_BIT(GEOX_DANGLE) | GEOX_KIND_BIT(GEOX_NEAR);
  options.near = 2;
  must(geox_find_crossings(path, wall, &options, print_row, path, &error));
  geox_lines_destroy(path);
  geox_lines_destroy(yard);
  geox_lines_destroy(wall);
}

static bool print_table(const geox_table *table, void *user) {
  for (size_t i = 0; i < table->column_count && table->count; i++)
    if (table->columns[i].type == GEOX_COLUMN_REAL && strcmp(table->columns[i].name, "b_width") == 0)
      printf("%zu at %.3f %.3f, width %.1f\n", table->count, table->coordinates[0], table->coordinates[1],
             *(const double *)table->columns[i].values);
  return !user;
}

static void use_arrays(void) {
  const double coordinates[] = {1, 1, 5, 5, 1, 3, 3, 1}, widths[] = {2.5, 7.5};
  const geox_column column = {.name = "width", .values = widths, .bytes = sizeof widths, .type = GEOX_COLUMN_REAL};
  const geox_table table = {"paths", "EPSG:4326", 2, coordinates, (int64_t[]){0, 2, 4}, .columns = &column,
                            .column_count = 1};
  geox_job job;
  geox_job_init(&job);
  job.input.path = "paths";
  job.tables[0] = &table;
  job.output.path = GEOX_TO_CALLER;
  job.receive = print_table;
  must(geox_job_set(&job, "edges", "straight", &error));
  must(geox_job_run(&job, NULL, &error));
  printf("status %d\n", (int)geox_job_set(&job, "no-such-option", "1", &error));
  geox_job_release(&job);
  for (size_t i = 0; geox_option_at(i); i++)
    if (strcmp(geox_option_at(i)->name, "edges") == 0) printf("edges has type %d\n", (int)geox_option_at(i)->type);
}

static void merge_shards(void) {
  const char *const paths[] = {"1.gpkg", "2.gpkg", NULL};
  geox_job job;
  for (int i = 0; paths[i]; i++) {
    geox_job_init(&job);
    job.input.path = "testdata/roads.geojson";
    job.output.path = paths[i];
    job.shard = i + 1;
    job.shard_count = 2;
    job.flags = GEOX_JOB_OVERWRITE;
    must(geox_job_run(&job, NULL, &error));
  }
  geox_job_init(&job);
  job.output.path = "both.gpkg";
  remove(job.output.path);
  printf("merged with status %d\n", (int)geox_job_merge(&job, paths, &error));
}

int main(void) {
  geox_ellipsoid *earth = NULL;
  must(geox_ellipsoid_create(GEOX_WGS84_RADIUS, GEOX_WGS84_FLATTENING, 0, &earth, &error));
  use_edges(earth);
  geox_ellipsoid_destroy(earth);
  use_a_plane();
  use_arrays();
  merge_shards();
}
