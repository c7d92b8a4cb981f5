#include "crossings/faces/trace.h"

/* Degrees of longitude in one step. Under half a turn, the short way round is the way that a straight edge goes. */
static const double MAX_STRAIGHT_SPAN = 120, MAX_CURVED_SPAN = 22.5;
enum { BISECTIONS = 60 };

static bool is_polar(const gx_sample *sample) { return fabs(sample->at.degrees.lat) == 90; }

static void move_to_longitude(const gx_sheet *sheet, gx_sample *sample, double lon) {
  if (sample->at.degrees.lon == lon && !sheet->options->to_map) return;
  sample->at.degrees.lon = lon;
  sample->at.placed = gx_placed(sheet, sample->at.degrees, (gx_given_vertex){.set = -1});
  sample->vertex = GX_NONE;
}

static geox_status keep(gx_sheet *sheet, gx_sample *sample) {
  return sample->vertex == GX_NONE ? gx_add_vertex(sheet, sample->at, &sample->vertex) : GEOX_OK;
}

static geox_status add_step(const gx_sheet_curve *curve, gx_sample *from, gx_sample *to, const gx_stray *stray) {
  gx_sheet *sheet = curve->sheet;
  const bool is_torn = stray->is_torn || isnan(from->at.placed.lat + to->at.placed.lat);
  if (is_torn && sheet->kind == GX_MAP_SHEET) return GEOX_ERROR_DATA;
  GX_TRY(keep(sheet, from));
  GX_TRY(keep(sheet, to));
  const gx_segment *source = &curve->source;
  return gx_add_segment(sheet, (gx_segment){from->fraction,
                                            to->fraction,
                                            {from->vertex, to->vertex},
                                            source->piece,
                                            source->edge,
                                            0,
                                            stray->deviation,
                                            source->role,
                                            is_torn || source->is_torn});
}

/* For ends that are on one side of the cut, and at a pole have the curve's own longitude. */
static geox_status trace_within_frame(const gx_sheet_curve *curve, gx_sample *from, gx_sample *to) {
  GX_TRY(gx_network_poll(curve->sheet->network));
  gx_stray stray = curve->is_straight ? (gx_stray){0} : gx_measure_stray(curve, (gx_sample[]){*from, *to});
  if (!stray.is_rough) return add_step(curve, from, to, &stray);
  const bool keeps_to_cut = gx_is_on_cut(curve->sheet, from->at.degrees) && from->at.degrees.lon == to->at.degrees.lon;
  geox_status (*const next)(const gx_sheet_curve *, gx_sample *, gx_sample *) =
      keeps_to_cut ? trace_within_frame : gx_trace;
  GX_TRY(next(curve, from, &stray.middle));
  return next(curve, &stray.middle, to);
}

static gx_sample sample_of(const gx_sheet_curve *curve, double fraction, geox_point degrees) {
  const geox_point framed = gx_framed(curve->sheet, degrees);
  return (gx_sample){fraction, {framed, gx_placed(curve->sheet, framed, (gx_given_vertex){.set = -1})}, GX_NONE};
}

static gx_sample sample_on_cut(const gx_sheet_curve *curve, const gx_sample *from, const gx_sample *to) {
  const double west = curve->sheet->west;
  const bool goes_east = from->at.degrees.lon > to->at.degrees.lon;
  double low = from->fraction, high = to->fraction;
  for (int i = 0; i < BISECTIONS; i++) {
    const double middle = (low + high) / 2;
    *((gx_degrees_between(west, gx_curve_degrees(curve, middle).lon) < 0) == goes_east ? &low : &high) = middle;
  }
  return sample_of(curve, high, (geox_point){gx_curve_degrees(curve, high).lat, west});
}

/* A pole has every longitude. */
static void approach_pole(const gx_sheet_curve *curve, gx_sample *end, const gx_sample *other) {
  if (!is_polar(end)) return;
  const geox_point own = curve->path.chart == GX_DEGREES ? gx_chart_at(&curve->path, end->fraction) : other->at.degrees;
  move_to_longitude(curve->sheet, end, gx_framed(curve->sheet, own).lon);
}

