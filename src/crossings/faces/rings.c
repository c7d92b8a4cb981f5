#include "crossings/faces/rings.h"

/* The patch in hand. Its shell is the ring with the greatest signed area, since no other is positive. */
typedef struct {

  size_t first_ring, shell;
  double shell_area;
} patch;

static bool is_inner(const gx_assembly *assembly, uint32_t half) {
  return assembly->patches[assembly->mesh.cell[half]] == assembly->patches[assembly->mesh.cell[half ^ 1]];
}

/* Makes a ring of the trail from one place on, and takes all but that place off the trail. */
static bool close_ring(gx_ring_tracer *tracer, patch *within, size_t first) {
  const gx_sheet *sheet = tracer->assembly->mesh.sheet;
  const uint32_t *trail = tracer->trail.at + first;
  const size_t count = tracer->trail.count - first, start = tracer->points.count;
  if (!GX_RESERVE(tracer->points, count + 1) || !GX_PUSH(tracer->starts, start) ||
      !GX_PUSH(tracer->rings, (geox_ring){NULL, count + 1, true}))
    return false;
  const geox_point base = gx_sheet_point(sheet, trail[0]);
  double area = 0;
  for (size_t i = 0; i <= count; i++) {
    tracer->points.at[tracer->points.count++] = sheet->vertices.at[trail[i < count ? i : 0]].placed;
    if (i == 0 || i == count) continue;
    const geox_point from = gx_sheet_point(sheet, trail[i - 1]);
    area += gx_step_cross(gx_step(base, from), gx_step(from, gx_sheet_point(sheet, trail[i])));
    tracer->place_in_trail[trail[i]] = GX_NONE;
  }
  if (area > within->shell_area) *within = (patch){within->first_ring, tracer->rings.count - 1, area};
  tracer->trail.count = first + 1;
  return true;
}

/* A boundary that comes back to a vertex has closed a ring there. */
static bool reach(gx_ring_tracer *tracer, patch *within, uint32_t vertex) {
  if (tracer->place_in_trail[vertex] != GX_NONE) return close_ring(tracer, within, tracer->place_in_trail[vertex]);
  tracer->place_in_trail[vertex] = (uint32_t)tracer->trail.count;
  return GX_PUSH(tracer->trail, vertex);
}

static geox_status walk_boundary(gx_ring_tracer *tracer, patch *within, uint32_t half) {
  const gx_mesh *mesh = &tracer->assembly->mesh;
  const uint32_t start = gx_origin(mesh, half);
  tracer->trail.count = 0;
  GX_NEED(reach(tracer, within, start));
  while (!tracer->is_walked[half]) {
    const gx_sheet_vertex *from = &mesh->sheet->vertices.at[gx_origin(mesh, half)];
    tracer->tear = from->degrees;
    if (mesh->sheet->segments.at[half / 2].is_torn || isnan(from->placed.lat)) return GEOX_ERROR_DATA;
    tracer->is_walked[half] = true;
    GX_NEED(reach(tracer, within, gx_origin(mesh, half ^ 1)));
    for (half = gx_next_half(mesh, half); is_inner(tracer->assembly, half);) half = mesh->clockwise[half];
    GX_TRY(gx_network_poll(mesh->sheet->network));
  }
  tracer->place_in_trail[start] = GX_NONE;
  return GEOX_OK;
}

static geox_status trace_patch(gx_ring_tracer *tracer, uint32_t name) {
  const gx_assembly *assembly = tracer->assembly;
  const gx_mesh *mesh = &assembly->mesh;
  patch within = {tracer->rings.count, tracer->rings.count, -INFINITY};
  for (uint32_t cell = name; cell != GX_NONE; cell = assembly->next_in_patch[cell])
    for (uint32_t half = mesh->first_of_cell[cell]; half != GX_NONE; half = mesh->next_in_cell[half])
      if (!tracer->is_walked[half] && !is_inner(assembly, half)) GX_TRY(walk_boundary(tracer, &within, half));
  if (within.first_ring == tracer->rings.count) return GEOX_OK;
  geox_ring *rings = tracer->rings.at;
  size_t *starts = tracer->starts.at;
  const geox_ring shell = {NULL, rings[within.shell].count, false};
  const size_t shell_start = starts[within.shell];
  rings[within.shell] = rings[within.first_ring];
  starts[within.shell] = starts[within.first_ring];
  rings[within.first_ring] = shell;
  starts[within.first_ring] = shell_start;
  return GEOX_OK;
}

/* Rings that were found in degrees run the other way on a map that is a mirror image. */
static void orient(geox_point *points, size_t count, bool is_hole) {
  double area = 0;
  for (size_t i = 2; i < count; i++)
    area += gx_step_cross(gx_step(points[0], points[i - 1]), gx_step(points[i - 1], points[i]));
  for (size_t i = 0; (area < 0) != is_hole && i < count / 2; i++) {
    const geox_point held = points[i];
    points[i] = points[count - 1 - i];
    points[count - 1 - i] = held;
  }
}

geox_status gx_trace_rings(gx_ring_tracer *tracer, uint32_t face) {
  const gx_mesh *mesh = &tracer->assembly->mesh;
  const gx_sheet *sheet = mesh->sheet;
  if (!tracer->is_walked)
    GX_NEED((tracer->is_walked = calloc((size_t)mesh->half_count + 1, sizeof *tracer->is_walked)) &&
            (tracer->place_in_trail = gx_empty_links(sheet->vertices.count)));
  tracer->rings.count = tracer->points.count = tracer->starts.count = 0;
  for (uint32_t name = face; name != GX_NONE; name = tracer->assembly->next_patch[name])
    GX_TRY(trace_patch(tracer, name));
  for (size_t i = 0; i < tracer->rings.count; i++) {
    geox_ring *ring = &tracer->rings.at[i];
    geox_point *points = tracer->points.at + tracer->starts.at[i];
    if (sheet->kind == GX_DEGREE_SHEET && sheet->options->to_map) orient(points, ring->count, ring->is_hole);
    ring->points = points;
  }
  return GEOX_OK;
}

void gx_ring_tracer_free(gx_ring_tracer *tracer) {
  free(tracer->rings.at);
  free(tracer->points.at);
  free(tracer->starts.at);
  free(tracer->trail.at);
  free(tracer->place_in_trail);
  free(tracer->is_walked);
}
