/* A radix sort on 30-bit Z-order codes of the centres. Boxes that share a code are sorted again within their own
 * bounds, so a city is ordered as finely when lines round the globe come with it. */
#include "crossings/index/spatial_sort.h"

#include "base/pages.h"

#include <stdlib.h>
#include <string.h>

enum { AXIS_BITS = 10, DIGIT_BITS = 10, DIGITS = 3, BUCKETS = 1 << DIGIT_BITS, ID_BITS = 32, INSERTION_LIMIT = 96 };

/* Puts two zero bits after each of 10. */
static uint32_t spread_bits(uint32_t bits) {
  bits = (bits | bits << 16) & 0x030000FFU;
  bits = (bits | bits << 8) & 0x0300F00FU;
  bits = (bits | bits << 4) & 0x030C30C3U;
  return (bits | bits << 2) & 0x09249249U;
}

static inline gx_box centre_of(const gx_box_tree *boxes, uint64_t entry) {
  gx_box box = gx_box_tree_get(boxes, (uint32_t)entry);
  for (int k = 0; k < 3; k++) box.low[k] = box.high[k] = box.low[k] / 2 + box.high[k] / 2;
  return box;
}

/* Puts each entry's code above its id. False if the codes are exact, so that ties need no further sorting. */
static bool assign_codes(const gx_box_tree *boxes, uint64_t *entries, size_t count) {
  gx_box bounds = GX_EMPTY_BOX;
  for (size_t i = 0; i < count; i++) {
    gx_box centre = centre_of(boxes, entries[i]);
    gx_box_extend(&bounds, &centre);
  }
  int shift = 0;
  for (int k = 0; k < 3; k++)
    while (((uint32_t)bounds.high[k] - (uint32_t)bounds.low[k]) >> shift >> AXIS_BITS) shift++;
  for (size_t i = 0; i < count; i++) {
    gx_box centre = centre_of(boxes, entries[i]);
    uint64_t code = 0;
    for (int k = 0; k < 3; k++) code |= spread_bits(((uint32_t)centre.low[k] - (uint32_t)bounds.low[k]) >> shift) << k;
    entries[i] = code << ID_BITS | (uint32_t)entries[i];
  }
  return shift > 0;
}

static void insertion_sort(uint64_t *entries, size_t count) {
  for (size_t i = 1; i < count; i++) {
    uint64_t moving = entries[i];
    size_t j = i;
    for (; j > 0 && entries[j - 1] > moving; j--) entries[j] = entries[j - 1];
    entries[j] = moving;
  }
}

static void radix_sort(uint64_t *entries, uint64_t *spare, size_t count) {
  uint64_t *from = entries, *to = spare;
  for (int shift = ID_BITS; shift < ID_BITS + DIGITS * DIGIT_BITS; shift += DIGIT_BITS) {
    uint32_t starts[BUCKETS + 1] = {0};
    for (size_t i = 0; i < count; i++) starts[(from[i] >> shift) % BUCKETS + 1]++;
    for (int i = 0; i < BUCKETS; i++) starts[i + 1] += starts[i];
    for (size_t i = 0; i < count; i++) to[starts[(from[i] >> shift) % BUCKETS]++] = from[i];
    uint64_t *sorted = to;
    to = from;
    from = sorted;
  }
  if (from != entries) memcpy(entries, from, count * sizeof *entries);
}

/* Recurses at most 4 deep, since each level settles 10 of 32 bits. */
static void sort_entries(const gx_box_tree *boxes, uint64_t *entries, uint64_t *spare, size_t count) {
  bool coarse = assign_codes(boxes, entries, count);
  if (count <= INSERTION_LIMIT)
    insertion_sort(entries, count);
  else
    radix_sort(entries, spare, count);
  for (size_t start = 0, end = 0; coarse && start < count; start = end) {
    while (end < count && entries[end] >> ID_BITS == entries[start] >> ID_BITS) end++;
    if (end - start > 2 * (size_t)GX_LANES) sort_entries(boxes, entries + start, spare, end - start);
  }
}

bool gx_spatial_sort(const gx_box_tree *boxes, uint32_t *ids, size_t count) {
  if (count <= GX_LANES) return true;
  uint64_t *entries = gx_in_large_pages(malloc(2 * count * sizeof *entries), 2 * count * sizeof *entries);
  if (!entries) return false;
  for (size_t i = 0; i < count; i++) entries[i] = ids[i];
  sort_entries(boxes, entries, entries + count, count);
  for (size_t i = 0; i < count; i++) ids[i] = (uint32_t)entries[i];
  free(entries);
  return true;
}
