/* Two edges are halved until they are clear of each other or gentle. Between gentle spans the distance has its turns
 * only at a few samples, which are found first; spans that are all but straight are taken for their chords. */
#include "crossings/edge/path/closeness.h"

#include "crossings/edge/drawn/drawn.h"
#include "crossings/edge/geodesic/geodesic.h"
#include "geodesic/intercept.h"

/* Radians: 6 km of a geodesic. The offset between such spans is a parabola to within 0.1 mm on the Earth. */
static const double GENTLE_CONE = 1.0 / 2048;
/* Metres, or that part of a limit under a metre: by how much chords may move the ends of a close part. */
static const double FLAT = 1e-4;
/* False position gains half as many digits again at each step, and bisection needs 52. */
enum { MAX_STEPS = 60, MAX_SAMPLES = 9 };

typedef struct {
  gx_cache *cache;
  gx_path a, b;
  double limit;
  gx_close_visitor visit; /* to find the close parts */
  void *user;
  gx_closest best; /* to find the closest points */
  double tie;
} closeness_search;

/* Where offset + s step is no longer than limit. */
GX_ALWAYS_INLINE gx_range within_ball(gx_vec offset, gx_vec step, double limit) {
  const double scale = 1 / (gx_dot(step, step) + DBL_MIN), middle = -gx_dot(offset, step) * scale;
  const gx_vec least = gx_add(offset, gx_scale(step, middle));
  const double rest = limit * limit - gx_dot(least, least);
  if (rest < 0) return GX_NO_RANGE;
  const double half = sqrt(rest * scale);
  return (gx_range){middle - half, middle + half};
}

static gx_range clipped(gx_range range, gx_range to) {
  range = (gx_range){gx_max(range.low, to.low), gx_min(range.high, to.high)};
  return range.low <= range.high ? range : GX_NO_RANGE;
}

static gx_range joined(gx_range one, gx_range other) {
  return (gx_range){gx_min(one.low, other.low), gx_max(one.high, other.high)};
}

/* The part of A's chord that is within the limit of B's. That neighbourhood is convex: a cylinder and two balls. */
static gx_range within_capsule(const gx_span *a, const gx_span *b, double limit) {
  const gx_vec step = gx_sub(a->end, a->start), offset = gx_sub(a->start, b->start);
  const gx_vec axis = gx_scale(gx_sub(b->end, b->start), 1 / (b->chord + DBL_MIN));
  const double along = gx_dot(offset, axis), rate = gx_dot(step, axis);
  const gx_range beside = clipped(
      within_ball(gx_sub(offset, gx_scale(axis, along)), gx_sub(step, gx_scale(axis, rate)), limit), GX_WHOLE_EDGE);
  /* The balls lie inside the endless cylinder. */
  const double first = along + rate * beside.low, last = along + rate * beside.high;
  if (beside.low > beside.high || (gx_min(first, last) > 0 && gx_max(first, last) < b->chord)) return beside;
  const gx_range abreast = within_ball((gx_vec){along - b->chord / 2, 0, 0}, (gx_vec){rate, 0, 0}, b->chord / 2);
  const gx_range balls = joined(within_ball(offset, step, limit), within_ball(gx_sub(a->start, b->end), step, limit));
  return clipped(joined(balls, clipped(beside, abreast)), GX_WHOLE_EDGE);
}

static double place_in(const gx_span *span, double part) {
  return part >= 1 ? span->to : span->from + (span->to - span->from) * part;
}

/* A geodesic deviates upward, at right angles to the distance measured, so that counts only to second order. */
static bool are_flat(bool are_geodesics, double deviations, double limit) {
  const double allowed = FLAT * gx_min(limit, 1);
  return deviations <= allowed ||
         (are_geodesics && deviations * deviations <= allowed * limit && deviations <= 1000 * FLAT);
}

bool gx_close_part_by_chords(const gx_span *a, const gx_span *b, bool are_geodesics, double limit, gx_range *part) {
  if (!are_flat(are_geodesics, a->deviation + b->deviation, limit)) return false;
  /* The curves may just reach the limit where their chords do not. */
  const gx_range within = within_capsule(a, b, limit + gx_min(a->deviation + b->deviation, FLAT * gx_min(limit, 1)));
  *part = within.low > within.high ? GX_NO_RANGE : (gx_range){place_in(a, within.low), place_in(a, within.high)};
  return true;
}

