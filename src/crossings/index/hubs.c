/* Ends are counted by a hash of their position. Two that collide make a hub seem greater, which changes no row. */
#include "crossings/index/hubs.h"

enum { ITEMS_PER_POLL = 4096 };

typedef struct {
  const gx_prepared_lines *prepared;
  uint32_t *counts;
  size_t size;
} end_counts;

static gx_edge_id edge_of(const gx_prepared_lines *prepared, const gx_slab_item *item) {
  return (gx_edge_id){prepared, &prepared->lines->lines.at[item->line], item->edge};
}

/* NULL unless the item's line ends at that vertex. */
static uint32_t *count_at(const end_counts *ends, const gx_slab_item *item, bool at_end) {
  if (item->is_subarc ||
      !gx_location_ends_line((gx_linear_location){edge_of(ends->prepared, item), at_end ? GX_AT_END : 0}))
    return NULL;
  const gx_vec at = at_end ? item->arc.end : item->arc.start;
  const double coordinates[] = {at.x + 0, at.y + 0, at.z + 0}; /* with no minus zero */
  uint64_t words[3], hash = 0;
  memcpy(words, coordinates, sizeof words);
  for (int i = 0; i < 3; i++) hash = (hash ^ words[i] ^ words[i] >> 32) * 0x9E3779B97F4A7C15U;
  return &ends->counts[(hash >> 32) * ends->size >> 32];
}

/* An edge between two hubs is a spoke of the greater. */
static bool make_spoke(const end_counts *ends, gx_slab_item *item) {
  const uint32_t *start = count_at(ends, item, false), *end = count_at(ends, item, true);
  item->hub_is_end = end && (!start || *end > *start);
  const uint32_t *count = item->hub_is_end ? end : start;
  gx_spoke spoke;
  if (!count || *count < GX_MIN_HUB_LINES ||
      !gx_spoke_of(edge_of(ends->prepared, item), &item->arc, item->hub_is_end, &spoke))
    return false;
  item->bearings = spoke.bearings;
  return true;
}

/* Returns whether there is any hub. */
static bool count_ends(const end_counts *ends, const gx_slab_tree *tree) {
  bool has_hub = false;
  for (size_t i = 0; i < 2 * tree->items.count; i++) {
    uint32_t *count = count_at(ends, &tree->items.at[i / 2], i % 2);
    has_hub |= count && ++*count >= GX_MIN_HUB_LINES;
  }
  return has_hub;
}

bool gx_gather_spokes(gx_slab_tree *tree, const gx_prepared_lines *prepared, gx_interrupt *interrupt) {
  const size_t lines = prepared->lines->lines.count, size = lines < tree->items.count ? lines : tree->items.count;
  if (size < GX_MIN_HUB_LINES) return true;
  const end_counts ends = {prepared, calloc(size, sizeof *ends.counts), size};
  if (!ends.counts) return false;
  gx_slab_item *items = tree->items.at;
  size_t left = count_ends(&ends, tree) ? tree->items.count : 0;
  for (; left > 0 && (left % ITEMS_PER_POLL || !gx_is_interrupted(interrupt)); left--) {
    if (!make_spoke(&ends, &items[left - 1])) continue;
    gx_slab_item *place = &items[tree->items.count - ++tree->spoke_count];
    const gx_slab_item spoke = items[left - 1];
    items[left - 1] = *place;
    *place = spoke;
  }
  free(ends.counts);
  return left == 0;
}
