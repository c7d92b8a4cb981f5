#include "crossings/store/lines.h"

#include "base/error.h"

geox_status geox_lines_create(const geox_ellipsoid *ellipsoid, geox_lines **lines, geox_error *error) {
  if (!ellipsoid || !lines) return GX_NULL_ARGUMENT(error);
  *lines = NULL;
  if (ellipsoid->a < 1)
    return GX_FAIL(error, GEOX_ERROR_ARGUMENT, "the ellipsoid's radius is %g, but must be 1 m or more", ellipsoid->a);
  *lines = calloc(1, sizeof **lines);
  if (!*lines) return GX_NO_MEMORY(error);
  (*lines)->ellipsoid = *ellipsoid;
  return GEOX_OK;
}

void geox_lines_destroy(geox_lines *lines) {
  if (!lines) return;
  free(lines->points.at);
  free(lines->lines.at);
  free(lines->repeats.at);
  free(lines->values.at);
  free(lines);
}

size_t geox_lines_count(const geox_lines *lines) { return lines ? lines->lines.count : 0; }

size_t geox_lines_edge_count(const geox_lines *lines) { return lines ? lines->points.count - lines->lines.count : 0; }

int64_t geox_lines_feature(const geox_lines *lines, size_t line) {
  return line < geox_lines_count(lines) ? lines->lines.at[line].feature : -1;
}

const geox_point *geox_lines_points(const geox_lines *lines, size_t line, size_t *count) {
  bool exists = line < geox_lines_count(lines);
  if (count) *count = exists ? (size_t)lines->lines.at[line].edges + 1 : 0;
  return exists ? lines->points.at + lines->lines.at[line].first : NULL;
}

void gx_keep_points(geox_lines *lines, size_t count) {
  lines->points.count = count;
  while (lines->repeats.count && lines->repeats.at[lines->repeats.count - 1].vertex >= count) lines->repeats.count--;
}

void gx_drop_from(geox_lines *lines, const gx_polyline *line) {
  gx_keep_points(lines, line->first);
  if (line->m != GX_NO_VALUES) lines->values.count = line->m;
  if (line->z != GX_NO_VALUES) lines->values.count = line->z;
}

void geox_lines_truncate(geox_lines *lines, size_t count) {
  while (geox_lines_count(lines) > count) gx_drop_from(lines, &lines->lines.at[--lines->lines.count]);
}

uint32_t gx_given_index(const geox_lines *lines, const gx_polyline *line, uint32_t edge) {
  size_t low = 0, high = line->given == line->edges + 1 ? 0 : lines->repeats.count;
  while (low < high) {
    size_t middle = low + (high - low) / 2;
    if (lines->repeats.at[middle].vertex <= edge)
      low = middle + 1;
    else
      high = middle;
  }
  bool has_repeats = low > 0 && lines->repeats.at[low - 1].vertex >= line->first;
  return edge - line->first + (has_repeats ? lines->repeats.at[low - 1].dropped : 0);
}
