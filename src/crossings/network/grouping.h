/* Sorting records by a small whole key, in place and in linear time; and union and find on such keys. */
#ifndef GX_GROUPING_H
#define GX_GROUPING_H

#include "crossings/network/graph.h"

enum { GX_MAX_RECORD_SIZE = 128 };

typedef struct {
  void *records;
  size_t count, size;
  size_t key_offset; /* of a uint32_t in each record */
  size_t key_count;
  int (*compare)(const void *, const void *); /* orders the records of one key; may be NULL */
} gx_grouping;

geox_status gx_group(geox_network *network, const gx_grouping *grouping);

/* Each key in a set of its own. NULL if out of memory. */
uint32_t *gx_sets_create(size_t count);

static inline uint32_t gx_set_of(uint32_t *parents, uint32_t key) {
  while (parents[key] != key) key = parents[key] = parents[parents[key]];
  return key;
}

/* False if they were in one set already. The least key stands for a set. */
static inline bool gx_sets_join(uint32_t *parents, uint32_t one, uint32_t other) {
  one = gx_set_of(parents, one);
  other = gx_set_of(parents, other);
  parents[one] = parents[other] = one < other ? one : other;
  return one != other;
}

#endif
