#include "crossings/search/row.h"

#include "crossings/search/near.h"

const char *geox_kind_name(geox_kind kind) {
  static const char *const NAMES[] = {"cross",         "touch",       "junction", "end",
                                      "overlap_start", "overlap_end", "dangle",   "near"};
  return (unsigned)kind < GX_COUNT(NAMES) ? NAMES[kind] : NULL;
}

/* At a vertex, the value there alone, so that a NaN at the other end does not spread to it. */
static double interpolate(const gx_spot *spot, double fraction, size_t start, uint32_t given_index) {
  if (start == GX_NO_VALUES) return NAN;
  const double *values = spot->id.set->lines->values.at + start + given_index;
  if (gx_at_vertex(*spot)) return values[spot->along != 0];
  return values[0] + (values[1] - values[0]) * fraction;
}

static double azimuth_of(const gx_compass *compass, gx_vec direction) {
  double azimuth = gx_degrees(gx_dot(direction, compass->east), gx_dot(direction, compass->north));
  azimuth += 360 * (azimuth < 0);
  return azimuth < 360 ? azimuth : 0;
}

static void describe(gx_worker *worker, const gx_spot *spot, double azimuth, geox_position *position) {
  const geox_lines *lines = spot->id.set->lines;
  const gx_polyline *line = spot->id.line;
  /* Before a seam, a spot stays on the edge that arrives. */
  const gx_spot after = {{spot->id.set, line, spot->id.edge + 1}, 0};
  if (spot->along == GX_AT_END && spot->id.edge < gx_last_edge(line)) spot = &after;
  const uint32_t edge = gx_given_index(lines, line, spot->id.edge);
  /* A long edge's length takes a geodesic solved, so it is found only where needed. */
  const bool interpolates = (line->z != GX_NO_VALUES || line->m != GX_NO_VALUES) && !gx_at_vertex(*spot);
  const double fraction = interpolates ? gx_part_before(*spot) : 0;
  *position = (geox_position){.feature = line->feature,
                              .line = (uint32_t)(line - lines->lines.at),
                              .part = line->part,
                              .edge = edge,
                              .vertex = spot->along == GX_AT_END ? 2 : spot->along == 0,
                              .distance = gx_spot_distance(worker->cache, spot),
                              .azi = azimuth,
                              .z = interpolate(spot, fraction, line->z, edge),
                              .m = interpolate(spot, fraction, line->m, edge),
                              .along = gx_at_vertex(*spot) ? 0 : spot->along};
}

static bool is_within(double difference, double bound) { return bound == INFINITY || fabs(difference) <= bound; }

static bool passes(const geox_search_options *options, const geox_row *row) {
  const bool is_landing = options->keep_ends && (GEOX_KIND_BIT(row->kind) & GX_ENDING_KINDS);
  return row->angle >= options->min_angle && (is_landing || is_within(row->a.z - row->b.z, options->max_dz)) &&
         is_within(row->a.m - row->b.m, options->max_dm);
}

static geox_point tidy(const gx_space *space, geox_point point) {
  if (fabs(point.lon) > 180 && !space->is_plane) point.lon = remainder(point.lon, 360);
  return (geox_point){point.lat + 0, point.lon + 0};
}

static gx_compass compass_at(const gx_space *space, geox_point point) {
  return space->is_plane ? (gx_compass){{1, 0, 0}, {0, 1, 0}} : gx_compass_at(point);
}

static bool is_wanted(const geox_search_options *options, const gx_finding *finding) {
  const bool is_noded = gx_at_vertex(finding->at.a) && gx_at_vertex(finding->at.b);
  return (options->kinds & GEOX_KIND_BIT(finding->kind)) &&
         options->noded != (is_noded ? GEOX_NODED_NO : GEOX_NODED_YES);
}

