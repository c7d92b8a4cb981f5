#include "unit/voyages.h"

double gap_on(const chart *map, geox_point a, geox_point b) {
  return map->is_plane ? hypot(a.lat - b.lat, a.lon - b.lon) : apart(body(WGS84), a, b);
}

static bool has_even_pace(const chart *map) { return map->is_plane || map->edges == GEOX_EDGES_GEODESIC; }

/* Each step's length is extrapolated from one chord and from two. */
static void measure(const chart *map, voyage *track) {
  for (size_t fix = 0; fix + 1 < track->count && !has_even_pace(map); fix++) {
    const geox_point *ends = track->points + fix;
    geox_point from = ends[0];
    for (int i = 1; i <= LENGTH_STEPS; i++) {
      const geox_point middle = chart_between(map, ends, (i - 0.5) / LENGTH_STEPS),
                       to = chart_between(map, ends, (double)i / LENGTH_STEPS);
      const double halves = gap_on(map, from, middle) + gap_on(map, middle, to);
      track->lengths[fix][i] = track->lengths[fix][i - 1] + (4 * halves - gap_on(map, from, to)) / 3;
      from = to;
    }
  }
}

/* By Lagrange's polynomial through the six nearest entries. */
static double fraction_for(const double *lengths, double part) {
  enum { NODES = 6 };
  const int first = (int)gx_clamp(part * LENGTH_STEPS - 2, 0, LENGTH_STEPS + 1 - NODES);
  double fraction = 0;
  for (int i = first; i < first + NODES; i++) {
    double term = (double)i / LENGTH_STEPS;
    for (int k = first; k < first + NODES; k++)
      if (k != i) term *= (part * lengths[LENGTH_STEPS] - lengths[k]) / (lengths[i] - lengths[k]);
    fraction += term;
  }
  return fraction;
}

whereabouts place_in_step(const chart *map, const voyage *track, size_t fix, double part) {
  const geox_point *ends = track->points + fix;
  if (part == 0) return (whereabouts){ends[0], track->z[fix]};
  const double z = track->z[fix] + (track->z[fix + 1] - track->z[fix]) * part;
  if (ends[0].lat == ends[1].lat && ends[0].lon == ends[1].lon) return (whereabouts){ends[0], z};
  return (whereabouts){chart_between(map, ends, has_even_pace(map) ? part : fraction_for(track->lengths[fix], part)),
                       z};
}

bool place_at_time(const chart *map, const voyage *track, double time, whereabouts *place) {
  for (size_t fix = 0; fix + 1 < track->count; fix++) {
    const double *times = track->times + fix;
    if (time < times[0] || time >= times[1]) continue;
    *place = place_in_step(map, track, fix, (time - times[0]) / (times[1] - times[0]));
    return true;
  }
  return false;
}

void add_fix_on_course(const chart *map, voyage *track, size_t fix, double part) {
  const whereabouts place = place_in_step(map, track, fix, part);
  if (isnan(place.z)) return;
  for (size_t i = track->count++; i > fix + 1; i--) {
    track->points[i] = track->points[i - 1];
    track->times[i] = track->times[i - 1];
    track->z[i] = track->z[i - 1];
  }
  track->points[fix + 1] = place.point;
  track->z[fix + 1] = place.z;
  track->times[fix + 1] = track->times[fix] + (track->times[fix + 2] - track->times[fix]) * part;
  measure(map, track);
}

/* Longitudes run on past 180, as edges that are straight in degrees need. */
static geox_point near_to(const chart *map, random_state *random, geox_point centre, double distance) {
  const geox_geodesic heading = random_heading_from(random, centre);
  if (map->is_plane)
    return (geox_point){centre.lat + distance * cos(heading.azi), centre.lon + distance * sin(heading.azi)};
  geox_point point = point_along(body(WGS84), heading, distance);
  point.lon = centre.lon + remainder(point.lon - centre.lon, 360);
  return point;
}

