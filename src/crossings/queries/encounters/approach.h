/* When two steps of two tracks are close, and when they are closest. */
#ifndef GX_APPROACH_H
#define GX_APPROACH_H

#include "crossings/edge/edge.h"
#include "crossings/queries/encounters/spells.h"
#include "crossings/queries/encounters/timetable.h"

/* What one thread judges closeness by, and where it notes it. */
typedef struct {
  const gx_space *space;
  double limit, max_dz; /* metres */
  gx_cache *cache;
  gx_spells spells;
} gx_lookout;

/* Notes all closeness between two stages. For any two tracks, their stages must come in the order of time. */
void gx_compare_stages(gx_lookout *lookout, const gx_timetable *table_a, const gx_stage *a, const gx_timetable *table_b,
                       const gx_stage *b);

#endif
