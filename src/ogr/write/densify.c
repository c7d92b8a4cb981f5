/* Each step is made about as long as the bound allows. A chord strays by the square of its length, so the last step
 * predicts the next, and most take one trial. */
#include "ogr/write/densify.h"

#include "ogr/crs/ground.h"

/* Parts of the bound. A chord's distance from a gentle course is a cubic, whose peak is under 1.1 times the greatest of
 * three samples; MOST leaves twice that room. A step over ENOUGH is at least sqrt(0.45), or 2/3, of the longest. */
static const double MOST = 0.8, AIM = 0.7, ENOUGH = 0.45;
/* A chord is gentle if it is under this many radii long, and strays by under this part of its length. */
static const double GENTLE_LENGTH = 1.0 / 8, GENTLE_STRAY = 1.0 / 32;
/* Parts of an edge: 20 nm of the longest, and a step for finding its direction. */
static const double FINEST = 1e-15, NUDGE = 1e-7;
/* Trials that follow the square law, before halving takes over. */
enum { PREDICTIONS = 3 };
enum { FEW_PARTS = 4, MANY_PARTS = 16, NEWTON_STEPS = 6 };

typedef struct {
  double along;
  geox_point placed;
  gx_vec ground;
} station;

/* The drawing of a stretch of the course that lies on one side of the antimeridian. */
typedef struct {
  gx_densifier *densifier;
  const gx_course *course;
  double shift; /* whole turns, from the course's longitudes to the map's */
  bool is_lost; /* some point of the course had no place */
} drawing;

static gx_vec ground_of(const drawing *work, geox_point degrees) {
  const gx_inputs *inputs = work->densifier->chart.inputs;
  return gx_on_ground(inputs->radius, inputs->flattening, degrees);
}

/* Infinite where the point is off the map. */
static gx_vec ground_under(const drawing *work, geox_point placed) {
  return gx_points_to_degrees(work->densifier->chart.map, &placed, 1) ? ground_of(work, placed)
                                                                      : (gx_vec){INFINITY, 0, 0};
}

static gx_vec ground_along(drawing *work, double along) {
  geox_point degrees = {0};
  work->is_lost |= !gx_course_degrees(work->course, along, &degrees);
  return ground_of(work, degrees);
}

static station station_at(drawing *work, double along) {
  geox_point placed = {0};
  work->is_lost |= !gx_course_on_map(work->course, along, &placed);
  placed.lon += work->shift;
  return (station){along, placed, ground_under(work, placed)};
}

/* Metres from a point to the course between two stations. It is measured to a point of the course, so it is never too
 * small. `part` is a guess at the nearest. */
static double distance_to_course(drawing *work, const station *from, const station *to, gx_vec point, double part) {
  const double span = to->along - from->along;
  double least = INFINITY;
  gx_vec direction = gx_sub(to->ground, from->ground);
  for (int i = 0; i < NEWTON_STEPS && !isnan(part); i++) {
    const double along = from->along + gx_clamp(part, 0, 1) * span;
    const gx_vec nearest = ground_along(work, along), offset = gx_sub(point, nearest);
    least = gx_min(least, gx_norm(offset));
    if (fabs(gx_dot(offset, direction)) < gx_max(least, work->densifier->bound) * gx_norm(direction) / 16) break;
    const double nudge = along > 0.5 ? -NUDGE : NUDGE;
    direction = gx_scale(gx_sub(ground_along(work, along + nudge), nearest), span / nudge);
    part = gx_clamp(part, 0, 1) + gx_dot(offset, direction) / gx_dot(direction, direction);
  }
  return least;
}

static double sampled_stray(drawing *work, const station *from, const station *to, int parts) {
  const gx_vec chord = gx_sub(to->ground, from->ground);
  const bool is_short = gx_norm(chord) > 0 && gx_norm(chord) < work->densifier->chart.inputs->radius;
  double greatest = 0;
  for (int i = 1; i < parts; i++) {
    const double part = (double)i / parts;
    const gx_vec drawn =
        ground_under(work, (geox_point){from->placed.lat + part * (to->placed.lat - from->placed.lat),
                                        from->placed.lon + part * (to->placed.lon - from->placed.lon)});
    if (isinf(drawn.x)) return INFINITY;
    const double guess = is_short ? gx_dot(gx_sub(drawn, from->ground), chord) / gx_dot(chord, chord) : part;
    greatest = gx_max(greatest, distance_to_course(work, from, to, drawn, guess));
  }
  return greatest;
}

/* How far the straight line between two stations lies from the course, as a part of the bound. */
static double stray_of(drawing *work, const station *from, const station *to) {
  const double bound = work->densifier->bound, length = gx_chord(from->ground, to->ground);
  const double rough = sampled_stray(work, from, to, FEW_PARTS);
  const bool is_gentle =
      length < GENTLE_LENGTH * work->densifier->chart.inputs->radius && rough < GENTLE_STRAY * length;
  return (is_gentle || rough > MOST * bound ? rough : sampled_stray(work, from, to, MANY_PARTS)) / bound;
}

