#include "ogr/settings/face_values.h"

#include <geox/faces.h>
#include <string.h>

const char *gx_read_covers(gx_settings *settings, void *place, const char *text) {
  (void)settings;
  unsigned covers = 0;
  do {
    text += strspn(text, " ");
    const size_t length = strcspn(text, ", ");
    geox_cover cover = GEOX_COVER_NONE;
    const char *name = NULL;
    while ((name = geox_cover_name(cover)) && (strlen(name) != length || strncmp(text, name, length) != 0)) cover++;
    text += length + strspn(text + length, " ");
    if (!name || (*text && *text != ',')) return "some of none, a, b, both, multiple, with commas between";
    covers |= GEOX_COVER_BIT(cover);
  } while (*text++);
  *(unsigned *)place = covers;
  return NULL;
}

const char *gx_read_face_rows(gx_settings *settings, void *place, const char *text) {
  (void)settings;
  static const char *const NAMES[] = {[GX_PAIR_ROWS] = "pairs", [GX_FACE_ROWS] = "faces", [GX_MERGED_ROWS] = "merged"};
  for (gx_face_rows rows = GX_PAIR_ROWS; rows <= GX_MERGED_ROWS; rows++) {
    if (strcmp(text, NAMES[rows]) != 0) continue;
    *(gx_face_rows *)place = rows;
    return NULL;
  }
  return "pairs, faces or merged";
}
