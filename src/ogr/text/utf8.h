/* Telling UTF-8 from other bytes. */
#ifndef GX_UTF8_H
#define GX_UTF8_H

#include <stdbool.h>
#include <stddef.h>

/* The bytes of the character that starts here, or 0 if none does. From the table in RFC 3629. */
static inline size_t gx_utf8_length(const unsigned char *at) {
  if (at[0] < 0x80) return 1;
  if (at[0] < 0xC2 || at[0] > 0xF4) return 0;
  const unsigned low = at[0] == 0xE0 ? 0xA0 : at[0] == 0xF0 ? 0x90 : 0x80;
  const unsigned high = at[0] == 0xED ? 0x9F : at[0] == 0xF4 ? 0x8F : 0xBF;
  const size_t length = at[0] < 0xE0 ? 2 : at[0] < 0xF0 ? 3 : 4;
  if (at[1] < low || at[1] > high) return 0;
  for (size_t i = 2; i < length; i++)
    if ((at[i] & 0xC0) != 0x80) return 0;
  return length;
}

/* Strictly: no surrogate, and no form longer than it need be. */
static inline bool gx_is_utf8(const char *string) {
  for (size_t length; *string; string += length)
    if (!(length = gx_utf8_length((const unsigned char *)string))) return false;
  return true;
}

#endif
