#include "ogr/crs/reversible.h"

#include "base/vector.h"
#include "ogr/crs/crs.h"

static const double MAX_MENDED = 1e-3; /* radii */
/* Each step gains as many digits as the rough inverse has. */
enum { BATCH = 512, MAX_STEPS = 4 };

bool gx_reversible_create(OGRSpatialReferenceH from, OGRSpatialReferenceH to, gx_reversible *pair) {
  const bool is_plane = OSRIsProjected(to);
  pair->unit = is_plane ? OSRGetLinearUnits(to, NULL) / OSRGetSemiMajor(to, NULL) : OSRGetAngularUnits(to, NULL);
  pair->cycle = is_plane ? 0 : 2 * GX_PI / pair->unit;
  pair->exact = OCTNewCoordinateTransformation(from, to);
  pair->rough = OCTNewCoordinateTransformation(to, from);
  return pair->exact && pair->rough;
}

bool gx_reversible_copy(const gx_reversible *pair, gx_reversible *copy) {
  *copy = *pair;
  if (!pair->exact) return true;
  copy->exact = OCTClone(pair->exact);
  copy->rough = OCTClone(pair->rough);
  return copy->exact && copy->rough;
}

void gx_reversible_free(gx_reversible *pair) {
  OCTDestroyCoordinateTransformation(pair->exact);
  OCTDestroyCoordinateTransformation(pair->rough);
}

void gx_move_points(OGRCoordinateTransformationH transformation, geox_point *points, size_t count) {
  for (size_t first = 0; transformation && first < count; first += BATCH) {
    const size_t size = count - first < BATCH ? count - first : BATCH;
    double x[BATCH], y[BATCH];
    int moved[BATCH];
    for (size_t i = 0; i < size; i++) {
      x[i] = points[first + i].lon;
      y[i] = points[first + i].lat;
      moved[i] = FALSE;
    }
    OCTTransformEx(transformation, (int)size, x, y, NULL, moved);
    for (size_t i = 0; i < size; i++)
      points[first + i] =
          moved[i] && isfinite(x[i]) && isfinite(y[i]) ? (geox_point){y[i], x[i]} : (geox_point){INFINITY, INFINITY};
  }
}

bool gx_move_point(OGRCoordinateTransformationH transformation, geox_point *point) {
  gx_move_points(transformation, point, 1);
  return isfinite(point->lon);
}

/* Refines the rough inverse, by shifting its input each time by the last round trip's error. */
double gx_reverse_point(const gx_reversible *pair, geox_point *point) {
  const geox_point target = *point;
  geox_point aim = target;
  double first_miss = INFINITY, least_miss = INFINITY;
  for (int step = 0; step < MAX_STEPS && least_miss > GX_EXACT_TRIP; step++) {
    geox_point found = aim;
    if (!gx_move_point(pair->rough, &found)) break;
    geox_point back = found;
    if (!gx_move_point(pair->exact, &back)) break;
    geox_point off = {back.lat - target.lat, back.lon - target.lon};
    if (pair->cycle > 0) off = (geox_point){remainder(off.lat, pair->cycle), remainder(off.lon, pair->cycle)};
    const double miss = hypot(off.lat, off.lon) * pair->unit;
    if (!(miss < least_miss)) break;
    if (!step) first_miss = miss;
    least_miss = miss;
    *point = found;
    if (miss > MAX_MENDED) break; /* over a cut in the map, where aiming off leads nowhere */
    aim = (geox_point){aim.lat - off.lat, aim.lon - off.lon};
  }
  return first_miss;
}
