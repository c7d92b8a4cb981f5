#include "crossings/network/grouping.h"

static char *record_at(const gx_grouping *grouping, size_t place) {
  return (char *)grouping->records + place * grouping->size;
}

static uint32_t key_at(const gx_grouping *grouping, size_t place) {
  uint32_t key = 0;
  memcpy(&key, record_at(grouping, place) + grouping->key_offset, sizeof key);
  return key;
}

static void swap(const gx_grouping *grouping, size_t one, size_t other) {
  char spare[GX_MAX_RECORD_SIZE];
  memcpy(spare, record_at(grouping, one), grouping->size);
  memcpy(record_at(grouping, one), record_at(grouping, other), grouping->size);
  memcpy(record_at(grouping, other), spare, grouping->size);
}

static void sort_group(const gx_grouping *grouping, size_t first, size_t end) {
  enum { INSERTION_LIMIT = 12 };
  if (end - first > INSERTION_LIMIT) {
    qsort(record_at(grouping, first), end - first, grouping->size, grouping->compare);
    return;
  }
  for (size_t i = first + 1; i < end; i++)
    for (size_t k = i; k > first && grouping->compare(record_at(grouping, k), record_at(grouping, k - 1)) < 0; k--)
      swap(grouping, k, k - 1);
}

/* Each swap puts one record among its own key's. */
static geox_status distribute(geox_network *network, const gx_grouping *grouping, uint32_t *next, uint32_t *ends) {
  for (size_t i = 0; i < grouping->count; i++) ends[key_at(grouping, i)]++;
  for (size_t key = 1; key < grouping->key_count; key++) {
    next[key] = ends[key - 1];
    ends[key] += ends[key - 1];
  }
  for (size_t key = 0; key < grouping->key_count; key++) {
    while (next[key] < ends[key]) {
      const size_t place = next[key], home = next[key_at(grouping, place)]++;
      /* Each swap depends on the last, so without this every one would wait for memory. */
      if (home + 2 < grouping->count) __builtin_prefetch(record_at(grouping, home + 2));
      if (home != place) swap(grouping, place, home);
      GX_TRY(gx_network_poll(network));
    }
    if (grouping->compare) sort_group(grouping, key ? ends[key - 1] : 0, ends[key]);
  }
  return GEOX_OK;
}

geox_status gx_group(geox_network *network, const gx_grouping *grouping) {
  if (grouping->count >= GX_NONE) return GEOX_ERROR_LIMIT;
  uint32_t *places = calloc(2 * grouping->key_count + 1, sizeof *places);
  GX_NEED(places);
  const geox_status status = distribute(network, grouping, places, places + grouping->key_count);
  free(places);
  return status;
}

uint32_t *gx_sets_create(size_t count) {
  uint32_t *parents = calloc(count + 1, sizeof *parents);
  for (uint32_t key = 0; parents && key < count; key++) parents[key] = key;
  return parents;
}