/* What is measured from a point of A to a span of B. */
typedef enum { EXCESS, OFFSET, DRIFT, MEASURES } measure;

typedef struct {
  gx_contact at;
  double values[MEASURES]; /* its distance less the limit; its offset to the left; the sine of their angle */
} sample;

static sample look(const closeness_search *work, const gx_span *b, double fraction, double guess) {
  const gx_motion on_a = gx_path_at(&work->a, fraction);
  const gx_nearest foot = gx_descend(&work->b, on_a.position, guess, b->from, b->to);
  const gx_vec ahead = gx_path_at(&work->b, foot.fraction).velocity;
  const double drift =
      gx_dot(gx_cross(gx_unit(ahead), gx_unit(on_a.velocity)), gx_unit(gx_normal_at(work->a.space, on_a.position)));
  return (sample){{fraction, foot.fraction}, {foot.distance - work->limit, foot.offset, drift}};
}

static bool changes_sign(const sample *one, const sample *other, measure which) {
  return (one->values[which] > 0) != (other->values[which] > 0);
}

/* By false position, with the Illinois rule. */
static sample zero_between(const closeness_search *work, const gx_span *b, sample old, sample latest, measure which) {
  const double noise = which == DRIFT ? DBL_EPSILON : GX_TIE / 4;
  double weight = old.values[which];
  for (int step = 0;
       step < MAX_STEPS && fabs(latest.values[which]) > noise && fabs(latest.at.a - old.at.a) > DBL_EPSILON; step++) {
    const double part = latest.values[which] / (latest.values[which] - weight);
    const sample next = look(work, b, latest.at.a + (old.at.a - latest.at.a) * part, latest.at.b);
    weight /= 2;
    if (changes_sign(&next, &latest, which)) {
      old = latest;
      weight = old.values[which];
    }
    latest = next;
  }
  return latest;
}

static void insert(sample *samples, int *count, sample added) {
  int place = (*count)++;
  for (; place && samples[place - 1].at.a > added.at.a; place--) samples[place] = samples[place - 1];
  samples[place] = added;
}

/* A's ends, the feet of B's, where the spans are parallel, and where they cross. */
static int find_samples(const closeness_search *work, const gx_span *a, const gx_span *b, sample samples[MAX_SAMPLES]) {
  int count = 0;
  insert(samples, &count, look(work, b, a->from, b->from));
  insert(samples, &count, look(work, b, a->to, b->to));
  if (changes_sign(&samples[0], &samples[1], DRIFT))
    insert(samples, &count, zero_between(work, b, samples[0], samples[1], DRIFT));
  for (int i = count - 1; i > 0; i--)
    if (changes_sign(&samples[i - 1], &samples[i], OFFSET))
      insert(samples, &count, zero_between(work, b, samples[i - 1], samples[i], OFFSET));
  for (int end = 0; end < 2; end++) {
    const double foot = gx_descend(&work->a, end ? b->end : b->start, a->from, a->from, a->to).fraction;
    if (foot > a->from && foot < a->to) insert(samples, &count, look(work, b, foot, end ? b->to : b->from));
  }
  return count;
}

static bool is_gentle(const gx_span *span) { return gx_span_cone(span) <= GENTLE_CONE || gx_span_is_tiny(span); }

typedef struct {
  gx_span a, b;
} span_pair;

/* Halves the span that is further from gentle. */
static void halve_pair(const closeness_search *work, const gx_span *a, const gx_span *b, span_pair pairs[2]) {
  const bool halves_a = is_gentle(b) || (!is_gentle(a) && a->deviation >= b->deviation);
  gx_span halves[2];
  gx_halve_span(halves_a ? &work->a : &work->b, halves_a ? a : b, halves);
  for (int i = 0; i < 2; i++) pairs[i] = halves_a ? (span_pair){halves[i], *b} : (span_pair){*a, halves[i]};
}

static void visit_gentle(const closeness_search *work, const gx_span *a, const gx_span *b) {
  sample samples[MAX_SAMPLES];
  const int count = find_samples(work, a, b, samples);
  for (int i = 1; i < count; i++) {
    sample ends[2] = {samples[i - 1], samples[i]};
    if (gx_min(ends[0].values[EXCESS], ends[1].values[EXCESS]) > 0) continue;
    if (changes_sign(&ends[0], &ends[1], EXCESS))
      ends[ends[1].values[EXCESS] > 0] = zero_between(work, b, samples[i - 1], samples[i], EXCESS);
    work->visit(&(gx_close_part){{ends[0].at.a, ends[1].at.a}}, work->user);
  }
}

