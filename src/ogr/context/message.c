#include "ogr/context/message.h"

#include "ogr/context/secrets.h"

#include <cpl_string.h>

enum { OPENS = '\001', CLOSES = '\002', MAX_OPTION = 256 };

static void spell(const gx_settings *settings, char *option, char (*spelled)[MAX_OPTION]) {
  snprintf(*spelled, sizeof *spelled, "--%.250s", option);
  char *value = strchr(option, ' ');
  if (value) *value++ = 0;
  if (settings->spell) settings->spell(option, value, *spelled, sizeof *spelled, settings->user);
}

static void spell_options(const gx_settings *settings, char *message, size_t size) {
  for (char *start = message, *end; (start = strchr(start, OPENS)) && (end = strchr(start, CLOSES));) {
    char spelled[MAX_OPTION], rest[sizeof(geox_error)];
    *end = 0;
    CPLStrlcpy(rest, end + 1, sizeof rest);
    spell(settings, start + 1, &spelled);
    const size_t room = size - (size_t)(start - message);
    CPLStrlcpy(start, spelled, room);
    const size_t length = strlen(start);
    CPLStrlcat(start, rest, room);
    start += length;
  }
}

void gx_clean_message(const gx_settings *settings, char *message, size_t size) {
  gx_hide_secrets(settings, message);
  spell_options(settings, message, size);
  char *out = message;
  for (const char *in = message; *in; in++) {
    const bool is_blank = (unsigned char)*in < ' ';
    if (!is_blank)
      *out++ = *in;
    else if (in[1] && out > message && out[-1] != ' ')
      *out++ = ' ';
  }
  *out = 0;
}
