/* Spans are halved until they are clear of each other, cross at an angle that allows one root at most, or run side by
 * side. There the gap is a polynomial to within rounding, and each root lies between two of its turns. */
#include "crossings/edge/path/roots.h"

#include "crossings/edge/drawn/orientation.h"
#include "crossings/edge/drawn/polynomial.h"

/* Radians. Spans cross clearly if the sine between their chords is this many times their two cones. */
static const double CLEAR_RATIO = 4;
/* At this cone (250 km of a geodesic on the Earth) the gap's ninth Chebyshev term is under 1e-22 of the radius. */
static const double NARROW_CONE = 0.02;
/* Metres: Newton's error is then its square over the paths' radius. */
static const double LAST_STEP = 1e-5;
enum { MAX_NEWTON_STEPS = 12, MAX_BRACKET_STEPS = 64 };

typedef struct {
  const gx_path *a, *b;
  gx_events *events;
  double tolerance;
} pair;

/* Charts of degrees repeat, so edges in one can cross at each turn of the globe that they share. */
static void cross_in_chart(const gx_path *a, const gx_path *b, gx_events *events) {
  const bool repeats = a->chart == GX_DEGREES || a->chart == GX_MERCATOR;
  const int first = repeats ? (int)ceil((gx_min(a->from.lon, a->to.lon) - gx_max(b->from.lon, b->to.lon)) / 360) : 0;
  const int last = repeats ? (int)floor((gx_max(a->from.lon, a->to.lon) - gx_min(b->from.lon, b->to.lon)) / 360) : 0;
  for (int turn = first; turn <= last; turn++) {
    const geox_point from = {b->from.lat, b->from.lon + 360 * turn}, to = {b->to.lat, b->to.lon + 360 * turn};
    const double start_b = gx_orientation(a->from, a->to, from), end_b = gx_orientation(a->from, a->to, to);
    if (GX_ORDER(start_b, 0) * GX_ORDER(end_b, 0) >= 0) continue;
    const double start_a = gx_orientation(from, to, a->from), end_a = gx_orientation(from, to, a->to);
    if (GX_ORDER(start_a, 0) * GX_ORDER(end_a, 0) < 0)
      gx_add_event(events, (gx_contact){start_a / (start_a - end_a), start_b / (start_b - end_b)}, GX_PASSAGE);
  }
}

static double within(const gx_span *span, double part) { return span->from + (span->to - span->from) * part; }

/* Newton's method; false if it cannot decide. A step's error is at most `slack` times the step, so one that lands
 * further outside a span than that proves a miss. */
static bool settle_by_newton(const pair *work, const gx_span *a, const gx_span *b, gx_contact guess, double slack) {
  gx_contact at = {within(a, guess.a), within(b, guess.b)};
  for (int i = 0; i < MAX_NEWTON_STEPS; i++) {
    const gx_motion on_a = gx_path_at(work->a, at.a), on_b = gx_path_at(work->b, at.b);
    const gx_vec gap = gx_sub(on_b.position, on_a.position),
                 up = gx_normal_at(work->a->space, gx_add(on_a.position, on_b.position));
    const gx_vec across_a = gx_cross(on_a.velocity, up), across_b = gx_cross(on_b.velocity, up);
    const double opening = gx_dot(on_a.velocity, across_b), speed_a = gx_norm(on_a.velocity),
                 speed_b = gx_norm(on_b.velocity);
    if (opening == 0) return false;
    const gx_contact next = {at.a + gx_dot(gap, across_b) / opening, at.b + gx_dot(gap, across_a) / opening};
    const double step = gx_max(fabs(next.a - at.a) * speed_a, fabs(next.b - at.b) * speed_b);
    at = (gx_contact){gx_clamp(next.a, a->from, a->to), gx_clamp(next.b, b->from, b->to)};
    const double outside = gx_max(fabs(next.a - at.a) * speed_a, fabs(next.b - at.b) * speed_b);
    if (outside > slack * step + LAST_STEP) return true;
    if (step > 2 * LAST_STEP) continue;
    if (gx_norm(gap) <= 8 * LAST_STEP && next.a > 0 && next.a < 1 && next.b > 0 && next.b < 1)
      gx_add_event(work->events, next, GX_PASSAGE);
    return true;
  }
  return false;
}

typedef struct {
  gx_contact at;
  double gap; /* of A to the left of B */
} station;

static station station_at(const pair *work, double fraction, double guess) {
  const gx_nearest foot = gx_descend(work->b, gx_path_at(work->a, fraction).position, guess, 0, 1);
  return (station){{fraction, foot.fraction}, foot.offset};
}

