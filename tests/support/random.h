/* Seeded random numbers that are the same on every machine. */
#ifndef TESTS_RANDOM_H
#define TESTS_RANDOM_H

#include "base/vector.h"

#include <geox/geodesic.h>
#include <stdint.h>

/* Any seed will do. */
typedef uint64_t random_state;

/* From 0 up to but not including 1, by the SplitMix64 generator. */
static inline double random_unit(random_state *state) {
  uint64_t bits = *state += 0x9E3779B97F4A7C15U;
  bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9U;
  bits = (bits ^ bits >> 27) * 0x94D049BB133111EBU;
  return (double)((bits ^ bits >> 31) >> 11) * 0x1p-53;
}

static inline double random_between(random_state *state, double low, double high) {
  return low + (high - low) * random_unit(state);
}

/* Every decade is as likely as any other. */
static inline double random_scale(random_state *state, double low, double high) {
  return exp(random_between(state, log(low), log(high)));
}

static inline int random_below(random_state *state, int count) { return (int)(random_unit(state) * count); }

static inline geox_point random_point(random_state *state) {
  const double lat = asin(random_between(state, -1, 1)) / GX_DEGREE;
  return (geox_point){lat, random_between(state, -180, 180)};
}

/* Half are at or beside a pole, the antimeridian or the equator. */
static inline geox_point random_awkward_point(random_state *state) {
  geox_point point = random_point(state);
  const double offset = random_below(state, 2) ? 0 : random_scale(state, 1e-9, 1);
  const int place = random_below(state, 6);
  if (place == 0) point.lat = copysign(90 - offset, point.lat);
  if (place == 1) point.lon = copysign(180 - offset, point.lon);
  if (place == 2) point.lat = copysign(offset, point.lat);
  return point;
}

static inline geox_geodesic random_heading_from(random_state *state, geox_point point) {
  return (geox_geodesic){point.lat, point.lon, random_between(state, -180, 180)};
}

static inline geox_geodesic random_geodesic(random_state *state) {
  return random_heading_from(state, random_point(state));
}

#endif
