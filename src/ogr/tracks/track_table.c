#include "ogr/tracks/track_table.h"

#include <cpl_hash_set.h>

static uint32_t *slot_for(const gx_track_table *track_table, const char *key) {
  size_t place = CPLHashSetHashStr(key) * 0x9E3779B97F4A7C15U >> 32;
  for (;; place++) {
    uint32_t *slot = &track_table->slots[place & (track_table->slot_count - 1)];
    if (!*slot || strcmp(track_table->keys.bytes.at + track_table->tracks.at[*slot - 1].key, key) == 0) return slot;
  }
}

static bool grow(gx_track_table *track_table) {
  free(track_table->slots);
  track_table->slot_count = track_table->slot_count ? 2 * track_table->slot_count : 64;
  track_table->slots = calloc(track_table->slot_count, sizeof *track_table->slots);
  for (size_t i = 0; track_table->slots && i < track_table->tracks.count; i++)
    *slot_for(track_table, track_table->keys.bytes.at + track_table->tracks.at[i].key) = (uint32_t)i + 1;
  return track_table->slots;
}

gx_track *gx_track_table_find(gx_track_table *track_table, const char *key) {
  if (2 * track_table->tracks.count >= track_table->slot_count && !grow(track_table)) return NULL;
  uint32_t *slot = slot_for(track_table, key);
  if (!*slot) {
    const gx_track added = {.key = track_table->keys.bytes.count};
    gx_text_add_bytes(&track_table->keys, key, strlen(key) + 1);
    if (track_table->keys.failed || !GX_PUSH(track_table->tracks, added)) return NULL;
    *slot = (uint32_t)track_table->tracks.count;
  }
  return &track_table->tracks.at[*slot - 1];
}

void gx_track_table_free(gx_track_table *track_table) {
  for (size_t i = 0; i < track_table->tracks.count; i++) OGR_F_Destroy(track_table->tracks.at[i].feature);
  free(track_table->tracks.at);
  gx_text_free(&track_table->keys);
  free(track_table->slots);
  *track_table = (gx_track_table){0};
}
