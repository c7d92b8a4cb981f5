#include "crossings/faces/frame.h"

#include "crossings/faces/trace.h"

/* Metres on the map. Where both sides of the cut are this near, the map is not cut there. */
static const double JOINED = 1;

typedef struct {
  int side; /* anticlockwise from the south; each has the corner that it starts at */
  double along;
  uint32_t vertex;
} frame_point;

typedef GX_ARRAY(frame_point) frame_points;

static int by_place(const void *left, const void *right) {
  const frame_point *a = left, *b = right;
  if (a->side != b->side) return GX_ORDER(a->side, b->side);
  return a->along != b->along ? GX_ORDER(a->along, b->along) : GX_ORDER(a->vertex, b->vertex);
}

static bool list_points(const gx_sheet *sheet, frame_points *points) {
  for (uint32_t i = 0; i < sheet->vertices.count; i++) {
    const geox_point at = sheet->vertices.at[i].degrees;
    frame_point point = {-1, 0, i};
    if (at.lat == -90 && at.lon != sheet->east) point = (frame_point){0, at.lon, i};
    if (at.lon == sheet->east && at.lat != 90) point = (frame_point){1, at.lat, i};
    if (at.lat == 90 && at.lon != sheet->west) point = (frame_point){2, -at.lon, i};
    if (at.lon == sheet->west && at.lat != -90) point = (frame_point){3, -at.lat, i};
    if (point.side >= 0 && !GX_PUSH(*points, point)) return false;
  }
  GX_SORT(*points, by_place);
  return true;
}

/* On a polar map, a face that was cut would be drawn with a slit. */
static bool is_cut_closed_on_map(const gx_sheet *sheet) {
  const gx_given_vertex none = {.set = -1};
  for (int lat = -45; sheet->options->to_map && lat <= 45; lat += 90) {
    const geox_point west = gx_placed(sheet, (geox_point){lat, sheet->west}, none);
    const geox_point east = gx_placed(sheet, (geox_point){lat, sheet->east}, none);
    if (gx_step_length(gx_step(west, east)) * sheet->options->unit <= JOINED) return true;
  }
  return false;
}

static geox_status join_points(gx_sheet *sheet, const frame_points *points) {
  const gx_segment source = {.role = GX_FRAME, .is_torn = is_cut_closed_on_map(sheet)};
  for (size_t i = 0; i < points->count; i++) {
    const uint32_t one = points->at[i].vertex, other = points->at[(i + 1) % points->count].vertex;
    gx_sample from = {0, sheet->vertices.at[one], one}, to = {1, sheet->vertices.at[other], other};
    gx_sheet_curve curve;
    gx_curve_between(sheet, source, (geox_point[]){from.at.degrees, to.at.degrees}, &curve);
    GX_TRY(gx_trace(&curve, &from, &to));
  }
  return GEOX_OK;
}

geox_status gx_draw_frame(gx_sheet *sheet) {
  for (int i = 0; i < 4; i++) {
    const geox_point corner = {i / 2 ? 90 : -90, i % 2 ? sheet->east : sheet->west};
    uint32_t vertex;
    GX_TRY(gx_add_vertex(sheet, (gx_sheet_vertex){corner, gx_placed(sheet, corner, (gx_given_vertex){.set = -1})},
                         &vertex));
  }
  frame_points points = {0};
  const geox_status status = list_points(sheet, &points) ? join_points(sheet, &points) : GEOX_ERROR_MEMORY;
  free(points.at);
  return status;
}
