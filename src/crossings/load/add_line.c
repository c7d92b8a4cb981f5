/* Checking a line, and copying it into a set without its repeated vertices. */
#include "base/error.h"
#include "crossings/edge/edge.h"
#include "crossings/load/add_straight.h"

/* Vertices further apart than this in latitude, or away from the poles in longitude, are no repeats. It is in
 * tolerances over the radius, and a parallel at CLEAR_LATITUDE has more than 1/100 of the radius. */
static const double CLEAR_STEP = 128, CLEAR_LATITUDE = 89;
/* An edge that spans less longitude has a unique geodesic, unless it joins the poles. Degrees. */
static const double CLEAR_SPAN = 140;

/* True for the usual edge, whose ends are valid, distinct and far from opposite. NaN gives false. */
static inline bool is_plain(geox_point from, geox_point to, double clear_degrees) {
  double span = fabs(to.lon - from.lon);
  return (fabs(to.lat) <= CLEAR_LATITUDE) & (fabs(to.lon) <= 360) & (span < CLEAR_SPAN) &
         (span + fabs(to.lat - from.lat) > 2 * clear_degrees);
}

static double clear_degrees_of(const gx_space *space) { return CLEAR_STEP * space->tolerance / space->a / GX_DEGREE; }

static bool coincide(const gx_space *space, geox_point a, geox_point b) {
  if (a.lat == b.lat && a.lon == b.lon) return true;
  return fabs(a.lat - b.lat) <= clear_degrees_of(space) &&
         gx_chord(gx_to_xyz(space, a), gx_to_xyz(space, b)) <= space->tolerance;
}

static geox_status check_vertex(geox_point *point, size_t index, geox_error *error) {
  if (!isfinite(point->lat) || !isfinite(point->lon))
    return GX_FAIL(error, GEOX_ERROR_DATA, "vertex %zu: a coordinate is not a finite number", index);
  if (fabs(point->lat) > 90)
    return GX_FAIL(error, GEOX_ERROR_DATA,
                   "vertex %zu: latitude %.12g is out of range (are the axes swapped, or is the CRS wrong?)", index,
                   point->lat);
  if (fabs(point->lon) > 360) point->lon = remainder(point->lon, 360);
  return GEOX_OK;
}

/* There is room for the points already. */
static geox_status copy_points(geox_lines *lines, const gx_space *space, const geox_line *line, geox_error *error) {
  const double clear_degrees = clear_degrees_of(space);
  geox_point last = line->points[0];
  GX_TRY(check_vertex(&last, 0, error));
  geox_point *next = lines->points.at + lines->points.count;
  *next++ = last;
  uint32_t dropped = 0;
  for (size_t i = 1; i < line->count; i++) {
    geox_point point = line->points[i];
    if (!is_plain(last, point, clear_degrees)) {
      lines->points.count = (size_t)(next - lines->points.at);
      GX_TRY(check_vertex(&point, i, error));
      if (coincide(space, last, point)) {
        if (!gx_note_repeat(lines, ++dropped)) return GX_NO_MEMORY(error);
        continue;
      }
      if (!gx_edge_is_unique(lines, last, point))
        return GX_FAIL(error, GEOX_ERROR_DATA,
                       "vertex %zu: no unique shortest %s joins it to the one before, on the far side of the "
                       "globe (add a vertex between them)",
                       i, lines->chart == GX_NO_CHART ? "geodesic" : "rhumb line");
    }
    *next++ = last = point;
  }
  lines->points.count = (size_t)(next - lines->points.at);
  return GEOX_OK;
}

static void close_if_ring(geox_lines *lines, const gx_space *space, gx_polyline *line) {
  geox_point *points = lines->points.at + line->first;
  line->closed = line->edges > 1 && coincide(space, points[0], points[line->edges]);
  if (!line->closed) return;
  /* Moving the last vertex onto the first must not leave an edge of no length. Vertex 1 is clear of vertex 0. */
  while (coincide(space, points[0], points[line->edges - 1])) line->edges--;
  points[line->edges] = points[0];
  gx_keep_points(lines, (size_t)line->first + line->edges + 1);
}

static bool copy_values(geox_lines *lines, const double *values, size_t count, size_t *start) {
  if (!values) return true;
  *start = lines->values.count;
  return GX_APPEND(lines->values, values, count);
}

static bool copy_seams(geox_lines *lines, const bool *seams, gx_polyline *line) {
  for (uint32_t edge = line->first; edge <= gx_last_edge(line); edge++) {
    if (!seams[gx_given_index(lines, line, edge)]) continue;
    if (!GX_PUSH(lines->seams, edge)) return false;
    line->has_seams = true;
  }
  return true;
}

static bool has_length(const geox_line *line) {
  for (size_t i = 1; i < line->count; i++)
    if (line->points[i].lat != line->points[0].lat || line->points[i].lon != line->points[0].lon) return true;
  return false;
}

/* Keeps a line as it was given, if the caller's tolerance may have changed it. False if out of memory. */
static bool keep_verbatim(geox_lines *lines, const geox_line *line, const gx_polyline *added) {
  const bool is_whole = added->edges + 1 == added->given && !added->closed;
  return lines->options.tolerance <= GX_LEAST_TOLERANCE || is_whole || !has_length(line) ||
         gx_verbatim_add(&lines->verbatim, line, (uint32_t)lines->lines.count, added->edges > 0);
}

geox_status geox_lines_add(geox_lines *lines, const geox_line *line, geox_error *error) {
  if (!lines || !line || (line->count && !line->points)) return GX_NULL_ARGUMENT(error);
  if (line->count == 0) return GEOX_OK;
  if (line->count > GEOX_MAX_VERTICES - lines->points.count)
    return GX_FAIL(error, GEOX_ERROR_LIMIT, "more than %u vertices; divide the work into shards", GEOX_MAX_VERTICES);
  if (!GX_RESERVE(lines->points, line->count) || !GX_RESERVE(lines->lines, 1)) return GX_NO_MEMORY(error);

  const gx_space space = gx_space_of_lines(lines, 0, 0);
  const gx_polyline *previous = lines->lines.count ? &lines->lines.at[lines->lines.count - 1] : NULL;
  gx_polyline added = {.feature = line->feature,
                       .z = GX_NO_VALUES,
                       .m = GX_NO_VALUES,
                       .first = (uint32_t)lines->points.count,
                       .first_block = previous ? previous->first_block + gx_block_count(previous) : 0,
                       .given = (uint32_t)line->count,
                       .part = line->part};
  geox_status status = gx_is_straight(lines) ? gx_copy_straight(lines, &space, line, &added.closed, error)
                                             : copy_points(lines, &space, line, error);
  if (status == GEOX_OK &&
      !(copy_values(lines, line->z, line->count, &added.z) && copy_values(lines, line->m, line->count, &added.m)))
    status = GX_NO_MEMORY(error);
  if (status != GEOX_OK || lines->points.count - added.first < 2) {
    gx_drop_from(lines, &added);
    return status != GEOX_OK || keep_verbatim(lines, line, &added) ? status : GX_NO_MEMORY(error);
  }
  added.edges = (uint32_t)lines->points.count - added.first - 1;
  if (!gx_is_straight(lines)) close_if_ring(lines, &space, &added);
  added.is_ring = line->is_ring && added.closed;
  if ((line->seams && added.closed && !copy_seams(lines, line->seams, &added)) || !keep_verbatim(lines, line, &added)) {
    gx_drop_from(lines, &added);
    return GX_NO_MEMORY(error);
  }
  lines->lines.at[lines->lines.count++] = added;
  return GEOX_OK;
}