/* The end of a good step, and the nearest end that was found to be too far, if any. */
typedef struct {
  station good, bad;
  double stray; /* of the good one */
  bool is_last;
} step;

static step find_step(drawing *work, const station *from, const station *end, double length) {
  step found = {.good = *from, .bad = {.along = INFINITY}};
  for (int trial = 0; !work->is_lost; trial++) {
    const bool is_last = from->along + length >= end->along;
    const station tried = is_last ? *end : station_at(work, from->along + length);
    const double stray = stray_of(work, from, &tried);
    if (stray <= MOST)
      found = (step){tried, found.bad, stray, is_last};
    else
      found.bad = tried;
    const double low = found.good.along - from->along, high = found.bad.along - from->along;
    if (found.is_last || found.stray >= ENOUGH || high - low <= FINEST) break;
    length = gx_max((tried.along - from->along) * sqrt(AIM / stray), FINEST);
    if (isinf(high) && trial >= PREDICTIONS) length = gx_max(length, 2 * low);
    if (!isinf(high) && (trial >= PREDICTIONS || !(length > low && length < high))) length = (low + high) / 2;
  }
  return found;
}

static bool add(gx_densifier *densifier, const station *at, bool starts_part) {
  return GX_PUSH(densifier->vertices, (gx_dense_vertex){at->placed, at->along, starts_part});
}

/* Where even the least step strays, a projected map is cut, and a new part starts beyond the cut. */
static geox_status draw(drawing *work, station from, station end) {
  from.ground = ground_under(work, from.placed);
  end.ground = ground_under(work, end.placed);
  for (double length = INFINITY;;) {
    const step found = find_step(work, &from, &end, length);
    if (work->is_lost || isinf(from.ground.x)) return GEOX_ERROR_DATA;
    const bool has_moved = found.is_last || found.good.along > from.along;
    if (has_moved && !add(work->densifier, &found.good, false)) return GEOX_ERROR_MEMORY;
    if (found.is_last) return GEOX_OK;
    const bool is_cut =
        found.bad.along - found.good.along <= FINEST && (!has_moved || stray_of(work, &found.good, &found.bad) > MOST);
    if (is_cut && !add(work->densifier, &found.bad, true)) return GEOX_ERROR_MEMORY;
    if (is_cut && found.bad.along == end.along) return GEOX_OK;
    length = found.stray >= ENOUGH ? (found.good.along - from.along) * sqrt(AIM / found.stray) : INFINITY;
    from = is_cut ? found.bad : found.good;
  }
}

/* Longitude only rises or only falls along an edge, so halving finds where it passes a meridian. */
static station find_meridian(drawing *work, double x) {
  double before = 0, beyond = 1;
  while (beyond - before > FINEST) {
    const double middle = (before + beyond) / 2;
    *((station_at(work, middle).placed.lon < x) == (work->course->x_swept > 0) ? &before : &beyond) = middle;
  }
  station found = station_at(work, beyond);
  found.placed.lon = x;
  return found;
}

/* For an edge whose end is written `shift` away from where its course arrives. If the antimeridian is not between its
 * ends, as from 190 to -160 degrees, the cut is at one of them. */
static geox_status draw_across(drawing *work, station from, station to, double shift) {
  gx_densifier *densifier = work->densifier;
  const double turn = gx_turn_of(densifier->chart.map), edge = densifier->runs_to_360 ? 0 : turn / 2;
  const double arrival = to.placed.lon - shift, west = gx_min(from.placed.lon, arrival);
  const double meridian = edge + turn * ceil((west - edge) / turn);
  const bool is_between = meridian > west && meridian < gx_max(from.placed.lon, arrival);
  station cut = is_between ? find_meridian(work, meridian) : from;
  if (meridian == arrival) cut = (station){.along = 1, .placed = {to.placed.lat, arrival}};
  if (cut.along > 0) GX_TRY(draw(work, from, cut));
  work->shift = shift;
  cut.placed.lon += shift;
  if (!add(densifier, meridian == arrival ? &to : &cut, true)) return GEOX_ERROR_MEMORY;
  return meridian == arrival ? GEOX_OK : draw(work, cut, to);
}

geox_status gx_densify(gx_densifier *densifier, geox_point from, geox_point to) {
  const station first = {.along = 0, .placed = from}, last = {.along = 1, .placed = to};
  densifier->vertices.count = 0;
  if (gx_is_drawn_truly(&densifier->chart)) return add(densifier, &last, false) ? GEOX_OK : GEOX_ERROR_MEMORY;
  gx_course course;
  if (!gx_course_between(&densifier->chart, from, to, &course)) return GEOX_ERROR_DATA;
  drawing work = {.densifier = densifier, .course = &course};
  const double turn = gx_turn_of(densifier->chart.map);
  const bool meets_pole = turn > 0 && gx_max(fabs(from.lat), fabs(to.lat)) == turn / 4;
  const double shift = turn > 0 && !meets_pole ? turn * round((to.lon - from.lon - course.x_swept) / turn) : 0;
  return shift == 0 ? draw(&work, first, last) : draw_across(&work, first, last, shift);
}
