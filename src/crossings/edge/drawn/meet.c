/* Where edges meet, if either is no geodesic. Events between which the edges never part by the tolerance are one zone.
 * A zone that holds a vertex is reported as that contact; any other is one crossing, or one touch. */
#include "crossings/edge/cache.h"
#include "crossings/edge/drawn/drawn.h"
#include "crossings/edge/drawn/orientation.h"
#include "crossings/edge/geodesic/geodesic.h"
#include "crossings/edge/path/roots.h"

/* In tolerances. Places further apart than this on one map are together on the ground only where it wraps or has a
 * pole. */
static const double SAME_PLACE = 1024;

static bool is_same_point(geox_point a, geox_point b) { return a.lat == b.lat && a.lon == b.lon; }

/* Where a projection is noisy, distances are judged on the map, which shrinks no step to under a quarter there. */
static bool is_on_as_drawn(const gx_path *path, geox_point point, double tolerance, double *fraction) {
  const double length = hypot(path->step.lon, path->step.lat);
  *fraction = ((point.lon - path->from.lon) * path->step.lon + (point.lat - path->from.lat) * path->step.lat) /
              gx_square(length);
  return *fraction > 0 && *fraction < 1 && fabs(gx_orientation(path->from, path->to, point)) <= length * tolerance / 4;
}

gx_proximity gx_drawn_proximity(const gx_edge *edge, const gx_prepared_lines *set, uint32_t vertex) {
  const gx_space *space = gx_space_for(edge);
  const gx_edge_id id = edge->id;
  for (int end = 0; space->is_flat && end < 2; end++)
    if (is_same_point(set->lines->points.at[vertex], gx_edge_ends(id)[end]))
      return (gx_proximity){0, end ? GX_AT_END : 0, 0};
  const gx_vec point = gx_vertex_position(set, vertex);
  const double to_start = gx_chord(point, space->is_flat ? gx_vertex_position(id.set, id.edge) : edge->obb.arc.start);
  const double to_end = gx_chord(point, space->is_flat ? gx_vertex_position(id.set, id.edge + 1) : edge->obb.arc.end);
  const gx_proximity at_vertex =
      to_start <= to_end ? (gx_proximity){to_start, 0, 0} : (gx_proximity){to_end, GX_AT_END, 0};
  if (at_vertex.distance <= space->tolerance) return at_vertex;
  const gx_path path = gx_drawn_path(id);
  double fraction = 0;
  if (id.set->lines->projection_fit.has_irregular && gx_are_on_one_map(set->lines, id.set->lines) &&
      is_on_as_drawn(&path, set->lines->points.at[vertex], space->tolerance / set->lines->options.unit, &fraction))
    return (gx_proximity){0, fraction, 0};
  if (set->lines->chart != GX_PROJECTED &&
      gx_chart_clears_point(&path, set->lines->points.at[vertex], space->snap_reach))
    return (gx_proximity){INFINITY, 0, 0};
  const gx_nearest foot = gx_path_nearest(&path, point, space->snap_reach);
  if (foot.fraction <= 0 || foot.fraction >= 1) return at_vertex;
  return (gx_proximity){foot.distance, foot.fraction, foot.offset > 0 ? 1 : -1};
}

gx_proximity gx_drawn_foot(const gx_edge *edge, const gx_prepared_lines *set, uint32_t vertex) {
  const gx_space *space = gx_space_for(edge);
  gx_proximity place = gx_drawn_proximity(edge, set, vertex);
  if (place.distance > space->snap_reach) return (gx_proximity){INFINITY, 0, 0};
  const gx_path path = gx_drawn_path(edge->id);
  const gx_vec foot = gx_path_at(&path, gx_fraction_of(&path, place.along)).position;
  if (!space->is_plane && place.distance > space->tolerance)
    place.distance = gx_geodesic_length(
        space, (geox_point[]){gx_from_xyz(space, foot), gx_from_xyz(space, gx_vertex_position(set, vertex))});
  for (uint32_t end = 0; end < 2; end++)
    if (gx_chord(foot, gx_vertex_position(edge->id.set, edge->id.edge + end)) <= space->tolerance)
      place.along = end ? GX_AT_END : 0;
  return place;
}

bool gx_drawn_is_loop(const gx_edge *edge) {
  return !gx_obb_is_bounded(&edge->obb) && edge->obb.chord <= gx_space_for(edge)->tolerance;
}

/* Straight lines that are together on their map at two places are so in between. */
static bool is_together_on_map(const gx_path *a, const gx_path *b, gx_contact at, double unit, double limit) {
  const geox_point one = gx_chart_at(a, at.a), other = gx_chart_at(b, at.b);
  return (fabs(one.lat - other.lat) + fabs(one.lon - other.lon)) * unit <= SAME_PLACE * limit;
}

static bool stay_within(const gx_path *a, const gx_path *b, gx_contact one, gx_contact other, double unit,
                        double limit) {
  if (gx_share_chart(a, b) && a->chart != GX_MERCATOR && is_together_on_map(a, b, one, unit, a->space->tolerance) &&
      is_together_on_map(a, b, other, unit, a->space->tolerance))
    return true;
  return gx_stay_together(a, b, one, other, limit);
}

static gx_contact fractions_of(const gx_path *a, const gx_path *b, gx_contact along) {
  return (gx_contact){gx_fraction_of(a, along.a), gx_fraction_of(b, along.b)};
}

