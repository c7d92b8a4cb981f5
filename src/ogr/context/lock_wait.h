/* How long a run waits for another program's lock on a database. */
#ifndef GX_LOCK_WAIT_H
#define GX_LOCK_WAIT_H

#include "ogr/text/text.h"

#include <cpl_conv.h>
#include <math.h>

/* Seconds. The limit of ten days keeps its milliseconds within an int. */
enum { GX_USUAL_LOCK_WAIT = 30, GX_MAX_LOCK_WAIT = 864000 };

/* Seconds, for each lock: GEOX_LOCK_WAIT, if that is set to a number. */
static inline double gx_lock_wait(void) {
  const char *given = CPLGetConfigOption("GEOX_LOCK_WAIT", "");
  return gx_is_plain_number(given) ? fmin(fmax(CPLAtof(given), 0), GX_MAX_LOCK_WAIT) : GX_USUAL_LOCK_WAIT;
}

#endif
