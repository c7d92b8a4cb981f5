#include "crossings/search/row.h"

const char *geox_kind_name(geox_kind kind) {
  static const char *const NAMES[GEOX_KIND_COUNT] = {"cross", "touch",         "junction",
                                                     "end",   "overlap_start", "overlap_end"};
  return (unsigned)kind < GEOX_KIND_COUNT ? NAMES[kind] : NULL;
}

/* At a vertex, the value there alone, so that a NaN at the other end does not spread to it. */
static double interpolate(gx_spot spot, double fraction, size_t start, uint32_t given_index) {
  if (start == GX_NO_VALUES) return NAN;
  const double *values = spot.id.set->lines->values.at + start + given_index;
  if (gx_at_vertex(spot)) return values[spot.along != 0];
  return values[0] + (values[1] - values[0]) * fraction;
}

static double azimuth_of(const gx_compass *compass, gx_vec direction) {
  double azimuth = gx_degrees(gx_dot(direction, compass->east), gx_dot(direction, compass->north));
  if (azimuth < 0) azimuth += 360;
  return azimuth < 360 ? azimuth + 0 : 0;
}

static void describe(gx_worker *worker, gx_spot spot, double azimuth, geox_position *position) {
  const geox_lines *lines = spot.id.set->lines;
  const gx_polyline *line = spot.id.line;
  /* Before a seam, a spot stays on the edge that arrives. */
  if (spot.along == GX_AT_END && spot.id.edge < gx_last_edge(line))
    spot = (gx_spot){{spot.id.set, line, spot.id.edge + 1}, 0};
  const uint32_t edge = gx_given_index(lines, line, spot.id.edge);
  /* A long edge's length takes a geodesic solved, so it is found only where needed. */
  const bool interpolates = (line->z != GX_NO_VALUES || line->m != GX_NO_VALUES) && !gx_at_vertex(spot);
  const double fraction = interpolates ? gx_part_before(spot) : 0;
  *position = (geox_position){.feature = line->feature,
                              .line = (uint32_t)(line - lines->lines.at),
                              .part = line->part,
                              .edge = edge,
                              .vertex = spot.along == GX_AT_END ? 2 : spot.along == 0,
                              .distance = gx_spot_distance(worker->cache, spot),
                              .azi = azimuth,
                              .z = interpolate(spot, fraction, line->z, edge),
                              .m = interpolate(spot, fraction, line->m, edge),
                              .fraction = gx_is_straight(lines) ? gx_min(spot.along, 1) : 0};
}

static bool is_within(double difference, double bound) { return bound == INFINITY || fabs(difference) <= bound; }

void gx_add_row(gx_worker *worker, const gx_finding *finding) {
  const geox_search_options *options = &worker->search->options;
  geox_point point = {finding->point.lat + 0, finding->point.lon + 0};
  const bool is_plane = worker->search->space.is_plane;
  if (fabs(point.lon) > 180 && !is_plane) point.lon = remainder(point.lon, 360) + 0;
  if (options->region && !gx_region_holds(options->region, point)) return;
  if (!GX_RESERVE(worker->rows, 1)) {
    worker->out_of_memory = true;
    return;
  }
  geox_row *row = &worker->rows.at[worker->rows.count];
  const gx_compass compass = is_plane ? (gx_compass){{1, 0, 0}, {0, 1, 0}} : gx_compass_at(point);
  const bool on_stretch = finding->kind >= GEOX_OVERLAP_START;
  describe(worker, finding->at.a, azimuth_of(&compass, finding->direction_a), &row->a);
  describe(worker, finding->at.b, azimuth_of(&compass, finding->direction_b), &row->b);
  double between = fabs(row->a.azi - row->b.azi);
  if (between >= 180) between -= 180;
  row->kind = finding->kind;
  row->point = point;
  row->angle = on_stretch ? 0 : gx_min(between, 180 - between);
  row->overlap = on_stretch ? finding->overlap : NAN;
  row->gap = finding->gap;
  row->is_on_b = finding->is_on_b;
  row->same_way = finding->same_way;
  worker->rows.count += row->angle >= options->min_angle && is_within(row->a.z - row->b.z, options->max_dz) &&
                        is_within(row->a.m - row->b.m, options->max_dm);
}
