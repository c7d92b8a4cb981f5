#include "ogr/text/text.h"

#include "ogr/text/utf8.h"

#include <cpl_string.h>
#include <math.h>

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
