/* Small inputs are checked whole. Of large ones, the vertices in a window round a long edge are. */
#include "ogr/read/drawn_straight.h"

#include <inttypes.h>

/* A sample has one vertex in this many, and so costs about 1% of reading them. */
enum { LEAST_SAMPLE = 1 << 13, SAMPLE_SHARE = 256, SCOUTS = 1024, TESTS_PER_VERTEX = 128 };
/* Metres. A shorter edge is within a micrometre of its geodesic, wherever its map is of use. */
static const double SHORT_EDGE = 4;
/* Metres. An end this near a line as drawn was snapped there, in a grid of millimetres or finer. */
static const double SNAPPED = 0.00075;

typedef struct {
  geox_point drawn; /* in the CRS of the edges that it is tested against */
  const geox_point *stored;
  uint32_t line;
  bool is_first, is_last, is_end;
} vertex;

typedef GX_ARRAY(vertex) sample;

typedef struct {
  gx_context *context;
  gx_inputs *inputs;
  gx_input *owner, *visitor; /* of the edges, and of the vertices */
  geox_point centre;
  double radius; /* of the window; degrees */
  double tolerance, unit;
  int64_t tests_left;
} check;

static double degrees_apart(geox_point a, geox_point b) { return gx_max(fabs(a.lat - b.lat), fabs(a.lon - b.lon)); }
static int by_size(const void *left, const void *right) {
  return GX_ORDER(*(const double *)left, *(const double *)right);
}
static int by_x(const void *left, const void *right) {
  return GX_ORDER(((const vertex *)left)->drawn.lon, ((const vertex *)right)->drawn.lon);
}

static size_t sample_size(const gx_input *input) {
  return LEAST_SAMPLE + geox_lines_edge_count(input->lines) / SAMPLE_SHARE;
}

static void choose_window(check *work) {
  const geox_lines *lines = work->owner->lines;
  const size_t count = geox_lines_count(lines), vertices = count + geox_lines_edge_count(lines);
  work->radius = INFINITY;
  if (vertices <= sample_size(work->owner)) return;
  const geox_point *scouts[SCOUTS];
  double apart[SCOUTS], longest = -1;
  for (size_t i = 0; i < SCOUTS; i++) {
    scouts[i] = geox_lines_points(lines, count * i / SCOUTS, NULL);
    const double step = degrees_apart(scouts[i][0], scouts[i][1]);
    if (step <= longest || step >= 180) continue;
    longest = step;
    work->centre = scouts[i][0];
  }
  for (size_t i = 0; i < SCOUTS; i++) apart[i] = degrees_apart(scouts[i][0], work->centre);
  qsort(apart, SCOUTS, sizeof *apart, by_size);
  work->radius = apart[SCOUTS * sample_size(work->owner) / vertices];
}

/* The lines that start in the window, and a long one's vertices only up to half the sample. */
static bool take_sample(const check *work, const gx_input *input, sample *taken) {
  const size_t most = 2 * sample_size(input);
  for (size_t line = 0, count = 0; line < geox_lines_count(input->lines) && taken->count < most; line++) {
    const geox_point *points = geox_lines_points(input->lines, line, &count);
    if (!(degrees_apart(points[0], work->centre) <= work->radius)) continue;
    const bool is_open = degrees_apart(points[0], points[count - 1]) > 0;
    for (size_t i = 0; i < count && i < most / 2; i++) {
      vertex found = {points[i], points + i,     (uint32_t)line,
                      i == 0,    i + 1 == count, is_open && (i == 0 || i + 1 == count)};
      if (gx_point_from_degrees(&work->owner->transform, &found.drawn) && !GX_PUSH(*taken, found)) return false;
    }
  }
  return true;
}

/* Metres, roughly; infinite unless it is abreast of the edge and clear of its ends. */
static double off_as_drawn(const check *work, const vertex ends[2], geox_point point) {
  const double x = ends[1].drawn.lon - ends[0].drawn.lon, y = ends[1].drawn.lat - ends[0].drawn.lat,
               length = sqrt(x * x + y * y);
  const double dx = point.lon - ends[0].drawn.lon, dy = point.lat - ends[0].drawn.lat,
               along = (dx * x + dy * y) / length;
  return gx_min(along, length - along) * work->unit > SNAPPED ? fabs(dx * y - dy * x) / length * work->unit : INFINITY;
}

/* Whether the search will miss this vertex. It finds an end that snaps, unless the end's line goes on along the edge
 * and so shares a stretch. */
