#include "crossings/edge/path/distance.h"

/* Each step multiplies the error by the distance times the curvature, which is at most a half for a point within reach.
 */
enum { MAX_STEPS = 40 };
/* Metres. The distance then errs by its square over the path's radius, which is under 5 nm down to a radius of 1 m. */
static const double LAST_STEP = 1e-4;
/* Radians. A span is taken to have one nearest point if it is gentle and the point near, or if it is all but flat. */
static const double GENTLE_CONE = 1.0 / 8, FLAT_CONE = 1.0 / 256;
/* Between two meetings the gap is one smooth hump or a few. Seven samples find the height of one to 2%. */
enum { GAP_SAMPLES = 7 };
/* Steps that grow by this find a hump's height to 4%. */
static const double GROWTH = 1.5;

gx_nearest gx_descend(const gx_path *path, gx_vec point, double guess, double from, double to) {
  double fraction = gx_clamp(guess, from, to);
  for (int step = 1;; step++) {
    const gx_motion at = gx_path_at(path, fraction);
    const gx_vec miss = gx_sub(point, at.position);
    const double speed2 = gx_dot(at.velocity, at.velocity) + DBL_MIN;
    const double next = gx_clamp(fraction + gx_dot(miss, at.velocity) / speed2, from, to);
    if (gx_square(next - fraction) * speed2 <= LAST_STEP * LAST_STEP || step == MAX_STEPS) {
      const gx_vec left = gx_cross(gx_normal_at(path->space, at.position), at.velocity);
      return (gx_nearest){next, gx_norm(gx_sub(miss, gx_scale(at.velocity, next - fraction))),
                          gx_dot(miss, left) / (gx_norm(left) + DBL_MIN)};
    }
    fraction = next;
  }
}

static double foot_on_chord(const gx_span *span, gx_vec point) {
  return gx_clamp(
      gx_dot(gx_sub(point, span->start), gx_sub(span->end, span->start)) / (gx_square(span->chord) + DBL_MIN), 0, 1);
}

static gx_vec on_chord(const gx_span *span, double fraction) {
  return gx_add(span->start, gx_scale(gx_sub(span->end, span->start), fraction));
}

static void search_span(const gx_path *path, const gx_span *span, gx_vec point, double limit, gx_nearest *best) {
  const double foot = foot_on_chord(span, point), apart = gx_chord(on_chord(span, foot), point),
               cone = gx_span_cone(span);
  if (apart - span->deviation > gx_min(limit, best->distance)) return;
  /* The distance is convex while it is under the radius, which is at least chord / (2 cone). */
  const bool is_convex = cone <= GENTLE_CONE && 4 * cone * (apart + span->deviation) <= span->chord;
  if (is_convex || cone <= FLAT_CONE || gx_span_is_tiny(span)) {
    const gx_nearest found = gx_descend(path, point, span->from + (span->to - span->from) * foot, span->from, span->to);
    if (found.distance < best->distance) *best = found;
    return;
  }
  gx_span halves[2];
  gx_halve_span(path, span, halves);
  for (int i = 0; i < 2; i++) search_span(path, &halves[i != (foot > 0.5)], point, limit, best);
}

gx_nearest gx_path_nearest(const gx_path *path, gx_vec point, double limit) {
  gx_nearest best = {.distance = INFINITY};
  const gx_span whole = gx_span_of(path, 0, 1);
  search_span(path, &whole, point, limit, &best);
  return best;
}

/* The common normal's foot on A, then each chord's nearest point to the other's. */
double gx_chords_apart(const gx_span *a, const gx_span *b, gx_contact *at) {
  const gx_vec along_b = gx_sub(b->end, b->start), normal = gx_cross(gx_sub(a->end, a->start), along_b);
  at->a = gx_clamp(gx_dot(gx_cross(gx_sub(b->start, a->start), along_b), normal) / (gx_dot(normal, normal) + DBL_MIN),
                   0, 1);
  at->b = foot_on_chord(b, on_chord(a, at->a));
  at->a = foot_on_chord(a, on_chord(b, at->b));
  return gx_chord(on_chord(a, at->a), on_chord(b, at->b));
}

bool gx_stay_together(const gx_path *a, const gx_path *b, gx_contact one, gx_contact other, double limit) {
  /* The samples are symmetric, so the answer is the same from either end. */
  if (other.a < one.a) return gx_stay_together(a, b, other, one, limit);
  const double low = gx_min(one.b, other.b), high = gx_max(one.b, other.b);
  for (int i = 0; i < GAP_SAMPLES; i++) {
    const double part = ((i + GAP_SAMPLES / 2) % GAP_SAMPLES + 1.0) /
                        (GAP_SAMPLES + 1); /* NOLINT(bugprone-integer-division): the middle first */
    const gx_vec point = gx_path_at(a, one.a + (other.a - one.a) * part).position;
    if (gx_descend(b, point, one.b + (other.b - one.b) * part, low, high).distance > limit) return false;
  }
  /* B must also not have gone round the globe between the two places. */
  return gx_descend(a, gx_path_at(b, (low + high) / 2).position, (one.a + other.a) / 2, one.a, other.a).distance <=
         limit;
}

bool gx_parts_to_left(const gx_path *a, const gx_path *b, gx_contact from, int direction_a, int direction_b) {
  const double left_a = direction_a > 0 ? 1 - from.a : from.a, left_b = direction_b > 0 ? 1 - from.b : from.b;
  const double low = direction_a > 0 ? from.a : 0, high = direction_a > 0 ? 1 : from.a;
  const double tolerance = a->space->tolerance;
  double gone = gx_max(tolerance / (gx_norm(gx_path_at(b, from.b).velocity) + DBL_MIN), DBL_EPSILON);
  for (gx_nearest foot = {.fraction = from.a};;) {
    const gx_vec point = gx_path_at(b, from.b + direction_b * gx_min(gone, left_b)).position;
    foot = gx_descend(a, point, foot.fraction, low, high);
    if (left_a > 0 && foot.fraction == (direction_a > 0)) {
      /* A has ended first, so the side is judged at its end. */
      const gx_vec tip = gx_path_at(a, foot.fraction).position;
      return direction_b * gx_descend(b, tip, from.b + direction_b * gone, 0, 1).offset < 0;
    }
    if (fabs(foot.offset) > tolerance || gone >= left_b) return direction_a * foot.offset > 0;
    gone *= GROWTH;
  }
}
