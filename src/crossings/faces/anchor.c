#include "crossings/faces/anchor.h"

#include "crossings/faces/curve.h"

enum { MAX_TRIES = 64 };
/* Metres from every line: a thousand tolerances. */
static const double CLEARANCE = 1e-3;
/* Degrees. Tries are within SCATTER of a vertex, so that they are on the caller's map, and no nearer a pole. */
static const double SCATTER = 0.05, PROBE = 1e-6;
/* Multiples of these fill a square evenly, and fall on no round number. They are powers of the plastic number. */
static const double EAST_STEP = 0.7548776662466927, NORTH_STEP = 0.5698402909980532;

static geox_point point_to_try(const gx_sheet *sheet, int turn) {
  const double east = 2 * fmod(turn * EAST_STEP, 1) - 1, north = 2 * fmod(turn * NORTH_STEP, 1) - 1;
  if (sheet->kind == GX_DEGREE_SHEET) return (geox_point){60 * north, sheet->options->middle + 170 * east};
  const geox_point vertex = sheet->vertices.at[(size_t)turn * sheet->vertices.count / (MAX_TRIES + 1)].degrees;
  return (geox_point){gx_clamp(vertex.lat, 2 * SCATTER - 90, 90 - 2 * SCATTER) + SCATTER * north,
                      remainder(vertex.lon + SCATTER * east, 360)};
}

static bool is_clear(const gx_sheet *sheet, geox_point point) {
  const double unit = sheet->kind == GX_MAP_SHEET ? sheet->options->unit : sheet->network->space.a * GX_DEGREE;
  for (const gx_segment *at = sheet->segments.at; at < sheet->segments.at + sheet->segments.count; at++) {
    const geox_point ends[] = {gx_sheet_point(sheet, at->ends[0]), gx_sheet_point(sheet, at->ends[1])};
    if (gx_is_live(at) && gx_distance_to_segment(ends, point) <= at->deviation + CLEARANCE / unit) return false;
  }
  return true;
}

static geox_point on_sheet(const gx_sheet *sheet, double lat, double lon) {
  const geox_point degrees = {lat, lon};
  return sheet->kind == GX_MAP_SHEET ? gx_placed(sheet, degrees, (gx_given_vertex){.set = -1}) : degrees;
}

geox_status gx_find_anchor(const gx_mesh *mesh, const gx_segment_tree *tree, gx_anchor *anchor) {
  const gx_sheet *sheet = mesh->sheet;
  for (int turn = 1; turn <= MAX_TRIES && sheet->vertices.count; turn++) {
    if (gx_is_interrupted(&sheet->network->interrupt)) return GEOX_STOPPED;
    const geox_point point = point_to_try(sheet, turn), here = on_sheet(sheet, point.lat, point.lon);
    const double hand = gx_step_cross(gx_step(here, on_sheet(sheet, point.lat, point.lon + PROBE)),
                                      gx_step(here, on_sheet(sheet, point.lat + PROBE, point.lon)));
    const bool is_last_resort = turn == MAX_TRIES && sheet->kind == GX_DEGREE_SHEET;
    if (!is_last_resort && (isnan(hand) || !is_clear(sheet, here))) continue;
    *anchor = (gx_anchor){{point.lat, remainder(point.lon, 360)}, gx_cell_holding(mesh, tree, here), hand < 0};
    return GEOX_OK;
  }
  return GEOX_ERROR_DATA;
}
