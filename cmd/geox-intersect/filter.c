#include "geox-intersect/filter.h"

#include "base/error.h"
#include "system/streams.h"

#include <string.h>

enum { MAX_LINE_BYTES = 64 * 1024 };

static const char BYTE_ORDER_MARK[] = "\xef\xbb\xbf";

typedef struct {
  char text[MAX_LINE_BYTES + 2]; /* room for one byte too many, and the terminator */
  size_t length;
  bool cut_short; /* the rest of the line is still unread */
} input_line;

/* A lone carriage return ends a line too, as on old Macs. */
static bool read_line(FILE *input, input_line *line, int *previous) {
  int c = getc(input);
  if (c == '\n' && *previous == '\r') c = getc(input);
  if (c == EOF) return false;
  for (line->length = 0; c != EOF && c != '\n' && c != '\r'; c = getc(input)) {
    line->text[line->length++] = (char)c;
    if (line->length > MAX_LINE_BYTES) break;
  }
  line->text[line->length] = 0;
  line->cut_short = line->length > MAX_LINE_BYTES;
  *previous = c;
  return true;
}

static geox_status answer_line(const settings *with, input_line *line, const char *comment_mark, geox_error *error) {
  if (line->cut_short) return GX_FAIL(error, GEOX_ERROR_LIMIT, "the line is longer than 64 KiB");
  if (strlen(line->text) != line->length)
    return GX_FAIL(error, GEOX_ERROR_DATA, "the line holds a NUL byte (if the file is UTF-16, save it as UTF-8)");
  char *text = line->text;
  if (strncmp(text, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)) == 0) text += strlen(BYTE_ORDER_MARK);
  char *comment = *comment_mark ? strstr(text, comment_mark) : NULL;
  if (comment) *comment = 0;
  request asked;
  GX_TRY(parse_request(text, with->kind, with->longitude_first, &asked, error));
  if (comment) *comment = *comment_mark;
  return answer_request(with, &asked, comment, error);
}

bool filter_lines(const settings *with, FILE *input, const char *comment_mark) {
  /* A program at the other end of a pipe may wait for each answer before it sends more. */
  const bool answer_at_once = gx_is_live_stream(input);
  input_line line;
  bool all_good = true;
  int last = 0;
  while (!ferror(with->output) && read_line(input, &line, &last)) {
    geox_error error;
    if (answer_line(with, &line, comment_mark, &error) != GEOX_OK) {
      fprintf(with->output, "ERROR: %s\n", error.message);
      all_good = false;
    }
    if (answer_at_once) fflush(with->output);
    while (line.cut_short && last != EOF && last != '\n' && last != '\r') last = getc(input);
  }
  return all_good;
}
