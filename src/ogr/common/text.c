#include "ogr/common/text.h"

#include "ogr/common/encoding.h"

#include <cpl_string.h>
#include <math.h>

void gx_text_add_bytes(gx_text *text, const char *bytes, size_t count) {
  if (!GX_RESERVE(text->bytes, count + 1)) {
    text->failed = true;
    return;
  }
  memcpy(text->bytes.at + text->bytes.count, bytes, count);
  text->bytes.count += count;
  text->bytes.at[text->bytes.count] = 0;
}

static void add_formatted(gx_text *text, const char *format, va_list arguments) {
  char formatted[sizeof(geox_error)];
  vsnprintf(formatted, sizeof formatted, format, arguments);
  gx_text_add(text, formatted);
}

void gx_text_format(gx_text *text, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  add_formatted(text, format, arguments);
  va_end(arguments);
}

void gx_text_add_item(gx_text *list, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  if (list->bytes.count) gx_text_add_bytes(list, ", ", 2);
  add_formatted(list, format, arguments);
  va_end(arguments);
}

/* Adds digits / 10^decimals, without trailing zeros. */
static void add_decimal(gx_text *text, bool negative, uint64_t digits, int decimals) {
  for (; decimals > 0 && digits % 10 == 0; decimals--) digits /= 10;
  char buffer[32], *const end = buffer + sizeof buffer, *start = end;
  for (int place = 0; digits || place <= decimals; place++, digits /= 10) {
    if (place && place == decimals) *--start = '.';
    *--start = (char)('0' + digits % 10);
  }
  if (negative) *--start = '-';
  gx_text_add_bytes(text, start, (size_t)(end - start));
}

void gx_text_add_integer(gx_text *text, int64_t value) {
  add_decimal(text, value < 0, value < 0 ? -(uint64_t)value : (uint64_t)value, 0);
}

/* printf and strtod would take most of the time of a run that writes CSV. */
void gx_text_add_real(gx_text *text, double value) {
  static const double EXACT_POWERS[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
                                        1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
  const double size = fabs(value);
  if (value != 0 && !(size >= 1e-5 && size < 1e15)) {
    char brief[32];
    snprintf(brief, sizeof brief, "%.15g", value);
    gx_text_format(text, "%.*g", strtod(brief, NULL) == value ? 15 : 17, value);
    return;
  }
  int decimals = 0;
  while (value != 0 && decimals < 20 && size * EXACT_POWERS[decimals] < 1e14) decimals++;
  /* Both operands are exact, so this division rounds just as reading the digits would. */
  const double brief = rint(size * EXACT_POWERS[decimals]);
  if (brief / EXACT_POWERS[decimals] == size) {
    add_decimal(text, value < 0, (uint64_t)brief, decimals);
    return;
  }
  const double scale = EXACT_POWERS[decimals + 2], product = size * scale; /* over 2^53, so a whole number */
  add_decimal(text, value < 0, (uint64_t)((int64_t)product + llrint(fma(size, scale, -product))), decimals + 2);
}

void gx_text_add_quoted(gx_text *text, const char *string, char quote) {
  gx_text_add_bytes(text, &quote, 1);
  for (const char *inner; (inner = strchr(string, quote)); string = inner + 1) {
    gx_text_add_bytes(text, string, (size_t)(inner - string) + 1);
    gx_text_add_bytes(text, &quote, 1);
  }
  gx_text_add(text, string);
  gx_text_add_bytes(text, &quote, 1);
}

void gx_text_add_json(gx_text *text, const char *string) {
  const bool is_utf8 = gx_is_utf8(string);
  gx_text_add(text, "\"");
  for (; *string; string++) {
    const unsigned char byte = (unsigned char)*string;
    if (byte == '"' || byte == '\\')
      gx_text_format(text, "\\%c", byte);
    else if (byte < ' ' || (byte > 127 && !is_utf8))
      gx_text_format(text, "\\u%04x", byte);
    else
      gx_text_add_bytes(text, string, 1);
  }
  gx_text_add(text, "\"");
}

void gx_text_add_xml(gx_text *text, const char *string, size_t max_bytes) {
  const bool is_utf8 = gx_is_utf8(string);
  for (const char *end = string + gx_whole_characters(string, max_bytes); string < end; string++) {
    const unsigned char byte = (unsigned char)*string;
    if (strchr("<>&\"'", byte) || (byte > 127 && !is_utf8))
      gx_text_format(text, "&#%d;", byte);
    else if (strncmp(string, "\xef\xbf\xbe", 3) == 0 || strncmp(string, "\xef\xbf\xbf", 3) == 0)
      string += 2;
    else
      gx_text_add_bytes(text, byte < ' ' ? " " : string, 1);
  }
}

size_t gx_whole_characters(const char *string, size_t max_bytes) {
  size_t length = strnlen(string, max_bytes);
  while (length && ((unsigned char)string[length] & 0xC0) == 0x80) length--;
  return length;
}

bool gx_is_plain_number(const char *text) {
  char *end = NULL;
  strtod(text, &end);
  return end > text && !end[strspn(end, " ")] && !text[strspn(text, " +-.0123456789eE")];
}

bool gx_ends_with(const char *string, const char *suffix) {
  const size_t length = strlen(string), wanted = strlen(suffix);
  return length >= wanted && EQUAL(string + length - wanted, suffix);
}

bool gx_is_among(const char *word, const char *list) {
  for (size_t length; list && *list; list += length + (list[length] != 0)) {
    length = strcspn(list, " ");
    if (length == strlen(word) && EQUALN(list, word, length)) return true;
  }
  return false;
}

bool gx_ends_with_any(const char *string, const char *suffixes) {
  const size_t total = strlen(string);
  for (size_t length; suffixes && *suffixes; suffixes += length + (suffixes[length] != 0)) {
    length = strcspn(suffixes, " ");
    if (length <= total && EQUALN(string + total - length, suffixes, length)) return true;
  }
  return false;
}

char **gx_split_names(const char *names) {
  return CSLTokenizeString2(names ? names : "", ",", CSLT_HONOURSTRINGS | CSLT_STRIPLEADSPACES | CSLT_STRIPENDSPACES);
}
