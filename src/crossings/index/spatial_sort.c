/* A radix sort by the places of the centres along Hilbert's curve, on each face of a cube round the body. Boxes that
 * share a code are sorted again within their own bounds, so a city is ordered as finely when lines round the globe come
 * with it. */
#include "crossings/index/spatial_sort.h"

#include "base/radix_sort.h"
#include "system/memory.h"

#include <stdlib.h>

/* A code is a face, of 3 bits, and a place on it. */
enum { AXIS_BITS = 13, DIGIT_BITS = 10, DIGITS = 3, ID_BITS = 32, INSERTION_LIMIT = 96 };

typedef struct {
  uint32_t face;
  int32_t at[2];
} place;

/* Flat bounds have a z of 0. */
static inline place place_of(const gx_box_tree *boxes, uint64_t entry) {
  const gx_box box = gx_box_tree_get(boxes, (uint32_t)entry);
  int32_t centre[3];
  for (int k = 0; k < 3; k++) centre[k] = box.low[k] / 2 + box.high[k] / 2;
  const int32_t x = centre[0], y = centre[1], z = centre[2];
  if (z == 0 || (abs(z) >= abs(x) && abs(z) >= abs(y))) return (place){z < 0, {x, y}};
  return abs(x) >= abs(y) ? (place){2U + (x < 0), {y, z}} : (place){4U + (y < 0), {x, z}};
}

/* Unlike Z-order it never jumps, so that any 16 boxes in a row lie close. Each quarter holds the curve again, mirrored
 * in a diagonal for the first and the last. */
static inline uint32_t along_hilbert(uint32_t u, uint32_t v) {
  uint32_t code = 0;
  for (int bit = AXIS_BITS - 1; bit >= 0; bit--) {
    const uint32_t right = u >> bit & 1, upper = v >> bit & 1;
    const uint32_t mirror = ((u ^ v) ^ -right) & (upper - 1);
    code = code << 2 | right << 1 | (right ^ upper);
    u ^= mirror;
    v ^= mirror;
  }
  return code;
}

/* Puts each entry's code above its id. False if the codes are exact, so that ties need no further sorting. */
static bool assign_codes(const gx_box_tree *boxes, uint64_t *entries, size_t count) {
  gx_box bounds = GX_EMPTY_BOX;
  for (size_t i = 0; i < count; i++) {
    const place centre = place_of(boxes, entries[i]);
    gx_box_extend(&bounds, &(gx_box){{centre.at[0], centre.at[1]}, {centre.at[0], centre.at[1]}});
  }
  int shift = 0;
  for (int k = 0; k < 2; k++)
    while (((uint32_t)bounds.high[k] - (uint32_t)bounds.low[k]) >> shift >> AXIS_BITS) shift++;
  for (size_t i = 0; i < count; i++) {
    const place centre = place_of(boxes, entries[i]);
    const uint64_t code =
        centre.face << 2 * AXIS_BITS | along_hilbert(((uint32_t)centre.at[0] - (uint32_t)bounds.low[0]) >> shift,
                                                     ((uint32_t)centre.at[1] - (uint32_t)bounds.low[1]) >> shift);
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

/* Recurses at most 3 deep, since each level settles 13 of 32 bits. */
static void sort_entries(const gx_box_tree *boxes, uint64_t *entries, uint64_t *spare, size_t count) {
  bool coarse = assign_codes(boxes, entries, count);
  if (count <= INSERTION_LIMIT)
    insertion_sort(entries, count);
  else
    gx_radix_sort(entries, spare, count, ID_BITS, DIGIT_BITS, DIGITS);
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
