#include "ogr/crs/map_edge.h"

#include "base/vector.h"

/* In radii: 1.9 m on the Earth. Rounding to whole metres moves a point by up to 0.71 m, and rounding a world map to
 * single precision by up to 1.42 m; the best of eight directions is 8% longer than the shortest way back. */
static const double ROUNDED_ON_MAP = 3e-7;
/* Degrees. Where a pole is a line on an equal-area map, a rounding of y is its square root in latitude, and PROJ's
 * Eckert IV takes the last 200 m for the pole. */
static const double BY_POLE = 0.01;
/* These take ROUNDED_ON_MAP down to the last bit of a coordinate. */
enum { DIRECTIONS = 8, BISECTIONS = 32 };

static bool is_on_map(const gx_reversible *pair, geox_point given, geox_point step, double part, geox_point *degrees) {
  geox_point found = {given.lat + step.lat * part, given.lon + step.lon * part};
  if (!(gx_reverse_point(pair, &found) <= GX_MAX_MISS)) return false;
  *degrees = found;
  return true;
}

bool gx_find_on_map_edge(const gx_reversible *pair, geox_point given, geox_point *degrees) {
  const double reach = ROUNDED_ON_MAP / pair->unit;
  geox_point inward = {0, 0}, last = inward;
  for (int i = 0; i < DIRECTIONS; i++) {
    const geox_point step = {reach * sin(2 * GX_PI * i / DIRECTIONS), reach * cos(2 * GX_PI * i / DIRECTIONS)};
    if (!is_on_map(pair, given, step, 1, degrees)) continue;
    inward = (geox_point){inward.lat + step.lat, inward.lon + step.lon};
    last = step;
  }
  if (last.lat == 0 && last.lon == 0) return false;
  const double scale = reach / gx_max(hypot(inward.lat, inward.lon), reach);
  inward = (geox_point){inward.lat * scale, inward.lon * scale};
  if (!is_on_map(pair, given, inward, 1, degrees)) inward = last;
  double off = 0, on = 1;
  for (int i = 0; i < BISECTIONS; i++) {
    const double middle = (off + on) / 2;
    *(is_on_map(pair, given, inward, middle, degrees) ? &on : &off) = middle;
  }
  return true;
}

static double miss_of(const gx_reversible *pair, geox_point given, geox_point degrees) {
  gx_move_point(pair->exact, &degrees);
  return hypot(degrees.lat - given.lat, degrees.lon - given.lon) * pair->unit;
}

void gx_settle_on_pole(const gx_reversible *pair, geox_point given, geox_point *degrees) {
  if (!(fabs(fabs(degrees->lat) - 90) < BY_POLE) || fabs(degrees->lat) == 90) return;
  const geox_point pole = {copysign(90, degrees->lat), degrees->lon};
  geox_point drawn = pole;
  if (!gx_move_point(pair->exact, &drawn)) return;
  /* Along a pole's line, x says only which meridian it is. */
  const bool is_level = fabs(drawn.lat - given.lat) * pair->unit <= GX_EXACT_TRIP &&
                        fabs(drawn.lon - given.lon) * pair->unit <= ROUNDED_ON_MAP;
  if (is_level || miss_of(pair, given, pole) <= miss_of(pair, given, *degrees)) *degrees = pole;
}