static double unit_of(const gx_edge *edge) {
  return edge->id.set->lines->chart == GX_MERCATOR ? gx_space_for(edge)->a * GX_DEGREE
                                                   : edge->id.set->lines->options.unit;
}

bool gx_drawn_stay_within(gx_cache *cache, const gx_edge *a, const gx_edge *b, gx_contact one, gx_contact other,
                          double limit) {
  if (gx_space_for(a)->is_flat && limit == gx_space_for(a)->tolerance) return true;
  const gx_path path_a = gx_path_of(cache, a), path_b = gx_path_of(cache, b);
  return stay_within(&path_a, &path_b, fractions_of(&path_a, &path_b, one), fractions_of(&path_a, &path_b, other),
                     unit_of(a), limit);
}

bool gx_drawn_parts_to_left(gx_cache *cache, const gx_ray *base, const gx_ray *other) {
  const gx_path a = gx_path_of(cache, &base->edge), b = gx_path_of(cache, &other->edge);
  return gx_parts_to_left(&a, &b, fractions_of(&a, &b, (gx_contact){base->along, other->along}), base->direction,
                          other->direction);
}

geox_point gx_drawn_align(gx_edge_id id, geox_point point) {
  const geox_lines *lines = id.set->lines;
  if (lines->chart == GX_NO_CHART || lines->chart == GX_PROJECTED) return point;
  const geox_point from = gx_drawn_start(lines, id.edge), to = gx_edge_ends(id)[1];
  return (geox_point){from.lat == to.lat ? from.lat : point.lat, from.lon == to.lon ? from.lon : point.lon};
}

static int by_place(const void *left, const void *right) {
  const gx_event *one = left, *other = right;
  return one->at.a != other->at.a ? GX_ORDER(one->at.a, other->at.a) : GX_ORDER(one->at.b, other->at.b);
}

/* The middle one of the events of this type, or of all the events if none has it. */
static gx_contact middle_of(const gx_event *zone, size_t count, gx_event_type type) {
  size_t seen = 0;
  for (size_t i = 0; i < count; i++) seen += zone[i].type == type;
  for (size_t i = 0, wanted = seen / 2; i < count; i++)
    if (zone[i].type == type && !wanted--) return zone[i].at;
  return zone[count / 2].at;
}

static gx_crossing crossing_at(const gx_path *a, const gx_path *b, gx_contact at, bool is_touch) {
  const gx_motion on_a = gx_path_at(a, at.a);
  /* Kept off the vertices, since a meeting there would have been a contact. */
  const double last = 1 - DBL_EPSILON;
  return (gx_crossing){{gx_along_of(a, gx_clamp(at.a, DBL_MIN, last)), gx_along_of(b, gx_clamp(at.b, DBL_MIN, last))},
                       on_a.position,
                       on_a.velocity,
                       gx_path_at(b, at.b).velocity,
                       is_touch};
}

/* False if the zone holds a contact, which is reported in its place. */
static bool judge_zone(const gx_path *a, const gx_path *b, const gx_event *zone, size_t count, gx_crossing *crossing) {
  size_t passages = 0;
  for (size_t i = 0; i < count; i++) {
    if (zone[i].type == GX_CONTACT) return false;
    passages += zone[i].type == GX_PASSAGE;
  }
  bool is_touch = false;
  if (passages < count || fabs(zone[count - 1].at.a - zone[0].at.a) > sqrt(DBL_EPSILON)) {
    const gx_contact at = zone[count / 2].at;
    const int way = gx_dot(gx_path_at(a, at.a).velocity, gx_path_at(b, at.b).velocity) > 0 ? 1 : -1;
    is_touch = gx_parts_to_left(a, b, at, 1, way) != gx_parts_to_left(a, b, at, -1, -way);
  }
  *crossing = crossing_at(a, b, middle_of(zone, count, is_touch ? GX_TURN : passages ? GX_PASSAGE : GX_ROOT), is_touch);
  return true;
}

int gx_drawn_cross(gx_cache *cache, const gx_edge *a, const gx_edge *b, const gx_edge_relation *relation,
                   gx_crossing crossings[GX_MAX_CROSSINGS]) {
  const double tolerance = gx_space_for(a)->tolerance;
  const gx_contact *contacts = relation->contacts;
  /* Edges in contact cannot meet again on a flat map. Nor can edges that share a stretch, unless one goes far round the
   * globe. */
  if (relation->contact_count && gx_space_for(a)->is_flat) return 0;
  if (relation->contact_count == 2 && gx_obb_is_bounded(&a->obb) && gx_obb_is_bounded(&b->obb) &&
      gx_drawn_stay_within(cache, a, b, contacts[0], contacts[1], tolerance))
    return 0;
  const gx_path path_a = gx_path_of(cache, a), path_b = gx_path_of(cache, b);
  gx_events *events = &cache->events;
  events->list.count = 0;
  gx_find_events(&path_a, &path_b, events);
  if (!events->list.count) return 0;
  for (int i = 0; i < relation->contact_count; i++)
    gx_add_event(events, fractions_of(&path_a, &path_b, contacts[i]), GX_CONTACT);
  GX_SORT(events->list, by_place);
  const gx_event *list = events->list.at;
  int count = 0;
  for (size_t first = 0, end = 1; first < events->list.count && count < GX_MAX_CROSSINGS; first = end++) {
    while (end < events->list.count &&
           stay_within(&path_a, &path_b, list[end - 1].at, list[end].at, unit_of(a), tolerance))
      end++;
    count += judge_zone(&path_a, &path_b, list + first, end - first, &crossings[count]);
  }
  return count;
}
