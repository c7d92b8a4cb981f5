/* Turning a spell of closeness into the encounter that a caller gets. */
#ifndef GX_ENCOUNTERS_DESCRIBE_H
#define GX_ENCOUNTERS_DESCRIBE_H

#include "crossings/edge/edge.h"
#include "crossings/queries/encounters/spells.h"
#include "crossings/queries/encounters/timetable.h"

geox_encounter gx_describe_spell(gx_cache *cache, const gx_timetable *a, const gx_timetable *b, const gx_spell *spell);

#endif