/* True if all of A's span was found to be close, so that no other part of B need be looked at for it. */
static bool visit_spans(const closeness_search *work, const gx_span *a, const gx_span *b) {
  if (gx_least_apart(a, b) > work->limit || gx_cache_is_interrupted(work->cache)) return false;
  if (gx_is_all_within(a, b, work->limit)) {
    work->visit(&(gx_close_part){{a->from, a->to}}, work->user);
    return true;
  }
  gx_range part;
  if (gx_close_part_by_chords(a, b, work->a.edge && work->b.edge, work->limit, &part)) {
    if (part.low <= part.high) work->visit(&(gx_close_part){part}, work->user);
    return false;
  }
  if (is_gentle(a) && is_gentle(b)) {
    visit_gentle(work, a, b);
    return false;
  }
  span_pair pairs[2];
  halve_pair(work, a, b, pairs);
  const bool first = visit_spans(work, &pairs[0].a, &pairs[0].b);
  if (pairs[0].a.to == a->to) return first || visit_spans(work, &pairs[1].a, &pairs[1].b);
  return visit_spans(work, &pairs[1].a, &pairs[1].b) && first;
}

void gx_visit_close_pieces(gx_cache *cache, const gx_piece *a, const gx_piece *b, double limit, gx_close_visitor visit,
                           void *user) {
  const closeness_search work = {cache, a->path, b->path, limit, .visit = visit, .user = user};
  visit_spans(&work, &a->span, &b->span);
}

void gx_visit_close_parts(gx_cache *cache, const gx_edge *a, const gx_edge *b, gx_range among, double limit,
                          gx_close_visitor visit, void *user) {
  const closeness_search work = {cache, gx_path_of(cache, a), gx_path_of(cache, b),
                                 limit, .visit = visit,       .user = user};
  const gx_span span_a = gx_span_of(&work.a, among.low, among.high), span_b = gx_span_of(&work.b, 0, 1);
  visit_spans(&work, &span_a, &span_b);
}

static void keep_closest(closeness_search *work, const sample *found) {
  const double gap = found->values[EXCESS] + work->limit;
  if (gap < work->best.gap + (found->at.a < work->best.at.a ? work->tie : -work->tie))
    work->best = (gx_closest){found->at, gap};
}

/* `least` is gx_least_apart of the spans. The nearer half goes first, so that it may rule out the other. */
static void seek_closest(closeness_search *work, const gx_span *a, const gx_span *b, double least) {
  if (least > gx_min(work->limit, work->best.gap + work->tie) || gx_cache_is_interrupted(work->cache)) return;
  if (is_gentle(a) && is_gentle(b)) {
    sample samples[MAX_SAMPLES];
    const int count = find_samples(work, a, b, samples);
    for (int i = 0; i < count; i++) keep_closest(work, &samples[i]);
    return;
  }
  span_pair pairs[2];
  halve_pair(work, a, b, pairs);
  const double bounds[] = {gx_least_apart(&pairs[0].a, &pairs[0].b), gx_least_apart(&pairs[1].a, &pairs[1].b)};
  for (int i = 0; i < 2; i++) {
    const int next = i != (bounds[1] < bounds[0]);
    seek_closest(work, &pairs[next].a, &pairs[next].b, bounds[next]);
  }
}

gx_closest gx_find_closest(gx_cache *cache, const gx_piece *a, const gx_piece *b, double limit, double tie) {
  closeness_search work = {cache, a->path, b->path, limit, .best.gap = INFINITY, .tie = tie};
  seek_closest(&work, &a->span, &b->span, gx_least_apart(&a->span, &b->span));
  return work.best;
}

static gx_closest foot_of_end(const gx_span *a, const gx_span *b, bool of_a, bool end) {
  const gx_span *own = of_a ? a : b, *onto = of_a ? b : a;
  const gx_vec step = gx_sub(onto->end, onto->start), offset = gx_sub(end ? own->end : own->start, onto->start);
  const double foot = gx_clamp(gx_dot(offset, step) / (gx_dot(step, step) + DBL_MIN), 0, 1);
  return (gx_closest){of_a ? (gx_contact){end, foot} : (gx_contact){foot, end}, gx_chord(offset, gx_scale(step, foot))};
}

