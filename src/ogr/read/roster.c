#include "ogr/read/roster.h"

#include <cpl_hash_set.h>

static uint32_t *slot_for(const gx_roster *roster, const char *key) {
  size_t place = CPLHashSetHashStr(key) * 0x9E3779B97F4A7C15U >> 32;
  for (;; place++) {
    uint32_t *slot = &roster->slots[place & (roster->slot_count - 1)];
    if (!*slot || strcmp(roster->keys.bytes.at + roster->tracks.at[*slot - 1].key, key) == 0) return slot;
  }
}

static bool grow(gx_roster *roster) {
  free(roster->slots);
  roster->slot_count = roster->slot_count ? 2 * roster->slot_count : 64;
  roster->slots = calloc(roster->slot_count, sizeof *roster->slots);
  for (size_t i = 0; roster->slots && i < roster->tracks.count; i++)
    *slot_for(roster, roster->keys.bytes.at + roster->tracks.at[i].key) = (uint32_t)i + 1;
  return roster->slots;
}

gx_track *gx_roster_find(gx_roster *roster, const char *key) {
  if (2 * roster->tracks.count >= roster->slot_count && !grow(roster)) return NULL;
  uint32_t *slot = slot_for(roster, key);
  if (!*slot) {
    const gx_track added = {.key = roster->keys.bytes.count};
    gx_text_add_bytes(&roster->keys, key, strlen(key) + 1);
    if (roster->keys.failed || !GX_PUSH(roster->tracks, added)) return NULL;
    *slot = (uint32_t)roster->tracks.count;
  }
  return &roster->tracks.at[*slot - 1];
}

void gx_roster_free(gx_roster *roster) {
  for (size_t i = 0; i < roster->tracks.count; i++) OGR_F_Destroy(roster->tracks.at[i].feature);
  free(roster->tracks.at);
  gx_text_free(&roster->keys);
  free(roster->slots);
  *roster = (gx_roster){0};
}