static void wander(const fleet *all, random_state *random, geox_point centre, voyage *track) {
  const bool never_moves = random_below(random, 8) == 0;
  track->count = 1 + (size_t)random_below(random, random_below(random, 4) ? 7 : MAX_FIXES - 1);
  for (size_t i = 0; i < track->count; i++) {
    const bool stops = i && (never_moves || random_below(random, 4) == 0), jumps = random_below(random, 8) == 0;
    const double step = jumps ? 0 : random_between(random, 0.02, 2) * all->seconds / (double)track->count;
    track->points[i] =
        stops ? track->points[i - 1] : near_to(&all->map, random, centre, all->size * random_unit(random));
    track->times[i] = i ? track->times[i - 1] + step : random_between(random, 0, all->seconds / 4);
    track->z[i] = random_below(random, 16) ? 100.0 * random_below(random, 4) : NAN;
  }
}

/* It keeps nearly to another's course and clock, so that the gap is almost level. */
static void follow(const fleet *all, random_state *random, const voyage *leader, voyage *track) {
  const double offset = all->size * random_scale(random, 1e-4, 0.1);
  *track = *leader;
  for (size_t i = 0; i < track->count; i++) track->points[i] = near_to(&all->map, random, leader->points[i], offset);
}

static geox_point choose_map(random_state *random, int round, chart *map) {
  const geox_point mild = {random_between(random, -70, 70), random_below(random, 2) ? 180 : 20};
  switch (round % 6) {
  case 0:
    *map = chart_open(GEOX_EDGES_RHUMB, NULL, 1);
    return mild;
  case 1:
    *map = chart_open(GEOX_EDGES_STRAIGHT, NULL, 1);
    return mild;
  case 2:
    *map = chart_open(GEOX_EDGES_STRAIGHT, "+proj=stere +lat_0=90 +ellps=WGS84", 1);
    return (geox_point){90, 0};
  case 3:
    *map = (chart){NULL, 1, GEOX_EDGES_STRAIGHT, true};
    return (geox_point){5e6, 3e5};
  default:
    *map = chart_open(GEOX_EDGES_GEODESIC, NULL, 1);
    return random_awkward_point(random);
  }
}

fleet *fleet_create(random_state *random, int round) {
  fleet *all = calloc(1, sizeof *all);
  if (!all) abort();
  const geox_point centre = choose_map(random, round, &all->map);
  all->count = MAX_VOYAGES;
  all->size = random_scale(random, 100, 5e5);
  all->seconds = gx_max(all->size / random_scale(random, 1, 100), 1000);
  for (size_t i = 0; i < all->count; i++) {
    voyage *track = &all->voyages[i];
    if (i && random_below(random, 4) == 0)
      follow(all, random, track - 1, track);
    else
      wander(all, random, centre, track);
    track->feature = i && random_below(random, 8) == 0 ? track[-1].feature : (int64_t)i;
    measure(&all->map, track);
  }
  return all;
}

void fleet_free(fleet *all) {
  chart_close(&all->map);
  free(all);
}

track_set track_set_of(fleet *all, size_t first, size_t end, double shift) {
  track_set set = {chart_lines(&all->map, &(sketch){.points.count = 0}, 0), NULL};
  CHECK_OK(geox_tracks_create(set.lines, &set.tracks, NULL));
  for (const voyage *track = all->voyages + first; track < all->voyages + end; track++) {
    geox_point points[MAX_FIXES];
    double times[MAX_FIXES];
    for (size_t i = 0; i < track->count; i++) {
      points[i] =
          all->map.edges == GEOX_EDGES_STRAIGHT ? chart_from_degrees(&all->map, track->points[i]) : track->points[i];
      times[i] = track->times[i] + shift;
    }
    CHECK_OK(
        geox_tracks_add(set.tracks, &(geox_line){points, track->z, NULL, track->count, track->feature}, times, NULL));
  }
  return set;
}

void track_set_free(track_set *set) {
  geox_tracks_destroy(set->tracks);
  geox_lines_destroy(set->lines);
}
