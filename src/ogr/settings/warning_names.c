#include "ogr/settings/warning_names.h"

#include <string.h>

_Static_assert(GX_WARNING_COUNT <= 64, "silenced_warnings has a bit for each");

#define NAME(constant, name) name,
static const char *const NAMES[] = {GX_WARNINGS(NAME)};

const char *gx_warning_name(gx_warning warning) { return NAMES[warning]; }

/* 0 for an unknown name. */
static uint64_t bit_of(const char *name, size_t length) {
  for (int i = 0; i < GX_WARNING_COUNT; i++)
    if (strlen(NAMES[i]) == length && strncmp(name, NAMES[i], length) == 0) return UINT64_C(1) << i;
  return 0;
}

const char *gx_read_warnings(gx_settings *settings, void *place, const char *text) {
  (void)settings;
  uint64_t *bits = place;
  *bits = 0;
  do {
    text += strspn(text, " ");
    const size_t length = strcspn(text, ", ");
    const uint64_t bit = bit_of(text, length);
    text += length + strspn(text + length, " ");
    if (!bit || (*text && *text != ','))
      return "the names that warnings show in square brackets, such as skipped-features, with commas between";
    *bits |= bit;
  } while (*text++);
  return NULL;
}
