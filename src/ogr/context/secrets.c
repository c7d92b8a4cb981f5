#include "ogr/context/secrets.h"

#include "base/array.h"
#include "ogr/settings/option_list.h"

#include <cpl_string.h>
#include <ctype.h>

/* A message may quote one word of a password, or be cut off inside it, so parts of MIN_SCRAP bytes or more are hidden
 * too. */
enum { MIN_SCRAP = 4, MAX_STARS = 3 };

static void hide_value(char *message, const char *secret, size_t length) {
  for (char *at = message; length && *at; at++) {
    size_t matched = 0;
    for (size_t start = 0; start < length; start++) {
      size_t run = 0;
      while (start + run < length && at[run] == secret[start + run]) run++;
      const bool starts_word = start == 0 || !isalnum((unsigned char)secret[start - 1]);
      const bool ends_word = start + run == length || !at[run] || !isalnum((unsigned char)secret[start + run]);
      if (starts_word && ends_word && run > matched && (run == length || run >= MIN_SCRAP)) matched = run;
    }
    /* A very short password is hidden only where it stands alone, or it would riddle the message. */
    const bool inside_word = (at > message && isalnum((unsigned char)at[-1])) || isalnum((unsigned char)at[matched]);
    if (!matched || (matched < MIN_SCRAP && inside_word)) continue;
    const size_t stars = matched < MAX_STARS ? matched : MAX_STARS;
    memset(at, '*', stars);
    memmove(at + stars, at + matched, strlen(at + matched) + 1);
    at += stars - 1;
  }
}

/* The value after a key. Unquoted, it runs to the next key, so that a mistyped one with spaces is hidden too. */
static void hide_assigned(char *message, const char *after_key) {
  const char *value = after_key + strspn(after_key, " ");
  if (*value != '=') return;
  value += 1 + strspn(value + 1, " ");
  size_t length = 0;
  if (*value == '\'' || *value == '"') {
    const char quote = *value++;
    while (value[length] && value[length] != quote) length += value[length] == '\\' && value[length + 1] ? 2 : 1;
  } else {
    for (length = strcspn(value, " "); value[length];) {
      const size_t word = 1 + strcspn(value + length + 1, " =");
      if (value[length + word] == '=') break;
      length += word;
    }
  }
  hide_value(message, value, length);
}

static void hide_from(const char *source, char *message) {
  static const char *const KEYS[] = {"password", "passwd", "pwd"};
  for (const char *at = source; *at; at++)
    for (size_t i = 0; i < GX_COUNT(KEYS); i++)
      if (STARTS_WITH_CI(at, KEYS[i])) hide_assigned(message, at + strlen(KEYS[i]));
  /* scheme://user:password@host, and Oracle's and ODBC's user/password@host. */
  const char *scheme = strstr(source, "://"), *host = strrchr(source, '@');
  const char *before = scheme ? strchr(scheme + 3, ':') : NULL;
  if (STARTS_WITH_CI(source, "OCI:") || STARTS_WITH_CI(source, "ODBC:")) before = strchr(source, '/');
  if (before && host && before < host) hide_value(message, before + 1, (size_t)(host - before - 1));
}

/* A password can also come from elsewhere: a VRT file's source, a file to merge, or a value that an option refused.
 * Nothing says where it ends then, so it is one word, or what stands in quotes. */
static void hide_own(char *message) {
  char *copy = VSIStrdup(message);
  if (!copy) *message = 0;
  for (char *word = copy, *end; word && *word; word = end) {
    end = word + strcspn(word, " ");
    const char *equals = memchr(word, '=', (size_t)(end - word));
    char *closing = equals && (equals[1] == '\'' || equals[1] == '"') ? strchr(equals + 2, equals[1]) : NULL;
    if (closing && closing > end) end = closing;
    if (*end) *end++ = 0;
    if (!strstr(word, "***")) hide_from(word, message);
  }
  VSIFree(copy);
}

static void hide_from_option(const gx_option *option, const char *text, void *message) {
  (void)option;
  hide_from(text, message);
}

void gx_hide_secrets(const gx_settings *settings, char *message) {
  if (settings->input.path) hide_from(settings->input.path, message);
  if (settings->other.path) hide_from(settings->other.path, message);
  gx_each_option(settings, hide_from_option, message);
  hide_own(message);
}
