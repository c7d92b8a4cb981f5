/* Sharing a loop among threads. */
#ifndef GX_PARALLEL_H
#define GX_PARALLEL_H

#include "base/interrupt.h"

/* How many threads some work may use, and what may stop it. */
typedef struct {
  int count;
  gx_interrupt *interrupt; /* may be NULL */
} gx_thread_team;

/* The threads that an option asks for, where 0 means one for each processor that this process may use. */
int gx_thread_count(int asked);

typedef void (*gx_loop_body)(void *context, size_t from, size_t to);

/* Runs body over [0, count) in steps of grain. If threads cannot start, the caller does their share. False if it was
 * interrupted, and may have left steps undone. */
bool gx_parallel_for(gx_thread_team team, size_t count, size_t grain, gx_loop_body body, void *context);

#endif
