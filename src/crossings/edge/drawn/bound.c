/* Bounds on edges that are straight in a chart: flat ones on their own map, or else round their chords. */
#include "crossings/edge/drawn/drawn.h"
#include "crossings/edge/kernels.h"

/* In radii: 3 km on the Earth, well inside a tile's border. */
static const double MAX_FLAT_REACH = 1.0 / 2000;
/* Degrees. Nearer a pole, flat bounds in degrees would be over ten times too wide. */
static const double MAX_FLAT_LATITUDE = 84;
/* Part of the chord. An edge that strays by more is bounded in subarcs. */
static const double LOOSE = 0.25;

/* Metres in a unit of the map, at the least; 0 if it wraps or is singular near the lines. */
static double least_scale(const geox_lines *lines, const geox_lines *other, const gx_space *space, geox_point low,
                          geox_point high) {
  if (lines->chart == GX_PLANE) return 1;
  if (space->horizon > MAX_FLAT_REACH * space->a) return 0;
  if (lines->chart == GX_PROJECTED) {

    const bool is_regular = !lines->projection_fit.has_irregular && !other->projection_fit.has_irregular;
    return gx_are_on_one_map(lines, other) && is_regular && !gx_may_go_round(lines, low, high)
               ? gx_min(lines->projection_fit.least_scale, other->projection_fit.least_scale)
               : 0;
  }
  const double lat = gx_max(-low.lat, high.lat);
  return lat > MAX_FLAT_LATITUDE || high.lon - low.lon > 359 ? 0
                                                             : gx_sincos(lat + 1).cos * GX_DEGREE / space->curvature;
}

void gx_flatten_if_possible(const geox_lines *lines, const geox_lines *other, gx_space *space) {
  if (!gx_is_straight(lines) || lines->chart != other->chart) return;
  geox_point low = {gx_min(lines->low.lat, other->low.lat), gx_min(lines->low.lon, other->low.lon)};
  geox_point high = {gx_max(lines->high.lat, other->high.lat), gx_max(lines->high.lon, other->high.lon)};
  if (low.lat > high.lat) low = high = (geox_point){0, 0};
  space->map_repeats = lines->chart == GX_PROJECTED &&
                       (high.lon - low.lon) * lines->options.unit > 2 * GX_PI * space->a + space->tolerance;
  const double scale = least_scale(lines, other, space, low, high);
  if (!(scale > 0 && scale < INFINITY)) return;
  const double extent = gx_max(high.lat - low.lat, high.lon - low.lon);
  space->is_flat = true;
  space->middle = (geox_point){(low.lat + high.lat) / 2, (low.lon + high.lon) / 2};
  space->curvature = 0;
  space->reach = space->reach / scale + GX_RELATIVE_TOLERANCE * extent;
  space->horizon = space->horizon / scale + GX_RELATIVE_TOLERANCE * extent;
  space->units_per_metre = 0x1p30 / (extent + space->reach);
}

/* A jump moves the start by up to the tolerance. */
static double deviation_of(gx_edge_id id) {
  if (id.set->space->is_flat) return 0;
  const gx_path path = gx_drawn_path(id);
  return gx_path_bend(&path, 0, 1) / 8 + (id.set->lines->jumps.count ? id.set->space->tolerance : 0);
}

static gx_oriented_box obb_round(const gx_space *space, gx_vec start, gx_vec end, double deviation) {
  gx_oriented_box obb = {.arc = {start, end, {0, 0, 0}, deviation}, .chord = gx_chord(start, end)};
  if (deviation < INFINITY) gx_obb_orient(space, &obb);
  return obb;
}

gx_oriented_box gx_drawn_obb(gx_edge_id id, gx_vec start, gx_vec end) {
  /* The quick bound is the looser, which matters only on edges that stray far. */
  static const double SLIGHT = 1.0 / 4096;
  const double stray = gx_has_strays(id.set) ? gx_drawn_stray(id) : INFINITY;
  if (gx_square(stray / SLIGHT) <= gx_dot(gx_sub(end, start), gx_sub(end, start)))
    return obb_round(id.set->space, start, end, stray);
  const double deviation = deviation_of(id);
  return obb_round(id.set->space, start, end, deviation <= LOOSE * gx_chord(start, end) ? deviation : INFINITY);
}

/* No edge goes more than once round, so each quarter has a chord. */
int gx_drawn_subarcs(gx_edge_id id, gx_oriented_box subarcs[GX_MAX_SUBARCS]) {
  subarcs[0] = gx_drawn_obb(id, gx_bound_vertex(id.set, id.edge), gx_bound_vertex(id.set, id.edge + 1));
  if (gx_obb_is_bounded(&subarcs[0])) return 1;
  const gx_path path = gx_drawn_path(id);
  for (int i = 0; i < GX_MAX_SUBARCS; i++) {
    const gx_span span = gx_span_of(&path, (double)i / GX_MAX_SUBARCS, (i + 1.0) / GX_MAX_SUBARCS);
    subarcs[i] = obb_round(path.space, span.start, span.end, span.deviation + path.space->tolerance);
  }
  return GX_MAX_SUBARCS;
}

void gx_drawn_load(gx_edge_id start, gx_edge_block *block) {
  const gx_space *space = start.set->space;
  const bool is_rhumb = start.set->lines->chart == GX_MERCATOR;
  if (is_rhumb || gx_is_plain_in_degrees(start)) {
    start.set->kernels->load_strays(space, is_rhumb, gx_edge_ends(start),
                                    start.set->positions ? start.set->positions + start.edge : NULL,
                                    gx_block_edges(start), block);
    return;
  }
  gx_vec from = gx_bound_vertex(start.set, start.edge);
  block->edges = gx_block_edges(start);
  block->bent = 0;
  block->box = GX_EMPTY_BOX;
  for (unsigned i = 0; i < GX_LANES; i++) gx_boxes_set(&block->boxes, i, &GX_EMPTY_BOX);
  for (unsigned i = 0; i <= GX_LANES; i++, start.edge++) {
    block->x[i] = from.x;
    block->y[i] = from.y;
    block->z[i] = from.z;
    if (i >= block->edges) continue;
    const gx_vec to = gx_bound_vertex(start.set, start.edge + 1);
    const double deviation = deviation_of(start);
    const gx_box box = gx_box_around(space, (gx_vec){gx_min(from.x, to.x), gx_min(from.y, to.y), gx_min(from.z, to.z)},
                                     (gx_vec){gx_max(from.x, to.x), gx_max(from.y, to.y), gx_max(from.z, to.z)},
                                     space->reach + deviation);
    gx_boxes_set(&block->boxes, i, &box);
    gx_box_extend(&block->box, &box);
    if (deviation > 0) block->bent |= (unsigned)(deviation + space->reach > GX_BENT * gx_chord(from, to)) << i;
    from = to;
  }
}

/* A point of the surface that is in the box is within half a diagonal of its centre. gx_from_xyz moves the centre along
 * its radius to the surface, by at most a / b times as much: 1.25 times on the flattest body. */
bool gx_drawn_clears_box(const gx_edge *edge, const gx_box *box) {
  static const double DIAGONALS = 1.5;
  if (!gx_has_strays(edge->id.set)) return false;
  const gx_space *space = gx_space_for(edge);
  const double unit = 1 / space->units_per_metre,
               margin = DIAGONALS * gx_norm(gx_box_size(box)) * unit + 2 * space->reach;
  if (edge->obb.arc.deviation < margin) return false;
  const gx_path path = gx_drawn_path(edge->id);
  return gx_chart_clears_point(&path, gx_from_xyz(space, gx_scale(gx_box_centre(box), unit)), margin);
}
