#include "ogr/common/message.h"

#include "ogr/common/secrets.h"

#include <cpl_string.h>

enum { OPENS = '\001', CLOSES = '\002', MAX_OPTION = 256 };

static void spell(const geox_job *job, char *option, char (*spelled)[MAX_OPTION]) {
  snprintf(*spelled, sizeof *spelled, "--%.250s", option);
  char *value = strchr(option, ' ');
  if (value) *value++ = 0;
  if (job->spell) job->spell(option, value, *spelled, sizeof *spelled, job->user);
}

static void spell_options(const geox_job *job, char *message, size_t size) {
  for (char *start = message, *end; (start = strchr(start, OPENS)) && (end = strchr(start, CLOSES));) {
    char spelled[MAX_OPTION], rest[sizeof(geox_error)];
    *end = 0;
    CPLStrlcpy(rest, end + 1, sizeof rest);
    spell(job, start + 1, &spelled);
    const size_t room = size - (size_t)(start - message);
    CPLStrlcpy(start, spelled, room);
    const size_t length = strlen(start);
    CPLStrlcat(start, rest, room);
    start += length;
  }
}

void gx_clean_message(const geox_job *job, char *message, size_t size) {
  gx_hide_secrets(job, message);
  spell_options(job, message, size);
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
