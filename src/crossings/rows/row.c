#include "crossings/rows/row.h"

#include "base/kinds.h"
#include "crossings/space/region.h"

#define KIND_NAME(kind, name, colour) [kind] = (name),

const char *geox_kind_name(geox_kind kind) {
  static const char *const NAMES[] = {GX_KINDS(KIND_NAME, GX_NO_ALIAS)};
  return (unsigned)kind < GX_COUNT(NAMES) ? NAMES[kind] : NULL;
}

/* At a vertex, the value there alone, so that a NaN at the other end does not spread to it. */
static double interpolate(const gx_linear_location *location, double fraction, size_t start, uint32_t given_index) {
  if (start == GX_NO_VALUES) return NAN;
  const double *values = location->id.set->lines->values.at + start + given_index;
  if (gx_at_vertex(*location)) return values[location->along != 0];
  return values[0] + (values[1] - values[0]) * fraction;
}

static double azimuth_of(const gx_compass *compass, gx_vec direction) {
  double azimuth = gx_degrees(gx_dot(direction, compass->east), gx_dot(direction, compass->north));
  azimuth += 360 * (azimuth < 0);
  return azimuth < 360 ? azimuth : 0;
}

static void describe(gx_cache *cache, const gx_linear_location *location, double azimuth, geox_position *position) {
  const geox_lines *lines = location->id.set->lines;
  const gx_polyline *line = location->id.line;
  /* Before a seam, a location stays on the edge that arrives. */
  const gx_linear_location after = {{location->id.set, line, location->id.edge + 1}, 0};
  if (location->along == GX_AT_END && location->id.edge < gx_last_edge(line)) location = &after;
  const uint32_t edge = gx_given_index(lines, line, location->id.edge);
  /* A long edge's length takes a geodesic solved, so it is found only where needed. */
  const bool interpolates = (line->z != GX_NO_VALUES || line->m != GX_NO_VALUES) && !gx_at_vertex(*location);
  const double fraction = interpolates ? gx_fraction_before(*location) : 0;
  *position = (geox_position){.feature = line->feature,
                              .line = (uint32_t)(line - lines->lines.at),
                              .part = line->part,
                              .edge = edge,
                              .vertex = location->along == GX_AT_END ? 2 : location->along == 0,
                              .distance = gx_location_distance(cache, location),
                              .azi = azimuth,
                              .z = interpolate(location, fraction, line->z, edge),
                              .m = interpolate(location, fraction, line->m, edge),
                              .along = gx_at_vertex(*location) ? 0 : location->along};
}

static bool is_within(double difference, double bound) { return bound == INFINITY || fabs(difference) <= bound; }

bool gx_row_passes(const geox_search_options *options, const geox_row *row) {
  const bool is_kept_end = gx_is_kept_end(options, row->kind);
  return row->angle >= options->min_angle && (is_kept_end || is_within(row->a.z - row->b.z, options->max_dz)) &&
         is_within(row->a.m - row->b.m, options->max_dm);
}

bool gx_filters_by_fields(const geox_search_options *options) {
  return options->keep || options->min_angle > 0 || options->max_dz < INFINITY || options->max_dm < INFINITY;
}

static geox_point tidy(const gx_space *space, geox_point point) {
  if (fabs(point.lon) > 180 && !space->is_plane) point.lon = remainder(point.lon, 360);
  return (geox_point){point.lat + 0, point.lon + 0};
}

static gx_compass compass_at(const gx_space *space, geox_point point) {
  return space->is_plane ? (gx_compass){{1, 0, 0}, {0, 1, 0}} : gx_compass_at(point);
}

static bool is_wanted(const geox_search_options *options, const gx_row_draft *draft) {
  const bool is_noded = gx_at_vertex(draft->at.a) && gx_at_vertex(draft->at.b);
  return (options->kinds & GEOX_KIND_BIT(draft->kind)) && options->noded != (is_noded ? GEOX_NODED_NO : GEOX_NODED_YES);
}

