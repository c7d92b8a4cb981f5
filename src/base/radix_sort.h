/* Sorting many 64-bit keys by some of their bits. It is inlined, so that each caller's digits are compiled in. */
#ifndef GX_RADIX_SORT_H
#define GX_RADIX_SORT_H

#include <stdint.h>
#include <string.h>

/* The counts for such a digit take 16 KiB, which leaves room in the processor's first cache. */
enum { GX_MAX_DIGIT_BITS = 11 };

/* Sorts by `digits` digits of `digit_bits` each, from `first_bit` up. Keys that tie keep their order. `spare` has room
 * for as many keys. */
__attribute__((always_inline)) static inline void gx_radix_sort(uint64_t *keys, uint64_t *spare, size_t count,
                                                                int first_bit, int digit_bits, int digits) {
  const size_t buckets = (size_t)1 << digit_bits;
  uint64_t *from = keys, *to = spare;
  for (int shift = first_bit; shift < first_bit + digits * digit_bits; shift += digit_bits) {
    size_t starts[(1 << GX_MAX_DIGIT_BITS) + 1];
    memset(starts, 0, (buckets + 1) * sizeof *starts);
    for (size_t i = 0; i < count; i++) starts[(from[i] >> shift) % buckets + 1]++;
    for (size_t i = 0; i < buckets; i++) starts[i + 1] += starts[i];
    for (size_t i = 0; i < count; i++) to[starts[(from[i] >> shift) % buckets]++] = from[i];
    uint64_t *sorted = to;
    to = from;
    from = sorted;
  }
  if (from != keys) memcpy(keys, from, count * sizeof *keys);
}

#endif
