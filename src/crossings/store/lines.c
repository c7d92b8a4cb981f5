#include "crossings/store/lines.h"

#include "base/error.h"

static geox_status check_options(const geox_ellipsoid *ellipsoid, const geox_lines_options *options,
                                 geox_error *error) {
  if ((unsigned)options->edges > GEOX_EDGES_RHUMB)
    return GX_FAIL(error, GEOX_ERROR_ARGUMENT, "unknown edges %d", (int)options->edges);
  if (ellipsoid && ellipsoid->a < 1)
    return GX_FAIL(error, GEOX_ERROR_ARGUMENT, "the ellipsoid's radius is %g, but must be 1 m or more", ellipsoid->a);
  if (options->edges != GEOX_EDGES_STRAIGHT ? !ellipsoid || options->to_degrees : !ellipsoid && options->to_degrees)
    return GX_FAIL(error, GEOX_ERROR_ARGUMENT, "only straight edges may have a map or no ellipsoid, and not both");
  const double most = ellipsoid ? gx_min(GEOX_MAX_TOLERANCE, ellipsoid->a / 100) : GEOX_MAX_TOLERANCE;
  if (!(options->tolerance >= 0 && options->tolerance <= most))
    return GX_FAIL(error, GEOX_ERROR_ARGUMENT, "the tolerance must be at most %g", most);
  if (!(options->unit >= 0 && options->unit < INFINITY))
    return GX_FAIL(error, GEOX_ERROR_ARGUMENT, "a map's unit must be a length");
  return GEOX_OK;
}

static gx_chart chart_for(const geox_ellipsoid *ellipsoid, const geox_lines_options *options) {
  if (options->edges != GEOX_EDGES_STRAIGHT) return options->edges == GEOX_EDGES_RHUMB ? GX_MERCATOR : GX_NO_CHART;
  return !ellipsoid ? GX_PLANE : options->to_degrees ? GX_PROJECTED : GX_DEGREES;
}

geox_status geox_lines_create_with(const geox_ellipsoid *ellipsoid, const geox_lines_options *options,
                                   geox_lines **lines, geox_error *error) {
  if (!options || !lines) return GX_NULL_ARGUMENT(error);
  *lines = NULL;
  GX_TRY(check_options(ellipsoid, options, error));
  geox_lines *made = *lines = malloc(sizeof *made);
  if (!made) return GX_NO_MEMORY(error);
  *made = (geox_lines){.chart = chart_for(ellipsoid, options),
                       .options = *options,
                       .low = {INFINITY, INFINITY},
                       .high = {-INFINITY, -INFINITY},
                       .projection_fit.least_scale = INFINITY};
  if (ellipsoid) made->ellipsoid = *ellipsoid;
  if (made->chart != GX_PROJECTED || options->unit == 0)
    made->options.unit = made->chart == GX_DEGREES ? made->ellipsoid.a * GX_DEGREE : 1;
  return GEOX_OK;
}

geox_status geox_lines_create(const geox_ellipsoid *ellipsoid, geox_lines **lines, geox_error *error) {
  return ellipsoid && lines ? geox_lines_create_with(ellipsoid, &(geox_lines_options){0}, lines, error)
                            : GX_NULL_ARGUMENT(error);
}

gx_space gx_space_of_lines(const geox_lines *lines, double tolerance, double snap) {
  tolerance = gx_max(tolerance, lines->options.tolerance);
  if (lines->chart != GX_PLANE) return gx_space_with(&lines->ellipsoid, tolerance, snap);
  const double extent = gx_max(gx_max(-lines->low.lat, lines->high.lat), gx_max(-lines->low.lon, lines->high.lon));
  tolerance = gx_max(gx_max(tolerance, GX_LEAST_TOLERANCE), GX_RELATIVE_TOLERANCE * extent);
  const double reach = gx_max(snap, tolerance) + tolerance;
  return (gx_space){.tolerance = tolerance, .snap = snap, .snap_reach = reach, .reach = reach, .is_plane = true};
}

void geox_lines_destroy(geox_lines *lines) {
  if (!lines) return;
  free(lines->points.at);
  free(lines->lines.at);
  free(lines->repeats.at);
  free(lines->values.at);
  free(lines->seams.at);
  free(lines->jumps.at);
  gx_verbatim_free(&lines->verbatim);
  free(lines->projection_fit.tiles.at);
  free(lines->projection_fit.slots);
  free(lines->projection_fit.fits.at);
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
  lines->seams.count = GX_FIRST_FROM(lines->seams, (uint32_t)count);
  lines->jumps.count = GX_FIRST_FROM(lines->jumps, (uint32_t)count);
  lines->projection_fit.fits.count = GX_FIRST_FROM(lines->projection_fit.fits, (uint32_t)count);
  while (lines->repeats.count && lines->repeats.at[lines->repeats.count - 1].vertex >= count) lines->repeats.count--;
}

void gx_drop_from(geox_lines *lines, const gx_polyline *line) {
  gx_keep_points(lines, line->first);
  if (line->m != GX_NO_VALUES) lines->values.count = line->m;
  if (line->z != GX_NO_VALUES) lines->values.count = line->z;
}

void geox_lines_truncate(geox_lines *lines, size_t count) {
  if (geox_lines_count(lines) > count)
    gx_verbatim_drop(&lines->verbatim, (uint32_t)count, lines->lines.at[count].feature);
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

size_t gx_first_from(const void *items, size_t count, size_t size, uint32_t key) {
  size_t low = 0;
  while (low < count) {
    const size_t middle = low + (count - low) / 2;
    if (*(const uint32_t *)((const char *)items + middle * size) < key)
      low = middle + 1;
    else
      count = middle;
  }
  return low;
}

uint32_t gx_edge_of_given(const geox_lines *lines, const gx_polyline *line, uint32_t given) {
  if (line->given == line->edges + 1) return line->first + (given < line->edges ? given : line->edges - 1);
  /* Finds the line's first stop that is left after the given point. */
  const gx_repeats *stops = lines->repeats.at;
  const size_t first = GX_FIRST_FROM(lines->repeats, line->first),
               end = GX_FIRST_FROM(lines->repeats, gx_last_edge(line) + 1);
  size_t low = first;
  for (size_t high = end; low < high;) {
    const size_t middle = low + (high - low) / 2;
    if (stops[middle].vertex - line->first + stops[middle].dropped <= given)
      low = middle + 1;
    else
      high = middle;
  }
  const uint32_t moved = given - (low > first ? stops[low - 1].dropped : 0);
  const uint32_t edges_before = low < end ? stops[low].vertex - line->first : line->edges;
  return line->first + (moved < edges_before ? moved : edges_before - (edges_before > 0));
}

geox_point geox_lines_as_drawn(const geox_lines *lines, const geox_position *position) {
  if (!position || position->line >= geox_lines_count(lines) || !gx_is_straight(lines)) return (geox_point){NAN, NAN};
  const uint32_t edge = gx_edge_of_given(lines, &lines->lines.at[position->line], position->edge);
  const geox_point from = gx_drawn_start(lines, edge), to = lines->points.at[edge + 1];
  if (position->vertex) return position->vertex == 2 ? to : from;
  return (geox_point){from.lat + (to.lat - from.lat) * position->along,
                      from.lon + (to.lon - from.lon) * position->along};
}

bool gx_note_repeat(geox_lines *lines, uint32_t dropped) {
  const gx_repeats note = {(uint32_t)lines->points.count - 1, dropped};
  if (lines->repeats.count && lines->repeats.at[lines->repeats.count - 1].vertex == note.vertex) lines->repeats.count--;
  return GX_PUSH(lines->repeats, note);
}
