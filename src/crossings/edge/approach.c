#include "crossings/edge/approach.h"

#include "crossings/edge/edge.h"
#include "geodesic/intercept.h"

/* In radii. Nearer than this, going downhill along a geodesic finds its nearest point by chords. */
static const double DESCENT_REACH = 0.1;
/* Part of a target's noise, which makes it 20 nm on the Earth: the error in a position. */
static const double ROUNDING = 0.02;
/* Radians. A span has one nearest point if it is gentle and the target near, or if it is all but flat. */
static const double GENTLE_CONE = 1.0 / 8, FLAT_CONE = 1.0 / 256;
/* The secant method takes two or three steps; bisecting a span down to rounding takes 53. */
enum { MAX_STEPS = 60 };

/* Metres. A geodesic leaves the plane of its start's normal by curvature * torsion * length^3 / 6. */
static double twist_over(const gx_space *space, double length) {
  return space->curvature * space->torsion * length * length * length / 6;
}

/* True if a chord is as good as its geodesic, for direction and (once corrected) for length. */
static bool is_short(const gx_target *target, double chord) {
  return chord <= target->space->short_chord && twist_over(target->space, chord) <= ROUNDING * target->noise;
}

gx_way gx_way_to(const gx_target *target, gx_vec from) {
  const gx_space *space = target->space;
  const gx_vec chord = gx_sub(target->position, from);
  if (space->is_plane) return (gx_way){gx_norm(chord), chord};
  if (is_short(target, gx_norm(chord))) return (gx_way){gx_short_length(space, from, target->position), chord};
  const geox_point start = gx_from_xyz(space, from);
  const gx_inverse path = gx_solve_inverse(space->ellipsoid, start, target->point, NULL);
  const gx_compass compass = gx_compass_at(start);
  const gx_angle azimuth = gx_sincos(path.azi1);
  return (gx_way){path.length, gx_add(gx_scale(compass.east, azimuth.sin * path.length),
                                      gx_scale(compass.north, azimuth.cos * path.length))};
}

typedef struct {
  gx_cache *cache;
  gx_edge_id id;
  const gx_target *target;
  double limit;
  bool nearest_only, out_of_memory;
  gx_approaches *found;
} edge_search;

static void keep(edge_search *work, const gx_approach *approach) {
  if (!(approach->gap <= work->limit)) return;
  work->out_of_memory |= !GX_PUSH(*work->found, *approach);
  if (work->nearest_only) work->limit = gx_min(work->limit, approach->gap + GX_TIED_GAP);
}

static void keep_on_geodesic(edge_search *work, const gx_edge *edge, double along, double length, double gap) {
  const double rounding = ROUNDING * work->target->noise;
  const bool is_first = along <= rounding, is_last = !is_first && along >= length - rounding;
  const gx_vec position =
      is_first || is_last ? gx_edge_vertex(edge, is_last) : gx_geodesic_at(work->cache, edge, along).position;
  if (isnan(gap)) gap = gx_way_to(work->target, position).gap;
  if (is_first || is_last) along = is_last ? GX_AT_END : 0;
  keep(work, &(gx_approach){{work->id, along}, position, gap, 0, 1, edge->obb.arc.start, is_first, is_last});
}

/* The nearest point by chords settles most edges. The paper's interception does the rest. */
static void approach_geodesic(edge_search *work) {
  const gx_target *target = work->target;
  const gx_space *space = target->space;
  const gx_edge edge = gx_edge_load(work->id);
  if (gx_obb_is_bounded(&edge.obb) && gx_edge_curve(work->cache, &edge)->degree) {
    const gx_edge_offset foot = gx_edge_project(work->cache, &edge, target->position);
    const double chord = gx_chord(gx_geodesic_at(work->cache, &edge, foot.along).position, target->position);
    if (chord * space->curvature <= DESCENT_REACH) {
      if (gx_arc_at_least(space, chord - target->noise) > work->limit) return;
      const bool is_past_end =
          (foot.along == 0 || foot.along == foot.length) && foot.beyond > 2 * twist_over(space, chord) + target->noise;
      if (is_past_end || is_short(target, chord)) {
        keep_on_geodesic(work, &edge, foot.along, foot.length, NAN);
        return;
      }
    }
  }
  gx_geodesic_line line;
  const double length = gx_edge_solve(work->id, &line);
  const gx_foot foot = gx_foot_within(&line, target->point, length);
  keep_on_geodesic(work, &edge, foot.along, length, foot.distance);
}

/* A place on a path, as seen from the target. */
typedef struct {
  double fraction, gap;
  double ahead; /* metres by which the target lies further along the path's tangent */
  gx_vec position;
} sighting;

static sighting sight(const gx_path *path, const gx_target *target, double fraction) {
  const gx_motion at = gx_path_at(path, fraction);
  const gx_way way = gx_way_to(target, at.position);
  return (sighting){fraction, way.gap, gx_dot(way.heading, at.velocity) / (gx_norm(at.velocity) + DBL_MIN),
                    at.position};
}