static bool is_missed(const check *work, const vertex ends[2], const vertex *tested) {
  const double snap = work->context->settings->search.snap, off = off_as_drawn(work, ends, tested->drawn);
  if (off > gx_max(work->tolerance / 2, tested->is_end ? gx_min(snap, SNAPPED) : 0)) return false;
  geox_interception foot;
  if (geox_intercept_segment(work->inputs->ellipsoid, &(geox_segment){*ends[0].stored, *ends[1].stored}, tested->stored,
                             &foot, NULL))
    return false;
  if (foot.distance <= work->tolerance) return false;
  if (!tested->is_end || foot.distance > snap + off) return true;
  geox_point next = tested->stored[tested->is_first ? 1 : -1];
  return off <= work->tolerance && gx_point_from_degrees(&work->owner->transform, &next) &&
         off_as_drawn(work, ends, next) <= work->tolerance;
}

static const vertex *missed_on(check *work, const vertex ends[2], const sample *sorted) {
  const double margin = SNAPPED / work->unit;
  const double west = gx_min(ends[0].drawn.lon, ends[1].drawn.lon) - margin,
               east = gx_max(ends[0].drawn.lon, ends[1].drawn.lon) + margin;
  const double south = gx_min(ends[0].drawn.lat, ends[1].drawn.lat) - margin,
               north = gx_max(ends[0].drawn.lat, ends[1].drawn.lat) + margin;
  size_t low = 0;
  for (size_t high = sorted->count; low < high;) {
    const size_t middle = (low + high) / 2;
    if (sorted->at[middle].drawn.lon < west)
      low = middle + 1;
    else
      high = middle;
  }
  for (const vertex *at = sorted->at + low; at < sorted->at + sorted->count && at->drawn.lon <= east;
       at++, work->tests_left--)
    if (at->drawn.lat >= south && at->drawn.lat <= north && (work->owner != work->visitor || at->line != ends->line) &&
        is_missed(work, ends, at))
      return at;
  return NULL;
}

static int64_t fid_of(const gx_input *input, uint32_t line) {
  return input->attributes.fids.at[geox_lines_feature(input->lines, line)];
}

/* An edge that spans half the globe as drawn was meant to go the other way. */
static bool warn_of_first(check *work, const sample *edges, const sample *sorted) {
  work->tests_left = TESTS_PER_VERTEX * (int64_t)sample_size(work->owner);
  for (const vertex *ends = edges->at; ends + 1 < edges->at + edges->count && work->tests_left > 0; ends++) {
    if (ends[1].stored != ends->stored + 1 || ends->is_last ||
        degrees_apart(ends[0].drawn, ends[1].drawn) * work->unit < SHORT_EDGE ||
        degrees_apart(*ends[0].stored, *ends[1].stored) > 180)
      continue;
    const vertex *missed = missed_on(work, ends, sorted);
    if (!missed) continue;
    gx_warn(work->context, GX_WARN_DRAWN_STRAIGHT,
            "%s seems drawn with straight edges: at (%.12g, %.12g) a vertex of feature %" PRId64
            "%s lies on an edge of its "
            "feature %" PRId64 " as drawn, but not on the geodesic, so that meeting is missed; give " GX_OPTION("%sedges straight") ", or " GX_OPTION("%sedges geodesic") " if geodesics are meant",
                                                      work->owner->layer.name, missed->drawn.lon, missed->drawn.lat,
                                                      fid_of(work->visitor, missed->line),
                                                      work->owner == work->visitor ? "" : " of the other input",
                                                      fid_of(work->owner, ends->line),
                                                      work->owner->layer.dataset.option,
                                                      work->owner->layer.dataset.option);
    return true;
  }
  return false;
}

geox_status gx_warn_if_drawn_straight(gx_context *context, gx_inputs *inputs) {
  bool has_warned = false, is_sampled = true;
  for (int i = 0; i < inputs->count && is_sampled && !has_warned; i++) {
    check work = {.context = context,
                  .inputs = inputs,
                  .owner = &inputs->at[i],
                  .visitor = &inputs->at[inputs->count - 1 - i],
                  .tolerance = gx_max(context->settings->tolerance, 1e-6),
                  .unit = gx_metres_per_unit(&inputs->at[i].transform, inputs->radius)};
    choose_window(&work);
    sample edges = {0}, sorted = {0};
    is_sampled =
        take_sample(&work, work.owner, &edges) &&
        (inputs->count == 1 ? GX_APPEND(sorted, edges.at, edges.count) : take_sample(&work, work.visitor, &sorted));
    GX_SORT(sorted, by_x);
    has_warned = is_sampled && edges.count && sorted.count && warn_of_first(&work, &edges, &sorted);
    free(edges.at);
    free(sorted.at);
  }
  gx_forget_gdal(context);
  return is_sampled ? GEOX_OK : GX_OUT_OF_MEMORY(context);
}
