#include "ogr/text/encoding.h"

#include <errno.h>

iconv_t gx_converter_from(const char *encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  return (intptr_t)converter == -1 ? NULL : converter;
}

size_t gx_text_add_converted(gx_text *text, iconv_t converter, const char *bytes, size_t count) {
  size_t left = count;
  for (bool has_more = true; has_more;) {
    char buffer[4096], *out = buffer;
    size_t room = sizeof buffer;
    has_more = iconv(converter, (char **)&bytes, &left, &out, &room) == (size_t)-1 && errno == E2BIG;
    gx_text_add_bytes(text, buffer, sizeof buffer - room);
  }
  return count - left;
}

void gx_text_add_mended(gx_text *text, const char *string) {
  iconv_t windows = gx_converter_from("CP1252");
  for (size_t length; *string; string += length ? length : 1) {
    const unsigned char *at = (const unsigned char *)string;
    if ((length = gx_utf8_length(at))) {
      gx_text_add_bytes(text, string, length);
    } else if (at[0] == 0xED && (at[1] & 0xE0) == 0xA0 && (at[2] & 0xC0) == 0x80) {
      gx_text_add(text, "\xef\xbf\xbd");
      length = 3;
    } else if (!windows || !gx_text_add_converted(text, windows, string, 1)) {
      gx_text_format(text, "%c%c", 0xC0 | *at >> 6, 0x80 | (*at & 0x3F)); /* as Latin-1 */
    }
  }
  if (windows) iconv_close(windows);
}

static bool is_ascii_text(char byte) { return (byte >= ' ' && byte <= '~') || (byte && strchr("\t\r\n", byte)); }

/* Without a mark, by its first four characters being ASCII. */
const char *gx_wide_encoding_of(const char *start, size_t count) {
  static const struct {
    const char *name, *mark;
    size_t width, low_byte;
  } FORMS[] = {{"UTF-32LE", "\xff\xfe\0\0", 4, 0},
               {"UTF-32BE", "\0\0\xfe\xff", 4, 3},
               {"UTF-16LE", "\xff\xfe", 2, 0},
               {"UTF-16BE", "\xfe\xff", 2, 1}};
  for (size_t i = 0; i < GX_COUNT(FORMS); i++) {
    const size_t width = FORMS[i].width;
    if (count < 4 * width) continue;
    bool is_ascii = true;
    for (size_t k = 0; k < 4 * width; k++)
      is_ascii &= k % width == FORMS[i].low_byte ? is_ascii_text(start[k]) : !start[k];
    if (is_ascii || memcmp(start, FORMS[i].mark, width) == 0) return FORMS[i].name;
  }
  return NULL;
}
