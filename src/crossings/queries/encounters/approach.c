/* Time is cut wherever either track has a fix. Chords settle most of those spans. The rest are halved until the gap has
 * at most one turn in each, and then solved. */
#include "crossings/queries/encounters/approach.h"

#include "crossings/queries/encounters/gap.h"

enum { MAX_HALVINGS = 48 };
/* Metres. Relative motion that is this near to a straight line is taken for one: a tenth of the promised millimetre. */
static const double STRAIGHT_ENOUGH = 1e-4;
/* Part of its length. A span that strays by less turns by under 0.01 radians, so a cubic follows it well. */
static const double GENTLE_STRAY = 1.0 / 800;
/* Units of Z. It covers rounding, so that tracks which climb together just the bound apart stay close. */
static const double Z_ROUNDING = 1e-9;

/* A span of time, as far as its ends show it. */
typedef struct {
  double from, to;   /* times */
  gx_vec start, end; /* B less A */
  double stray;      /* metres from the chord between those */
} outline;

static uint32_t partner_of(gx_step b) { return (uint32_t)(b.track - b.table->set->tracks.at); }

/* No gap in the span is less. */
static inline double least_gap(const outline *span) {
  const gx_vec step = gx_sub(span->end, span->start);
  const double part = gx_clamp(-gx_dot(span->start, step) / (gx_dot(step, step) + DBL_MIN), 0, 1);
  return gx_norm(gx_add(span->start, gx_scale(step, part))) - span->stray;
}

/* True if the tracks are surely apart throughout, or surely close and no closer than before, which it then notes. */
static inline bool settle_by_chord(gx_lookout *lookout, uint32_t partner, const outline *span) {
  const double least = least_gap(span);
  if (least > lookout->limit) return true;
  gx_spell *spell = gx_spell_up_to(&lookout->spells, partner, span->from);
  if (!spell || least < spell->closest.gap) return false;
  /* An arc is its chord times 1 + turn^2 / 24 and smaller terms, for which 20 allows. */
  const double most = gx_max(gx_norm(span->start), gx_norm(span->end)) + span->stray;
  if (most * (1 + gx_square(most * lookout->space->curvature) / 20) > lookout->limit) return false;
  spell->time_out = span->to;
  return true;
}

/* For a span in which the gap only rises or only falls. */
static void note_monotone(gx_lookout *lookout, const gx_step_pair *pair, const gx_gap_sample *from,
                          const gx_gap_sample *to) {
  const bool starts_close = from->point.gap <= pair->limit, ends_close = to->point.gap <= pair->limit;
  if (!starts_close && !ends_close) return;
  const gx_encounter_point first = starts_close ? from->point : gx_gap_at_limit(pair, to, from).point;
  const gx_encounter_point last = ends_close ? to->point : gx_gap_at_limit(pair, from, to).point;
  gx_note_closeness(&lookout->spells, partner_of(pair->steps[1]), &first, &last);
}

/* For a span in which the gap has no turn but a least one. */
static void solve(gx_lookout *lookout, const gx_step_pair *pair, const gx_gap_sample *from, const gx_gap_sample *to) {
  if (!(from->opening < 0 && to->opening > 0)) {
    note_monotone(lookout, pair, from, to);
    return;
  }
  const gx_gap_sample least = gx_least_gap(pair, from, to);
  note_monotone(lookout, pair, from, &least);
  /* A fix just before a true turn is within a tie of it, but is no turn itself. */
  gx_spell *spell = gx_spell_up_to(&lookout->spells, partner_of(pair->steps[1]), least.point.time);
  if (spell && spell->closest.time >= from->point.time && least.point.gap < to->point.gap - GX_GAP_TIE &&
      least.point.gap < spell->closest.gap + GX_GAP_TIE)
    spell->closest = least.point;
  note_monotone(lookout, pair, &least, to);
}

/* Take the cubic that has the ends' positions and velocities, over a unit of time, and let those velocities differ from
 * the chord by at most e. Then it keeps within e of the chord in position and velocity, and accelerates by at most 6 e.
 * The square of the gap is convex if the least speed squared is over the greatest gap times that acceleration. */
static bool has_one_turn(const gx_gap_sample *from, const gx_gap_sample *to) {
  const gx_vec chord = gx_sub(to->apart.position, from->apart.position);
  const double seconds = to->elapsed - from->elapsed;
  const double e = gx_max(gx_chord(gx_scale(from->apart.velocity, seconds), chord),
                          gx_chord(gx_scale(to->apart.velocity, seconds), chord));
  const double speed = gx_norm(chord) - e, farthest = gx_max(from->point.gap, to->point.gap) + e;
  return e <= STRAIGHT_ENOUGH || (speed > 0 && speed * speed > 6 * e * farthest);
}

