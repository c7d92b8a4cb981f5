#include "ogr/tracks/spikes.h"

enum { MAX_SPIKE_FIXES = 5 };

/* The step from `before` to the first of `rest` is too fast. Returns how many of them make a spike, or 0. */
static size_t spike_length(uint32_t before, const uint32_t *rest, size_t count, gx_step_test *is_too_fast,
                           const void *user) {
  for (size_t length = 1; length <= MAX_SPIKE_FIXES && length < count; length++)
    if (is_too_fast(rest[length - 1], rest[length], user) && !is_too_fast(before, rest[length], user)) return length;
  return 0;
}

size_t gx_drop_spikes(uint32_t *fixes, size_t count, gx_step_test *is_too_fast, const void *user, int64_t *breaks) {
  size_t kept = 0;
  for (size_t next = 0; next < count; fixes[kept++] = fixes[next++]) {
    if (!kept || !is_too_fast(fixes[kept - 1], fixes[next], user)) continue;
    const size_t length = spike_length(fixes[kept - 1], fixes + next, count - next, is_too_fast, user);
    next += length;
    *breaks += !length;
  }
  return kept;
}
