#include "ogr/context/paced_sort.h"

#include "system/libc.h"

/* qsort takes some tens of milliseconds for this many. */
enum { MAX_AT_ONCE = 1 << 17 };

/* NOLINTNEXTLINE(misc-no-recursion): a merge sort, at most 15 deep */
geox_status gx_paced_sort(gx_context *context, uint32_t *items, size_t count,
                          int (*compare)(const void *, const void *, void *), void *user) {
  if (count <= MAX_AT_ONCE) {
    gx_sort_with(items, count, sizeof *items, compare, user);
    return gx_pace(context, count);
  }
  const size_t half = count / 2;
  GX_TRY(gx_paced_sort(context, items, half, compare, user));
  GX_TRY(gx_paced_sort(context, items + half, count - half, compare, user));
  uint32_t *first_half = malloc(half * sizeof *items);
  if (!first_half) return GX_OUT_OF_MEMORY(context);
  memcpy(first_half, items, half * sizeof *items);
  geox_status status = GEOX_OK;
  for (size_t left = 0, right = half, out = 0; left < half && status == GEOX_OK; status = gx_pace(context, 1)) {
    const bool takes_right = right < count && compare(&items[right], &first_half[left], user) < 0;
    items[out++] = takes_right ? items[right++] : first_half[left++];
  }
  free(first_half);
  return status;
}
