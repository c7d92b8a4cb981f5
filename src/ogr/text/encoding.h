/* Text in other encodings, made UTF-8. */
#ifndef GX_ENCODING_H
#define GX_ENCODING_H

#include "ogr/text/text.h"
#include "ogr/text/utf8.h"

#include <iconv.h>

/* Keeps what is UTF-8. Any other byte is read as Windows-1252, and half a surrogate pair becomes U+FFFD. */
void gx_text_add_mended(gx_text *text, const char *string);

/* A converter to UTF-8, for iconv_close. NULL if the encoding is unknown. */
iconv_t gx_converter_from(const char *encoding);
/* Takes bytes up to the first that is not in the encoding, or a character that is cut off. Returns how many. */
size_t gx_text_add_converted(gx_text *text, iconv_t converter, const char *bytes, size_t count);

/* The name of UTF-16 or UTF-32, if a file's first bytes are text in it; else NULL. */
const char *gx_wide_encoding_of(const char *start, size_t count);

#endif