/* The Illinois method, between a place with the target ahead and one with it behind. */
static sighting close_in(const gx_path *path, const gx_target *target, sighting low, sighting high) {
  sighting next = low;
  for (int step = 0, last_side = 0; step < MAX_STEPS; step++) {
    const double fraction = low.fraction + (high.fraction - low.fraction) * (low.ahead / (low.ahead - high.ahead));
    next = sight(path, target, fraction);
    if (fabs(next.ahead) <= ROUNDING * target->noise || fraction <= low.fraction || fraction >= high.fraction) break;
    const int side = next.ahead > 0 ? 1 : -1;
    *(side > 0 ? &low : &high) = next;
    if (side == last_side) (side > 0 ? &high : &low)->ahead /= 2;
    last_side = side;
  }
  return next;
}

static void approach_span(edge_search *work, const gx_path *path, const gx_span *span) {
  const double rounding = ROUNDING * work->target->noise;
  const sighting start = sight(path, work->target, span->from), end = sight(path, work->target, span->to);
  const bool falls_from_start = start.ahead > rounding, rises_to_end = end.ahead < -rounding;
  const sighting best = falls_from_start && rises_to_end ? close_in(path, work->target, start, end)
                        : falls_from_start || (!rises_to_end && end.gap < start.gap - rounding) ? end
                                                                                                : start;
  keep(work, &(gx_approach){{work->id, gx_along_of(path, best.fraction)},
                            best.position,
                            best.gap,
                            span->from,
                            span->to,
                            start.position,
                            best.fraction == span->from,
                            best.fraction == span->to});
}

static double chord_to_span(const gx_span *span, gx_vec point) {
  const gx_vec step = gx_sub(span->end, span->start), offset = gx_sub(point, span->start);
  return gx_chord(offset, gx_scale(step, gx_clamp(gx_dot(offset, step) / (gx_dot(step, step) + DBL_MIN), 0, 1)));
}

static void search_span(edge_search *work, const gx_path *path, const gx_span *span, double apart) {
  const gx_target *target = work->target;
  if (gx_arc_at_least(target->space, apart - span->deviation - target->noise) > work->limit) return;
  /* The gap is convex while it is under half the path's radius, which is at least chord / (2 cone). */
  const double cone = gx_span_cone(span);
  const bool is_convex = cone <= GENTLE_CONE && 4 * cone * (apart + span->deviation) <= span->chord;
  if (is_convex || cone <= FLAT_CONE || gx_span_is_tiny(span)) {
    approach_span(work, path, span);
    return;
  }
  gx_span halves[2];
  gx_halve_span(path, span, halves);
  const double aparts[] = {chord_to_span(&halves[0], target->position), chord_to_span(&halves[1], target->position)};
  const int nearer = aparts[1] < aparts[0];
  search_span(work, path, &halves[nearer], aparts[nearer]);
  if (!gx_cache_is_interrupted(work->cache)) search_span(work, path, &halves[!nearer], aparts[!nearer]);
}

bool gx_edge_approaches(gx_cache *cache, gx_edge_id id, const gx_target *target, double limit, bool nearest_only,
                        gx_approaches *found) {
  edge_search work = {cache, id, target, limit, nearest_only, false, found};
  if (gx_is_geodesic(id)) {
    approach_geodesic(&work);
  } else {
    const gx_path path = gx_drawn_path(id);
    const gx_span whole = gx_span_of(&path, 0, 1);
    search_span(&work, &path, &whole, chord_to_span(&whole, target->position));
  }
  return !work.out_of_memory;
}

static int compare_approaches(const void *left, const void *right) {
  const gx_approach *a = left, *b = right;
  return a->at.id.edge != b->at.id.edge ? GX_ORDER(a->at.id.edge, b->at.id.edge) : GX_ORDER(a->from, b->from);
}

void gx_sort_approaches(gx_approaches *approaches) {
  GX_SORT(*approaches, compare_approaches);
  size_t count = approaches->count > 0;
  for (size_t i = 1; i < approaches->count; i++)
    if (compare_approaches(&approaches->at[count - 1], &approaches->at[i])) approaches->at[count++] = approaches->at[i];
  approaches->count = count;
}

bool gx_approach_follows(const gx_approach *before, const gx_approach *after) {
  gx_edge_id id = before->at.id;
  if (before->to < 1) return gx_same_edge(id, after->at.id) && after->from == before->to;
  return after->from == 0 && gx_edge_step(&id, 1) && gx_same_edge(id, after->at.id);
}

/* False at the start or end of a part if the line gets nearer still in the next part. */
static bool is_local_minimum(const gx_approach *approaches, size_t count, size_t index) {
  const gx_approach *own = &approaches[index], *before = own - (index > 0), *after = own + (index + 1 < count);
  const gx_polyline *line = own->at.id.line;
  if (before == own || before->at.id.line != line)
    for (before = own; before + 1 < approaches + count && before[1].at.id.line == line;) before++;
  if (after == own || after->at.id.line != line)
    for (after = own; after > approaches && after[-1].at.id.line == line;) after--;
  if (own->is_first && !before->is_last && gx_approach_follows(before, own)) return false;
  return !(own->is_last && !after->is_first && gx_approach_follows(own, after));
}

const gx_approach *gx_nearest_approach(const gx_approach *approaches, size_t count) {
  size_t least = 0;
  for (size_t i = 1; i < count; i++)
    if (approaches[i].gap < approaches[least].gap) least = i;
  for (size_t i = 0; i < count; i++)
    if (approaches[i].gap <= approaches[least].gap + GX_TIED_GAP && is_local_minimum(approaches, count, i))
      return &approaches[i];
  return &approaches[least];
}
