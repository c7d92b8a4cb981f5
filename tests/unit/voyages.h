/* Seeded dirty tracks, and where they are at any time, worked out without the library's edges. */
#ifndef TESTS_VOYAGES_H
#define TESTS_VOYAGES_H

#include "unit/charts.h"

#include <geox/tracks.h>

enum { MAX_FIXES = 40, MAX_VOYAGES = 6, LENGTH_STEPS = 32 };

/* Points are in degrees, or in the plane. */
typedef struct {
  int64_t feature;
  size_t count;
  geox_point points[MAX_FIXES];
  double times[MAX_FIXES], z[MAX_FIXES];
  double lengths[MAX_FIXES][LENGTH_STEPS + 1]; /* of each edge, up to even fractions of it as it is drawn */
} voyage;

typedef struct {
  chart map;
  size_t count;
  voyage voyages[MAX_VOYAGES];
  double size, seconds; /* about how far and how long they go */
} fleet;

/* With stops, jumps, breaks, uneven clocks, missing heights and convoys, in each edge model by turns. Free it with
 * fleet_free. */
fleet *fleet_create(random_state *random, int round);
void fleet_free(fleet *all);
/* Puts in a fix where the voyage is anyway, part of the way through a step. */
void add_fix_on_course(const chart *map, voyage *track, size_t fix, double part);

typedef struct {
  geox_point point;
  double z;
} whereabouts;

whereabouts place_in_step(const chart *map, const voyage *track, size_t fix, double part);
/* False if it is nowhere then. */
bool place_at_time(const chart *map, const voyage *track, double time, whereabouts *place);
double gap_on(const chart *map, geox_point a, geox_point b);

typedef struct {
  geox_lines *lines;
  geox_tracks *tracks;
} track_set;

/* Of the voyages from `first` up to `end`, with `shift` added to their times. */
track_set track_set_of(fleet *all, size_t first, size_t end, double shift);
void track_set_free(track_set *set);

#endif
