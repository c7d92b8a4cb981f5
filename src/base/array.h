/* Growable arrays that report a failed allocation and stay intact after it. */
#ifndef GX_ARRAY_H
#define GX_ARRAY_H

#include "system/memory.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define GX_ARRAY(type)                                                                                                 \
  struct {                                                                                                             \
    type *at; /* NOLINT(bugprone-macro-parentheses): a type */                                                         \
    size_t count, capacity;                                                                                            \
  }

#define GX_COUNT(fixed_array) (sizeof(fixed_array) / sizeof((fixed_array)[0]))

/* Returns the old block, with the old capacity, if there is no memory. */
static inline void *gx_grow(void *block, size_t *capacity, size_t needed, size_t item_size) {
  size_t wanted = *capacity + *capacity / 2 + 8;
  if (wanted < needed) wanted = needed;
  const size_t bytes = wanted > PTRDIFF_MAX / item_size ? 0 : wanted * item_size;
  void *grown = bytes ? realloc(block, bytes) : NULL;
  if (!grown) return block;
  *capacity = wanted;
  return gx_in_large_pages(grown, bytes);
}

/* True if there is now room for `extra` more items. */
#define GX_RESERVE(array, extra)                                                                                       \
  ((array).count + (extra) <= (array).capacity ||                                                                      \
   ((array).at = gx_grow((array).at, &(array).capacity, (array).count + (extra), sizeof *(array).at),                  \
    (array).count + (extra) <= (array).capacity))

#define GX_PUSH(array, ...) (GX_RESERVE(array, 1) && ((array).at[(array).count++] = (__VA_ARGS__), true))

#define GX_APPEND(array, items, n)                                                                                     \
  ((n) == 0 || (GX_RESERVE(array, n) &&                                                                                \
                (memcpy((array).at + (array).count, items, (n) * sizeof *(array).at), (array).count += (n), true)))

#define GX_SORT(array, compare)                                                                                        \
  ((array).count > 1 ? qsort((array).at, (array).count, sizeof *(array).at, compare) : (void)0)

/* -1, 0 or 1, for qsort. */
#define GX_ORDER(a, b) (((a) > (b)) - ((a) < (b)))

#endif
