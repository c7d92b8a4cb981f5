/* Dropping the few wild fixes that a track could not have reached, as --max-speed does. */
#ifndef GX_SPIKES_H
#define GX_SPIKES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef bool gx_step_test(uint32_t from, uint32_t to, const void *user);

/* Takes the spikes out of the fixes of one part of a track, which are in the order of time, and returns how many fixes
 * are left. Adds to `breaks` the steps that are still too fast. */
size_t gx_drop_spikes(uint32_t *fixes, size_t count, gx_step_test *is_too_fast, const void *user, int64_t *breaks);

#endif
