#include "crossings/load/add_straight.h"

#include "base/error.h"

static const double MAX_LONGITUDE = 720;
/* So that products of four differences stay finite. */
static const double MAX_COORDINATE = 1e50;
/* In tolerances. Points further apart than this on the map are no repeats, unless near a pole; there the next edge
 * starts from the later one. A parallel at CLEAR_LATITUDE has more than 1/100 of the radius. */
static const double CLEAR_STEP = 128, CLEAR_LATITUDE = 89;

typedef struct {
  geox_lines *lines;
  const gx_space *space;
  double least_scale; /* of the map round the point last checked; 0 where it is not regular */
  geox_error *error;
  size_t index;
} line_copy;

static geox_status explain(const line_copy *work, geox_status status, const char *fault) {
  if (status == GEOX_ERROR_MEMORY) return GX_NO_MEMORY(work->error);
  return status == GEOX_OK ? GEOX_OK : GX_FAIL(work->error, status, "vertex %zu: %s", work->index, fault);
}

static const char OUTSIDE[] = "it is outside its CRS and cannot be transformed (is the CRS wrong?)";
static const char LEAVES[] =
    "the straight edge to it leaves its projection's domain (is the CRS wrong, or are the edges not straight?)";

static geox_status check_vertex(line_copy *work, geox_point point) {
  geox_lines *lines = work->lines;
  if (!isfinite(point.lat) || !isfinite(point.lon))
    return explain(work, GEOX_ERROR_DATA, "a coordinate is not a finite number");
  const bool is_degrees = lines->chart == GX_DEGREES;
  if (fabs(point.lat) > (is_degrees ? 90 : MAX_COORDINATE) ||
      fabs(point.lon) > (is_degrees ? MAX_LONGITUDE : MAX_COORDINATE))
    return explain(work, GEOX_ERROR_DATA, "a coordinate is out of range (are the axes swapped, or is the CRS wrong?)");
  if (lines->chart == GX_PROJECTED) {
    gx_vec position;
    const gx_tile *tile = NULL;
    GX_TRY(explain(work, gx_need_tile(lines, work->space, point, &tile), OUTSIDE));
    work->least_scale = tile->is_regular ? tile->least_scale : 0;
    if (!tile->is_regular) GX_TRY(explain(work, gx_locate(lines, work->space, point, &position), OUTSIDE));
  }
  lines->low = (geox_point){gx_min(lines->low.lat, point.lat), gx_min(lines->low.lon, point.lon)};
  lines->high = (geox_point){gx_max(lines->high.lat, point.lat), gx_max(lines->high.lon, point.lon)};
  return GEOX_OK;
}

static double step_between(geox_point a, geox_point b) { return gx_max(fabs(a.lat - b.lat), fabs(a.lon - b.lon)); }

static bool is_far_on_map(const line_copy *work, geox_point a, geox_point b) {
  return step_between(a, b) * work->lines->options.unit > CLEAR_STEP * work->space->tolerance;
}

/* False too if either is off the map, which is found out in its turn. */
static bool coincide(const line_copy *work, geox_point a, geox_point b) {
  if (a.lat == b.lat && a.lon == b.lon) return true;
  if (!isfinite(a.lat + a.lon + b.lat + b.lon)) return false;
  if (work->lines->chart != GX_PROJECTED)
    return fabs(a.lat - b.lat) * work->lines->options.unit <= CLEAR_STEP * work->space->tolerance &&
           gx_chord(gx_position_of(work->space, a), gx_position_of(work->space, b)) <= work->space->tolerance;
  gx_vec one, other;
  return gx_locate(work->lines, work->space, a, &one) == GEOX_OK &&
         gx_locate(work->lines, work->space, b, &other) == GEOX_OK && gx_chord(one, other) <= work->space->tolerance;
}

/* A whole parallel ends where it starts, so the middle must coincide too. */
static bool is_repeat(const line_copy *work, geox_point from, geox_point to) {
  const gx_chart chart = work->lines->chart;
  if (chart == GX_PROJECTED ? step_between(from, to) * work->least_scale > 2 * work->space->tolerance
                            : is_far_on_map(work, from, to) && (chart == GX_PLANE || fabs(to.lat) <= CLEAR_LATITUDE))
    return false;
  return coincide(work, from, to) &&
         coincide(work, from, (geox_point){(from.lat + to.lat) / 2, (from.lon + to.lon) / 2});
}

