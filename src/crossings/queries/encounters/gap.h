/* The gap between two tracks over a time in which each keeps to one step. */
#ifndef GX_GAP_H
#define GX_GAP_H

#include "crossings/edge/travel.h"
#include "crossings/queries/encounters/spells.h"
#include "crossings/queries/encounters/timetable.h"

/* Index 0 is A, and 1 is B. It must not move once it has been started. */
typedef struct {
  const gx_space *space;
  gx_step steps[2];
  gx_travel travels[2]; /* of those that move */
  double start, end;    /* times */
  double limit;         /* metres. A gap of over twice this is only a chord */
} gx_step_pair;

typedef struct {
  gx_encounter_point point;
  double elapsed;      /* seconds since the start */
  gx_motion apart;     /* B less A; its velocity is in metres a second */
  double opening;      /* the gap times its rate of growth, which is nearly linear in time */
  double fractions[2]; /* of the edges as they are drawn */
} gx_gap_sample;

/* Call with all but the travels filled in. */
void gx_step_pair_start(gx_step_pair *pair, gx_cache *cache);
gx_gap_sample gx_sample_gap(const gx_step_pair *pair, double elapsed);

/* Where the gap is least, between a sample at which it falls and a later one at which it rises. */
gx_gap_sample gx_least_gap(const gx_step_pair *pair, const gx_gap_sample *falling, const gx_gap_sample *rising);
/* Where the gap passes the limit, between a sample within it and one beyond it, in either order. */
gx_gap_sample gx_gap_at_limit(const gx_step_pair *pair, const gx_gap_sample *within, const gx_gap_sample *beyond);

#endif