/* Geodesics that do not cross are closest at an end of one. Their deviations are upward, so they change that gap by
 * their square over twice the gap, and they alone part the chords of geodesics that cross. */
bool gx_closest_by_chords(const gx_span *a, const gx_span *b, gx_closest *closest) {
  gx_closest best = {.gap = INFINITY};
  for (int i = 0; i < 4; i++) {
    const gx_closest found = foot_of_end(a, b, i < 2, i % 2);
    if (found.gap < best.gap + (found.at.a < best.at.a ? GX_TIE : -GX_TIE)) best = found;
  }
  const double deviations = a->deviation + b->deviation;
  if (deviations * deviations > best.gap * GX_TIE / 5 || best.gap <= 4 * (deviations + GX_TIE)) return false;
  gx_contact nearest;
  *closest = gx_chords_apart(a, b, &nearest) <= deviations + GX_TIE ? (gx_closest){nearest, 0} : best;
  return true;
}

/* Within the tolerance of a vertex is at it. */
static gx_linear_location location_at(const gx_path *path, gx_edge_id id, double fraction, gx_vec *position) {
  const gx_motion at = gx_path_at(path, fraction);
  const double slack = path->space->tolerance / (gx_norm(at.velocity) + DBL_MIN);
  const gx_linear_location location = {id, fraction <= slack       ? 0
                                           : fraction >= 1 - slack ? GX_AT_END
                                                                   : gx_along_of(path, fraction)};
  *position = gx_at_vertex(location) ? gx_vertex_position(id.set, id.edge + (location.along > 0)) : at.position;
  return location;
}

double gx_settle_closest(gx_cache *cache, const gx_edge *a, const gx_edge *b, gx_contact at, gx_meeting *locations) {
  const gx_space *space = gx_space_for(a);
  const gx_path path_a = gx_path_of(cache, a), path_b = gx_path_of(cache, b);
  gx_vec on_a, on_b;
  *locations = (gx_meeting){location_at(&path_a, a->id, at.a, &on_a), location_at(&path_b, b->id, at.b, &on_b)};
  const double chord = gx_chord(on_a, on_b);
  if (space->is_plane) return chord;
  /* The nearest point by a chord is within torsion * chord^2 of the true one. Where that shows, the paper's is used. */
  const bool moves_a = gx_at_vertex(locations->b);
  gx_linear_location *moved = moves_a ? &locations->a : &locations->b;
  if (space->torsion * chord * chord > GX_TIE && gx_at_vertex(locations->a) != moves_a && gx_is_geodesic(moved->id)) {
    gx_geodesic_line line;
    const double length = gx_edge_solve(moved->id, &line);
    const gx_foot foot = gx_foot_near(&line, gx_from_xyz(space, moves_a ? on_b : on_a), moved->along);
    if (foot.along > 0 && foot.along < length && fabs(foot.along - moved->along) <= space->torsion * chord * chord) {
      moved->along = foot.along;
      return foot.distance;
    }
  }
  if (chord <= space->short_chord) return gx_short_length(space, on_a, on_b);
  return gx_geodesic_length(space, (geox_point[]){gx_from_xyz(space, on_a), gx_from_xyz(space, on_b)});
}

bool gx_leaves_ball(const gx_path *path, const gx_span *span, gx_vec centre, double radius) {
  const double farthest = gx_max(gx_chord(span->start, centre), gx_chord(span->end, centre));
  if (farthest > radius) return true;
  if (farthest + span->deviation <= radius || are_flat(false, span->deviation, radius) || gx_span_is_tiny(span))
    return false;
  gx_span halves[2];
  gx_halve_span(path, span, halves);
  return gx_leaves_ball(path, &halves[0], centre, radius) || gx_leaves_ball(path, &halves[1], centre, radius);
}

double gx_chord_for(const gx_space *space, double length) {
  if (space->is_plane) return length;
  const double least = gx_min(space->a, space->ellipsoid->b), greatest = gx_max(space->a, space->ellipsoid->b);
  const double radius = greatest * greatest / least;
  return 2 * radius * sin(length / (2 * radius));
}