static bool note_jump(geox_lines *lines, geox_point to) {
  const uint32_t vertex = (uint32_t)lines->points.count - 1;
  lines->jumps.count = GX_FIRST_FROM(lines->jumps, vertex);
  return GX_PUSH(lines->jumps, (gx_jump){vertex, to});
}

/* The first of the last points, all of which are where the ring starts. They are moved there, so that the vertex is
 * the same to both its edges. */
static size_t start_of_closing(const line_copy *work, const geox_line *line) {
  size_t index = line->count;
  while (index > 1 && !is_far_on_map(work, line->points[0], line->points[index - 1]) &&
         coincide(work, line->points[0], line->points[index - 1]))
    index--;
  return index;
}

static geox_status add_edge(const line_copy *work, geox_point from, geox_point to) {
  geox_lines *lines = work->lines;
  if (lines->chart == GX_DEGREES && fabs(to.lon - from.lon) > 360)
    return explain(work, GEOX_ERROR_DATA,
                   "the straight edge to it goes more than once round the globe (add a vertex between them)");
  if (lines->chart == GX_PROJECTED)
    GX_TRY(explain(work, gx_fit_edge(lines, work->space, (uint32_t)lines->points.count - 1, from, to), LEAVES));
  lines->points.at[lines->points.count++] = to;
  return GEOX_OK;
}

/* Copies the usual vertices in degrees, which are valid and clear of the one before, up to `end` or the first that
 * needs a closer look. NaN stops it. */
static void copy_plain_degrees(line_copy *work, const geox_point *points, size_t end, geox_point *from) {
  geox_lines *lines = work->lines;
  const double unit = lines->options.unit, clear = CLEAR_STEP * work->space->tolerance;
  geox_point last = *from, low = lines->low, high = lines->high, *next = lines->points.at + lines->points.count;
  size_t index = work->index;
  for (; index < end; index++) {
    const geox_point to = points[index];
    if (!((fabs(to.lat) <= CLEAR_LATITUDE) & (fabs(to.lon) <= MAX_LONGITUDE) & (fabs(to.lon - last.lon) <= 360) &
          (step_between(last, to) * unit > clear)))
      break;
    low = (geox_point){gx_min(low.lat, to.lat), gx_min(low.lon, to.lon)};
    high = (geox_point){gx_max(high.lat, to.lat), gx_max(high.lon, to.lon)};
    *next++ = last = to;
  }
  lines->points.count += index - work->index;
  lines->low = low;
  lines->high = high;
  work->index = index;
  *from = last;
}

geox_status gx_copy_straight(geox_lines *lines, const gx_space *space, const geox_line *line, bool *is_closed,
                             geox_error *error) {
  line_copy work = {.lines = lines, .space = space, .error = error};
  geox_point from = line->points[0];
  GX_TRY(check_vertex(&work, from));
  lines->points.at[lines->points.count++] = from;
  const size_t closing = start_of_closing(&work, line);
  uint32_t dropped = 0;
  for (work.index = 1; work.index < line->count; work.index++) {
    if (lines->chart == GX_DEGREES) copy_plain_degrees(&work, line->points, closing - 1, &from);
    const geox_point to = line->points[work.index < closing ? work.index : 0];
    GX_TRY(check_vertex(&work, to));
    if (!is_repeat(&work, from, to)) {
      GX_TRY(add_edge(&work, from, to));
      from = to;
      continue;
    }
    const bool jumps = is_far_on_map(&work, from, to);
    if (!gx_note_repeat(lines, ++dropped) || (jumps && !note_jump(lines, to))) return GX_NO_MEMORY(error);
    if (jumps) from = to;
  }
  /* Far apart on a regular part of the map is far apart on the ground. */
  const bool may_wrap = lines->chart == GX_DEGREES || lines->projection_fit.has_irregular ||
                        (lines->chart == GX_PROJECTED && gx_may_go_round(lines, lines->low, lines->high));
  *is_closed = closing < line->count || (may_wrap && coincide(&work, line->points[0], from));
  return GEOX_OK;
}
