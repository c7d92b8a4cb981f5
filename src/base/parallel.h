/* Sharing a loop among threads. */
#ifndef GX_PARALLEL_H
#define GX_PARALLEL_H

#include <stddef.h>

/* The processors that this process may use: its affinity, within its control group's quota. */
int gx_available_processors(void);

typedef void (*gx_loop_body)(void *context, size_t from, size_t to);

/* Runs body over [0, count) in steps of grain. If threads cannot start, the caller does their share. */
void gx_parallel_for(int threads, size_t count, size_t grain, gx_loop_body body, void *context);

#endif