static void fill_row(gx_worker *worker, const gx_finding *finding, geox_row *row) {
  const gx_compass compass = compass_at(&worker->search->space, row->point);
  const bool on_stretch = GEOX_KIND_BIT(finding->kind) & GX_OVERLAP_KINDS;
  const double azimuth_a = azimuth_of(&compass, finding->direction_a),
               azimuth_b = azimuth_of(&compass, finding->direction_b);
  describe(worker, &finding->at.a, azimuth_a, &row->a);
  describe(worker, &finding->at.b, azimuth_b, &row->b);
  double between = fabs(azimuth_a - azimuth_b);
  between -= 180 * (between >= 180);
  row->kind = finding->kind;
  row->angle = on_stretch ? 0 : gx_min(between, 180 - between);
  row->overlap = on_stretch ? finding->overlap : NAN;
  row->gap = finding->gap;
  row->is_on_b = finding->is_on_b;
  row->same_way = finding->same_way;
}

void gx_add_row(gx_worker *worker, const gx_finding *finding) {
  const geox_search_options *options = &worker->search->options;
  if (gx_seeks_near(worker->search) && finding->kind != GEOX_NEAR) gx_near_note_meeting(worker, finding->at);
  const geox_point point = tidy(&worker->search->space, finding->point);
  if (!is_wanted(options, finding) || (options->region && !gx_region_holds(options->region, point))) return;
  if (!GX_RESERVE(worker->rows, 1)) {
    worker->out_of_memory = true;
    return;
  }
  geox_row *row = &worker->rows.at[worker->rows.count];
  row->point = point;
  fill_row(worker, finding, row);
  worker->rows.count += passes(options, row);
}

/* Exactly the input's point, at a vertex. */
static geox_point point_of(gx_spot spot, gx_vec position) {
  return gx_at_vertex(spot) ? gx_spot_vertex(spot) : gx_drawn_align(spot.id, gx_point_at(spot.id.set->space, position));
}

/* A direction at one point, as the direction of that azimuth at another. */
static gx_vec carried(const gx_space *space, gx_vec direction, geox_point from, geox_point to) {
  const gx_compass there = compass_at(space, from), here = compass_at(space, to);
  return gx_add(gx_scale(here.east, gx_dot(direction, there.east)),
                gx_scale(here.north, gx_dot(direction, there.north)));
}

static void locate(gx_worker *worker, gx_finding *finding, gx_spot where) {
  const gx_motion on_a = gx_spot_motion(worker->cache, &finding->at.a),
                  on_b = gx_spot_motion(worker->cache, &finding->at.b);
  finding->is_on_b = !gx_same_edge(where.id, finding->at.a.id) || where.along != finding->at.a.along;
  finding->direction_a = on_a.velocity;
  finding->direction_b = on_b.velocity;
  finding->point = point_of(where, finding->is_on_b ? on_b.position : on_a.position);
  if (finding->kind == GEOX_NEAR)
    finding->direction_b =
        carried(where.id.set->space, on_b.velocity, point_of(finding->at.b, on_b.position), finding->point);
}

void gx_add_row_at(gx_worker *worker, gx_finding *finding, gx_spot where) {
  locate(worker, finding, where);
  gx_add_row(worker, finding);
}

geox_row gx_row_at(gx_worker *worker, gx_finding finding, gx_spot where) {
  locate(worker, &finding, where);
  geox_row row = {.point = tidy(&worker->search->space, finding.point)};
  fill_row(worker, &finding, &row);
  return row;
}

geox_row gx_lone_row(gx_worker *worker, gx_spot spot) {
  const gx_motion at = gx_spot_motion(worker->cache, &spot);
  geox_row row = {.kind = GEOX_DANGLE,
                  .point = tidy(&worker->search->space, point_of(spot, at.position)),
                  .b = {-1, UINT32_MAX, 0, 0, 0, NAN, NAN, NAN, NAN, NAN},
                  .angle = NAN,
                  .overlap = NAN};
  const gx_compass compass = compass_at(&worker->search->space, row.point);
  describe(worker, &spot, azimuth_of(&compass, at.velocity), &row.a);
  return row;
}