static void examine(gx_lookout *lookout, const gx_step_pair *pair, const gx_gap_sample *from, const gx_gap_sample *to,
                    int halvings) {
  outline span = {from->point.time, to->point.time, from->apart.position, to->apart.position, 0};
  bool is_gentle = true;
  for (int i = 0; i < 2; i++) {
    if (!gx_step_moves(pair->steps[i])) continue;
    const double stray = gx_travel_stray(&pair->travels[i], from->fractions[i], to->fractions[i]);
    const double length = pair->travels[i].length * (to->point.part[i] - from->point.part[i]);
    is_gentle &= stray <= gx_max(GENTLE_STRAY * length, STRAIGHT_ENOUGH);
    span.stray += stray;
  }
  if (settle_by_chord(lookout, partner_of(pair->steps[1]), &span) || gx_cache_is_interrupted(lookout->cache)) return;
  if (halvings == MAX_HALVINGS || (is_gentle && has_one_turn(from, to))) {
    solve(lookout, pair, from, to);
    return;
  }
  const gx_gap_sample middle = gx_sample_gap(pair, (from->elapsed + to->elapsed) / 2);
  examine(lookout, pair, from, &middle, halvings + 1);
  examine(lookout, pair, &middle, to, halvings + 1);
}

static double z_at(gx_step step, double time) {
  const double *z = gx_track_values(step.table->set, step.track, GX_Z);
  if (!z) return NAN;
  z += step.fix - step.track->first;
  return z[0] + (z[1] - z[0]) * gx_step_part(step, time, 0);
}

static double z_apart(double bound, gx_step a, gx_step b, double time) {
  const double apart = z_at(b, time) - z_at(a, time);
  return fabs(fabs(apart) - bound) <= Z_ROUNDING ? copysign(bound, apart) : apart;
}

/* Narrows the times to those at which Z is within its bound. False if that leaves none. */
static bool clip_by_z(double bound, gx_step a, gx_step b, double *from, double *to) {
  const double first = z_apart(bound, a, b, *from), rise = z_apart(bound, a, b, *to) - first;
  const double start = *from, seconds = *to - *from;
  if (!isfinite(rise)) return false;
  if (rise == 0) return fabs(first) <= bound;
  const double enters = (-copysign(bound, rise) - first) / rise, leaves = (copysign(bound, rise) - first) / rise;
  if (enters > 0) *from = start + enters * seconds;
  if (leaves < 1) *to = gx_min(*to, start + leaves * seconds);
  return *from < *to;
}

static inline gx_vec on_chord(gx_step step, double time) {
  const gx_waypoint *ends = gx_step_ends(step);
  return gx_add(ends[0].position, gx_scale(gx_sub(ends[1].position, ends[0].position), gx_step_part(step, time, 0)));
}

static void compare_steps(gx_lookout *lookout, gx_step a, gx_step b) {
  double from = gx_max(gx_step_times(a)[0], gx_step_times(b)[0]), to = gx_min(gx_step_times(a)[1], gx_step_times(b)[1]);
  if (from >= to || (lookout->max_dz < INFINITY && !clip_by_z(lookout->max_dz, a, b, &from, &to))) return;
  const outline span = {from, to, gx_sub(on_chord(b, from), on_chord(a, from)),
                        gx_sub(on_chord(b, to), on_chord(a, to)),
                        (double)gx_step_ends(a)->stray + gx_step_ends(b)->stray};
  if (settle_by_chord(lookout, partner_of(b), &span)) return;
  gx_step_pair pair; /* not zeroed, since the travels are large */
  pair.space = lookout->space;
  pair.steps[0] = a;
  pair.steps[1] = b;
  pair.start = from;
  pair.end = to;
  pair.limit = lookout->limit;
  gx_step_pair_start(&pair, lookout->cache);
  const gx_gap_sample first = gx_sample_gap(&pair, 0), last = gx_sample_gap(&pair, to - from);
  examine(lookout, &pair, &first, &last, 0);
}

/* For a stage that takes time. */
static gx_vec on_stage_chord(const gx_timetable *table, const gx_stage *stage, double time) {
  const double *times = table->set->times.at;
  const gx_vec start = table->waypoints[stage->first].position, end = table->waypoints[stage->end].position;
  if (isinf(times[stage->first])) return start;
  return gx_add(start,
                gx_scale(gx_sub(end, start), (time - times[stage->first]) / (times[stage->end] - times[stage->first])));
}

/* Ships and aircraft mostly hold their course and speed, so this rules out most stages whose boxes overlap. */
static bool may_be_close(double limit, const gx_timetable *table_a, const gx_stage *a, const gx_timetable *table_b,
                         const gx_stage *b) {
  const double *times_a = table_a->set->times.at, *times_b = table_b->set->times.at;
  const double from = gx_max(times_a[a->first], times_b[b->first]), to = gx_min(times_a[a->end], times_b[b->end]);
  if (from >= to) return false;
  const outline span = {from, to, gx_sub(on_stage_chord(table_b, b, from), on_stage_chord(table_a, a, from)),
                        gx_sub(on_stage_chord(table_b, b, to), on_stage_chord(table_a, a, to)),
                        (double)a->stray + b->stray};
  return least_gap(&span) <= limit;
}

void gx_compare_stages(gx_lookout *lookout, const gx_timetable *table_a, const gx_stage *a, const gx_timetable *table_b,
                       const gx_stage *b) {
  if (!may_be_close(lookout->limit, table_a, a, table_b, b)) return;
  gx_step on_a = {table_a, &table_a->set->tracks.at[a->track], a->first};
  gx_step on_b = {table_b, &table_b->set->tracks.at[b->track], b->first};
  while (on_a.fix < a->end && on_b.fix < b->end) {
    compare_steps(lookout, on_a, on_b);
    const double end_a = gx_step_times(on_a)[1], end_b = gx_step_times(on_b)[1];
    on_a.fix += end_a <= end_b;
    on_b.fix += end_b <= end_a;
  }
}