/* By false position, with the weight of an end that stays halved. */
static gx_contact root_between(const pair *work, station old, station new) {
  const double speed = gx_norm(gx_path_at(work->a, old.at.a).velocity);
  for (int i = 0; i < MAX_BRACKET_STEPS && new.gap != 0 && fabs(new.at.a - old.at.a) * speed > GX_LEAST_TOLERANCE / 16;
       i++) {
    const station next = station_at(work, new.at.a + (old.at.a - new.at.a) * new.gap / (new.gap - old.gap), new.at.b);
    if ((next.gap < 0) != (new.gap < 0))
      old = new;
    else
      old.gap /= 2;
    new = next;
  }
  return new.at;
}

static void follow_gap(const pair *work, const station samples[GX_MAX_TERMS]) {
  const station first = samples[0], last = samples[GX_MAX_TERMS - 1];
  double terms[GX_MAX_TERMS], turns[GX_MAX_TERMS], swing = 0;
  for (int i = 0; i < GX_MAX_TERMS; i++) terms[i] = samples[i].gap;
  gx_to_series(terms, GX_MAX_TERMS, 1);
  for (int k = 1; k < GX_MAX_TERMS; k++) swing += fabs(terms[k]);
  if (fabs(terms[0]) - swing > work->tolerance) return;
  gx_series_to_powers(terms, GX_MAX_TERMS, 1);
  const int count = gx_turning_points(terms, GX_MAX_TERMS, turns);
  station before = first;
  if (fabs(first.gap) <= work->tolerance) gx_add_event(work->events, first.at, GX_CLOSE);
  for (int i = 0; i <= count; i++) {
    const station next =
        i == count ? last : station_at(work, first.at.a + (last.at.a - first.at.a) * (turns[i] + 1) / 2, before.at.b);
    if ((before.gap < 0) != (next.gap < 0)) gx_add_event(work->events, root_between(work, before, next), GX_ROOT);
    if (fabs(next.gap) <= work->tolerance) gx_add_event(work->events, next.at, i == count ? GX_CLOSE : GX_TURN);
    before = next;
  }
}

/* Over the part of A's span that is abreast of B's. */
static void run_alongside(const pair *work, const gx_span *a, const gx_span *b) {
  const double one = gx_descend(work->a, b->start, within(a, 0.5), a->from, a->to).fraction;
  const double other = gx_descend(work->a, b->end, within(a, 0.5), a->from, a->to).fraction;
  if (one == other) return;
  station samples[GX_MAX_TERMS];
  for (int i = 0; i < GX_MAX_TERMS; i++)
    samples[i] = station_at(work, one + (other - one) * (gx_chebyshev_point(i, GX_MAX_TERMS) + 1) / 2,
                            i ? samples[i - 1].at.b : b->from);
  follow_gap(work, samples);
}

static void search_spans(const pair *work, const gx_span *a, const gx_span *b) {
  gx_contact guess;
  if (gx_chords_apart(a, b, &guess) > a->deviation + b->deviation + 2 * work->tolerance) return;
  const double cone_a = gx_span_cone(a), cone_b = gx_span_cone(b);
  const gx_vec up = gx_unit(gx_normal_at(work->a->space, a->start));
  const double sine =
      fabs(gx_dot(gx_cross(gx_sub(a->end, a->start), gx_sub(b->end, b->start)), up)) / (a->chord * b->chord + DBL_MIN);
  const bool is_clear = sine > CLEAR_RATIO * (cone_a + cone_b) + NARROW_CONE / 16;
  if (is_clear && settle_by_newton(work, a, b, guess, (CLEAR_RATIO - 1) * (cone_a + cone_b) / sine)) return;
  const bool is_tiny_a = gx_span_is_tiny(a), is_tiny_b = gx_span_is_tiny(b);
  if ((is_tiny_a && is_tiny_b) ||
      (!is_clear && (is_tiny_a || cone_a <= NARROW_CONE) && (is_tiny_b || cone_b <= NARROW_CONE))) {
    run_alongside(work, a, b);
    return;
  }
  const bool halves_a =
      is_tiny_b ||
      (!is_tiny_a && (gx_min(cone_a, cone_b) > NARROW_CONE ? a->deviation > b->deviation : cone_a > cone_b));
  gx_span halves[2];
  gx_halve_span(halves_a ? work->a : work->b, halves_a ? a : b, halves);
  for (int i = 0; i < 2; i++) search_spans(work, halves_a ? &halves[i] : a, halves_a ? b : &halves[i]);
}

void gx_find_events(const gx_path *a, const gx_path *b, gx_events *events) {
  if (gx_share_chart(a, b)) {
    cross_in_chart(a, b, events);
    return;
  }
  const gx_span whole_a = gx_span_of(a, 0, 1), whole_b = gx_span_of(b, 0, 1);
  search_spans(&(pair){a, b, events, a->space->tolerance}, &whole_a, &whole_b);
}
