/* Text that grows. A failed allocation is remembered, so callers check once, at the end. */
#ifndef GX_TEXT_H
#define GX_TEXT_H

#include "base/array.h"
#include "base/error.h"

/* Starts zeroed. */
typedef struct {
  GX_ARRAY(char) bytes;
  bool failed;
} gx_text;

static inline const char *gx_text_string(const gx_text *text) { return text->bytes.count ? text->bytes.at : ""; }
static inline void gx_text_clear(gx_text *text) { text->bytes.count = 0; }
static inline void gx_text_cut(gx_text *text, size_t length) {
  if (length < text->bytes.count) text->bytes.at[text->bytes.count = length] = 0;
}
static inline void gx_text_free(gx_text *text) { free(text->bytes.at); }

static inline void gx_text_add_bytes(gx_text *text, const char *bytes, size_t count) {
  if (!GX_RESERVE(text->bytes, count + 1) || !text->bytes.at) {
    text->failed = true;
    return;
  }
  memcpy(text->bytes.at + text->bytes.count, bytes, count);
  text->bytes.count += count;
  text->bytes.at[text->bytes.count] = 0;
}

static inline void gx_text_add(gx_text *text, const char *string) { gx_text_add_bytes(text, string, strlen(string)); }
GX_PRINTF(2) void gx_text_format(gx_text *text, const char *format, ...);

void gx_text_add_integer(gx_text *text, int64_t value);
/* Reads back as the same double: 15 digits or fewer if they do, else 17. */
void gx_text_add_real(gx_text *text, double value);
/* As printf has it with %.15f. */
void gx_text_add_fifteen_places(gx_text *text, double value);

/* Between two of the quote, and with each one inside it doubled, as in CSV and SQL. */
void gx_text_add_quoted(gx_text *text, const char *string, char quote);
/* With its quotes. */
void gx_text_add_json(gx_text *text, const char *string);
/* Leaves out what XML cannot hold, and all past max_bytes of the string. */
void gx_text_add_xml(gx_text *text, const char *string, size_t max_bytes);
/* Adds to a list with commas between its items. */
GX_PRINTF(2) void gx_text_add_item(gx_text *list, const char *format, ...);

/* The length of the longest start of a UTF-8 string that has whole characters and at most max_bytes. */
size_t gx_whole_characters(const char *string, size_t max_bytes);
/* True if all of a text, blanks aside, is a decimal number. */
bool gx_is_plain_number(const char *text);
bool gx_ends_with(const char *string, const char *suffix); /* in any letter case */

/* These two ignore letter case, and take a list with spaces between its words, or NULL. */
bool gx_is_among(const char *word, const char *list);
bool gx_ends_with_any(const char *string, const char *suffixes);

/* Names with commas between them, as options take them. Free with CSLDestroy. */
char **gx_split_names(const char *names);

#endif
