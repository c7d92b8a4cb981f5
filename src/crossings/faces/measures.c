#include "crossings/faces/measures.h"

#include "crossings/edge/area.h"
#include "crossings/faces/curve.h"

/* In parts of the ellipsoid's area: 500 square kilometres. Rounding takes no sliver so far below 0. */
static const double SURELY_NEGATIVE = 1e-6;

/* Each cell is measured from a vertex of its own, so that its distance from the origin costs no digits. */
static geox_status measure_in_plane(const gx_mesh *mesh, gx_measures *measures) {
  const gx_sheet *sheet = mesh->sheet;
  for (uint32_t half = 0; half < mesh->half_count; half++) {
    const uint32_t cell = mesh->cell[half];
    if (cell == GX_NONE) continue;
    const geox_point from = gx_sheet_point(sheet, gx_origin(mesh, half));
    const geox_point step = gx_step(from, gx_sheet_point(sheet, gx_origin(mesh, half ^ 1)));
    const geox_point base = gx_sheet_point(sheet, gx_origin(mesh, mesh->first_of_cell[cell]));
    if (cell != GX_UNBOUNDED) measures->areas[cell] += gx_step_cross(gx_step(base, from), step) / 2;
    measures->lengths[half / 2] = gx_step_length(step);
    GX_TRY(gx_network_poll(sheet->network));
  }
  return GEOX_OK;
}

static gx_sweep sweep_of(gx_sheet *sheet, const gx_segment *segment) {
  const geox_point degrees[] = {sheet->vertices.at[segment->ends[0]].degrees,
                                sheet->vertices.at[segment->ends[1]].degrees};
  if (segment->role == GX_FRAME && degrees[0].lon != degrees[1].lon) {
    const double east = degrees[1].lon - degrees[0].lon;
    return (gx_sweep){0, gx_zone_area(sheet->network->space.ellipsoid, degrees[0].lat / 90) * east * GX_DEGREE, east};
  }
  gx_sheet_curve curve;
  gx_sample ends[2];
  gx_curve_of_segment(sheet, segment, &curve, ends);
  return gx_path_sweep(&curve.path, ends[0].fraction, ends[1].fraction, degrees);
}

/* A map has no frame. There a boundary that goes round a pole leaves out half the ellipsoid, and the integral gives the
 * area only to within whole ellipsoids. */
static void settle_areas_on_map(const gx_mesh *mesh, const double *easts, bool is_mirrored, double *areas) {
  const double whole = gx_surface_area(mesh->sheet->network->space.ellipsoid);
  areas[GX_UNBOUNDED] = whole;
  for (uint32_t cell = GX_UNBOUNDED + 1; cell < mesh->cell_count; cell++) {
    if (is_mirrored) areas[cell] = -areas[cell];
    if (lround(easts[cell] / 360) % 2) areas[cell] += whole / 2;
    if (areas[cell] < -SURELY_NEGATIVE * whole) areas[cell] += whole;
    areas[GX_UNBOUNDED] -= areas[cell];
  }
}

static geox_status measure_on_ellipsoid(const gx_mesh *mesh, const gx_anchor *anchor, double *easts,
                                        gx_measures *measures) {
  gx_sheet *sheet = mesh->sheet;
  for (uint32_t i = 0; i < sheet->segments.count; i++) {
    const uint32_t left = mesh->cell[2 * (size_t)i], right = mesh->cell[2 * (size_t)i + 1];
    if (left == right) continue;
    const gx_sweep sweep = sweep_of(sheet, &sheet->segments.at[i]);
    measures->lengths[i] = sweep.length;
    measures->areas[left] -= sweep.area;
    measures->areas[right] += sweep.area;
    easts[left] += sweep.east;
    easts[right] -= sweep.east;
    GX_TRY(gx_network_poll(sheet->network));
  }
  measures->areas[GX_UNBOUNDED] = 0;
  if (sheet->kind == GX_MAP_SHEET) settle_areas_on_map(mesh, easts, anchor->is_mirrored, measures->areas);
  return GEOX_OK;
}

geox_status gx_measure_mesh(const gx_mesh *mesh, const gx_anchor *anchor, gx_measures *measures) {
  GX_NEED((measures->areas = calloc(mesh->cell_count, sizeof *measures->areas)) &&
          (measures->lengths = calloc(mesh->half_count / 2 + 1, sizeof *measures->lengths)));
  if (!anchor) return measure_in_plane(mesh, measures);
  double *easts = calloc(mesh->cell_count, sizeof *easts);
  const geox_status status = easts ? measure_on_ellipsoid(mesh, anchor, easts, measures) : GEOX_ERROR_MEMORY;
  free(easts);
  return status;
}

void gx_measures_free(gx_measures *measures) {
  free(measures->areas);
  free(measures->lengths);
}
