#include "crossings/queries/encounters/gap.h"

/* Both searches take a few steps. The rest are for halving, where the gap is nearly level. */
enum { MAX_STEPS = 64 };
/* Seconds. A step this small ends a search: at 10 km/s it is a tie. */
static const double LAST_STEP = 1e-11;
/* Metres. Positions are rounded by about this, so no search gets nearer. */
static const double ROUNDING = 4e-9;

void gx_step_pair_start(gx_step_pair *pair, gx_cache *cache) {
  for (int i = 0; i < 2; i++) {
    const gx_waypoint *ends = gx_step_ends(pair->steps[i]);
    if (gx_step_moves(pair->steps[i]))
      gx_travel_start(&pair->travels[i], cache, gx_step_edge(pair->steps[i]),
                      (gx_vec[]){ends[0].position, ends[1].position});
  }
}

static double speed_towards(const gx_motion *motion, geox_point point, double azimuth) {
  const gx_compass compass = gx_compass_at(point);
  const gx_angle heading = gx_sincos(azimuth);
  return gx_dot(motion->velocity, compass.east) * heading.sin + gx_dot(motion->velocity, compass.north) * heading.cos;
}

/* The gap grows by B's speed along the geodesic between them, less A's. */
static void measure_by_solver(const gx_space *space, const gx_motion motions[2], gx_gap_sample *sample) {
  const geox_point a = gx_from_xyz(space, motions[0].position), b = gx_from_xyz(space, motions[1].position);
  const gx_inverse between = gx_solve_inverse(space->ellipsoid, a, b, NULL);
  sample->point.gap = between.length;
  sample->opening =
      between.length * (speed_towards(&motions[1], b, between.azi2) - speed_towards(&motions[0], a, between.azi1));
}

gx_gap_sample gx_sample_gap(const gx_step_pair *pair, double elapsed) {
  const bool is_last = elapsed >= pair->end - pair->start;
  gx_gap_sample sample = {.point.time = is_last ? pair->end : pair->start + elapsed, .elapsed = elapsed};
  gx_motion motions[2];
  for (int i = 0; i < 2; i++) {
    const gx_step step = pair->steps[i];
    sample.point.fix[i] = step.fix;
    sample.point.part[i] = is_last ? gx_step_part(step, pair->end, 0) : gx_step_part(step, pair->start, elapsed);
    motions[i] = (gx_motion){gx_step_ends(step)->position, {0, 0, 0}};
    if (!gx_step_moves(step)) continue;
    const gx_travel_point at = gx_travel_at(&pair->travels[i], sample.point.part[i]);
    const double *times = gx_step_times(step);
    motions[i] = (gx_motion){at.motion.position, gx_scale(at.motion.velocity, 1 / (times[1] - times[0]))};
    sample.fractions[i] = at.fraction;
  }
  sample.apart =
      (gx_motion){gx_sub(motions[1].position, motions[0].position), gx_sub(motions[1].velocity, motions[0].velocity)};
  sample.point.gap = gx_norm(sample.apart.position);
  sample.opening = gx_dot(sample.apart.position, sample.apart.velocity);
  if (pair->space->is_plane || sample.point.gap > 2 * pair->limit) return sample;
  if (sample.point.gap <= pair->space->short_chord)
    sample.point.gap = gx_short_length(pair->space, motions[0].position, motions[1].position);
  else
    measure_by_solver(pair->space, motions, &sample);
  return sample;
}

/* By secants, kept within the bracket. */
gx_gap_sample gx_least_gap(const gx_step_pair *pair, const gx_gap_sample *falling, const gx_gap_sample *rising) {
  double low = falling->elapsed, high = rising->elapsed;
  gx_gap_sample before = *falling, last = *rising;
  for (int i = 0; i < MAX_STEPS; i++) {
    const double step = last.opening * (before.elapsed - last.elapsed) / (last.opening - before.opening);
    if (i && (fabs(step) * gx_norm(last.apart.velocity) <= ROUNDING || high - low <= LAST_STEP)) break;
    const double next = last.elapsed + step;
    before = last;
    last = gx_sample_gap(pair, next > low && next < high ? next : (low + high) / 2);
    *(last.opening < 0 ? &low : &high) = last.elapsed;
  }
  return last;
}

/* By Newton's method, kept within the bracket. */
gx_gap_sample gx_gap_at_limit(const gx_step_pair *pair, const gx_gap_sample *within, const gx_gap_sample *beyond) {
  double inner = within->elapsed, outer = beyond->elapsed;
  gx_gap_sample last = *beyond;
  for (int i = 0; i < MAX_STEPS; i++) {
    const double excess = last.point.gap - pair->limit;
    if (fabs(excess) <= ROUNDING || fabs(outer - inner) <= LAST_STEP) break;
    const double next = last.elapsed - excess * last.point.gap / last.opening;
    last = gx_sample_gap(pair, (next - inner) * (next - outer) < 0 ? next : (inner + outer) / 2);
    *(last.point.gap <= pair->limit ? &inner : &outer) = last.elapsed;
  }
  return last;
}