static bool is_too_wide(const gx_sheet_curve *curve, const gx_sample *from, const gx_sample *to) {
  const double range = to->fraction - from->fraction;
  if (range <= GX_RELATIVE_TOLERANCE / 16) return false;
  if (curve->path.chart == GX_DEGREES) return fabs(curve->path.step.lon) * range > MAX_STRAIGHT_SPAN;
  if (fabs(gx_degrees_between(from->at.degrees.lon, to->at.degrees.lon)) > MAX_CURVED_SPAN) return true;
  /* An edge on a map can go right round the globe, or from pole to pole. */
  const gx_space *space = curve->path.space;
  return curve->path.chart == GX_PROJECTED &&
         gx_norm(gx_path_at(&curve->path, from->fraction + range / 2).velocity) * range > space->a;
}

/* A line on the cut bounds what is on both sides of the sheet. */
static geox_status trace_on_cut(const gx_sheet_curve *curve, gx_sample ends[2]) {
  const gx_sheet *sheet = curve->sheet;
  for (int side = 0; side < 2; side++) {
    for (int i = 0; i < 2; i++) move_to_longitude(sheet, &ends[i], side ? sheet->east : sheet->west);
    GX_TRY(trace_within_frame(curve, &ends[0], &ends[1]));
  }
  return GEOX_OK;
}

static geox_status trace_in_degrees(const gx_sheet_curve *curve, gx_sample *from, gx_sample *to) {
  const gx_sheet *sheet = curve->sheet;
  /* An end on the frame is moved along it to suit this curve, and so is a copy. */
  gx_sample copies[] = {*from, *to}, *ends[] = {from, to};
  for (int i = 0; i < 2; i++) {
    if (is_polar(ends[i]) || gx_is_on_cut(sheet, ends[i]->at.degrees)) ends[i] = &copies[i];
    approach_pole(curve, ends[i], &copies[!i]);
  }
  const bool is_on_cut[] = {gx_is_on_cut(sheet, ends[0]->at.degrees), gx_is_on_cut(sheet, ends[1]->at.degrees)};
  const bool is_wide = is_too_wide(curve, ends[0], ends[1]);
  if (!is_wide && is_polar(from) && from->at.degrees.lat == to->at.degrees.lat) return GEOX_OK;
  if (is_wide || (!is_on_cut[0] && !is_on_cut[1] && fabs(ends[0]->at.degrees.lon - ends[1]->at.degrees.lon) > 180)) {
    const double middle = (from->fraction + to->fraction) / 2;
    gx_sample between =
        is_wide ? sample_of(curve, middle, gx_curve_degrees(curve, middle)) : sample_on_cut(curve, ends[0], ends[1]);
    GX_TRY(gx_trace(curve, from, &between));
    return gx_trace(curve, &between, to);
  }
  if (is_on_cut[0] && is_on_cut[1]) return trace_on_cut(curve, copies);
  for (int i = 0; i < 2; i++)
    if (is_on_cut[i])
      move_to_longitude(sheet, ends[i], ends[!i]->at.degrees.lon < sheet->west + 180 ? sheet->west : sheet->east);
  return trace_within_frame(curve, ends[0], ends[1]);
}

static bool has_jumped(const gx_sheet_curve *curve, const gx_sample *end) {
  return gx_is_jump(curve->sheet, gx_chart_at(&curve->path, end->fraction), end->at.placed);
}

geox_status gx_trace(const gx_sheet_curve *curve, gx_sample *from, gx_sample *to) {
  const gx_sheet_kind kind = curve->sheet->kind;
  if (kind == GX_DEGREE_SHEET && curve->source.role != GX_FRAME) return trace_in_degrees(curve, from, to);
  if (curve->is_on_map && (has_jumped(curve, from) || has_jumped(curve, to))) return GEOX_ERROR_DATA;
  return trace_within_frame(curve, from, to);
}