static void fill_row(gx_cache *cache, const gx_row_draft *draft, geox_row *row) {
  const gx_compass compass = compass_at(draft->at.a.id.set->space, row->point);
  const bool on_stretch = GEOX_KIND_BIT(draft->kind) & GX_OVERLAP_KINDS;
  const double azimuth_a = azimuth_of(&compass, draft->direction_a),
               azimuth_b = azimuth_of(&compass, draft->direction_b);
  describe(cache, &draft->at.a, azimuth_a, &row->a);
  describe(cache, &draft->at.b, azimuth_b, &row->b);
  double between = fabs(azimuth_a - azimuth_b);
  between -= 180 * (between >= 180);
  row->kind = draft->kind;
  row->angle = on_stretch ? 0 : gx_min(between, 180 - between);
  row->overlap = on_stretch ? draft->overlap : NAN;
  row->gap = draft->gap;
  row->is_on_b = draft->is_on_b;
  row->same_way = draft->same_way;
}

void gx_add_row(gx_row_buffer *buffer, const gx_row_draft *draft) {
  const geox_search_options *options = buffer->options;
  const geox_point point = tidy(draft->at.a.id.set->space, draft->point);
  if (!is_wanted(options, draft) || (options->region && !gx_region_holds(options->region, point))) return;
  if (buffer->only_counts) {
    buffer->counts[draft->kind]++;
    return;
  }
  if (!GX_RESERVE(buffer->rows, 1)) {
    buffer->out_of_memory = true;
    return;
  }
  geox_row *row = &buffer->rows.at[buffer->rows.count];
  row->point = point;
  fill_row(buffer->cache, draft, row);
  buffer->rows.count += gx_row_passes(options, row);
}

void gx_row_buffer_free(gx_row_buffer *buffer) {
  free(buffer->rows.at);
  free(buffer->keys.at);
}

/* Exactly the input's point, at a vertex. */
static geox_point point_of(gx_linear_location location, gx_vec position) {
  return gx_at_vertex(location) ? gx_location_vertex(location)
                                : gx_drawn_align(location.id, gx_point_at(location.id.set->space, position));
}

/* A direction at one point, as the direction of that azimuth at another. */
static gx_vec carried(const gx_space *space, gx_vec direction, geox_point from, geox_point to) {
  const gx_compass there = compass_at(space, from), here = compass_at(space, to);
  return gx_add(gx_scale(here.east, gx_dot(direction, there.east)),
                gx_scale(here.north, gx_dot(direction, there.north)));
}

void gx_draft_locate(gx_cache *cache, gx_row_draft *draft, gx_linear_location where) {
  const gx_motion on_a = gx_location_motion(cache, &draft->at.a), on_b = gx_location_motion(cache, &draft->at.b);
  draft->is_on_b = !gx_same_edge(where.id, draft->at.a.id) || where.along != draft->at.a.along;
  draft->direction_a = on_a.velocity;
  draft->direction_b = on_b.velocity;
  draft->point = point_of(where, draft->is_on_b ? on_b.position : on_a.position);
}

void gx_draft_locate_apart(gx_cache *cache, gx_row_draft *draft, gx_linear_location where) {
  gx_draft_locate(cache, draft, where);
  const gx_linear_location other = draft->is_on_b ? draft->at.a : draft->at.b;
  gx_vec *direction = draft->is_on_b ? &draft->direction_a : &draft->direction_b;
  const geox_point there = point_of(other, gx_location_motion(cache, &other).position);
  *direction = carried(where.id.set->space, *direction, there, draft->point);
}

geox_row gx_row_of(gx_cache *cache, const gx_row_draft *draft) {
  geox_row row = {.point = tidy(draft->at.a.id.set->space, draft->point)};
  fill_row(cache, draft, &row);
  return row;
}

geox_row gx_row_of_a(gx_cache *cache, gx_linear_location location) {
  const gx_motion at = gx_location_motion(cache, &location);
  geox_row row = {.kind = GEOX_DANGLE,
                  .point = tidy(location.id.set->space, point_of(location, at.position)),
                  .b = {-1, UINT32_MAX, 0, 0, 0, NAN, NAN, NAN, NAN, NAN},
                  .angle = NAN,
                  .overlap = NAN};
  const gx_compass compass = compass_at(location.id.set->space, row.point);
  describe(cache, &location, azimuth_of(&compass, at.velocity), &row.a);
  return row;
}
