#include "ogr/formats/csv/layout.h"

#include "ogr/formats/byte_reader.h"
#include "ogr/formats/coordinate_columns.h"
#include "ogr/formats/memory_copy.h"
#include "system/libc.h"

#include <cpl_string.h>

/* The header is looked for this far into a file. */
enum { TOP_BYTES = 1 << 17, MAX_NAME = 256, FLUSH_BYTES = 1 << 16 };
static const char SEPARATORS[] = ",;\t|";

typedef struct {
  size_t offset; /* of the header */
  int64_t lines_above;
  char separator; /* 0 for one column */
  bool is_plain;  /* GDAL reads it rightly as it is */
} layout;

/* Splits a line into names, without their quotes and the blanks round them. */
static char **names_in(const char *line, size_t length, char separator) {
  char **names = NULL, name[MAX_NAME];
  size_t kept = 0;
  bool quoted = false;
  for (size_t i = 0; i <= length; i++) {
    if (i < length && (quoted || line[i] != separator)) {
      quoted ^= line[i] == '"';
      if (line[i] != '"' && (kept || line[i] != ' ') && kept + 1 < sizeof name) name[kept++] = line[i];
      continue;
    }
    while (kept && name[kept - 1] == ' ') kept--;
    name[kept] = 0;
    names = CSLAddString(names, name);
    kept = 0;
  }
  return names;
}

/* Whether the names on a line make it the header. */
typedef bool header_test(const gx_in_dataset *dataset, char **names);

static bool hints_at_points(const gx_in_dataset *dataset, char **names) {
  return gx_is_tracks(dataset->options) && !CSLFetchNameValue(dataset->open_options, "X_POSSIBLE_NAMES") &&
         gx_may_name_coordinates(names);
}

static bool names_geometry(const gx_in_dataset *dataset, char **names) {
  if (dataset->options->xy) return gx_has_xy_column(dataset->options, names);
  const char *listed = CSLFetchNameValue(dataset->open_options, "GEOM_POSSIBLE_NAMES");
  char **wanted =
      CSLTokenizeString2(listed ? listed : CSLFetchNameValue(dataset->open_options, "@GEOM_POSSIBLE_NAMES"), ",", 0);
  int x = 0, y = 0;
  bool found = CSLFindString(names, "WKT") >= 0 || gx_find_coordinates(names, &x, &y);
  for (char **name = wanted; *name; name++) found |= CSLFindString(names, *name) >= 0;
  CSLDestroy(wanted);
  return found;
}

/* GDAL takes a comma unless the header has just one kind of separator, and a tab if the name says so. */
static bool is_gdals_choice(const gx_in_dataset *dataset, const char *line, size_t length, char separator) {
  bool quoted = false, has_others = false;
  for (size_t i = 0; i < length; i++) {
    quoted ^= line[i] == '"';
    has_others |= !quoted && line[i] != separator && strchr(",;\t", line[i]);
  }
  return separator == ',' || (separator == '\t' && gx_ends_with(dataset->path, ".tsv")) ||
         (separator && separator != '|' && !has_others);
}

/* Of the separators that make a line a header, takes the one that gives it most columns. */
static bool read_header(const gx_in_dataset *dataset, const char *line, size_t length, const char *separators,
                        header_test *is_header, layout *found) {
  int most = 0;
  for (; *separators; separators++) {
    char **names = names_in(line, length, *separators);
    if (CSLCount(names) > most && is_header(dataset, names)) {
      most = CSLCount(names);
      found->separator = (char)(most > 1 ? *separators : 0);
      found->is_plain = !found->lines_above && is_gdals_choice(dataset, line, length, found->separator) &&
                        !gx_contains_bytes(line, length, (char[]){*separators, ' '}, 2) &&
                        !gx_contains_bytes(line, length, (char[]){' ', *separators}, 2);
    }
    CSLDestroy(names);
  }
  return most;
}

/* A table with no header that is known is left to GDAL, unless its first line is one word. */
static layout find_layout(const gx_in_dataset *dataset, const char *top) {
  const char *const first = top + (STARTS_WITH(top, "\xef\xbb\xbf") ? 3 : 0), *said = first + (*first == '"');
  const char stated[2] = {(char)(STARTS_WITH_CI(said, "sep=") ? said[4] : 0)};
  header_test *const tests[] = {names_geometry, hints_at_points};
  for (size_t i = 0; i < GX_COUNT(tests); i++) {
    layout found = {0};
    for (const char *line = first; *line; found.lines_above++) {
      const size_t length = strcspn(line, "\r\n");
      found.offset = (size_t)(line - top);
      if (read_header(dataset, line, length, *stated ? stated : SEPARATORS, tests[i], &found)) return found;
      line += length + (line[length] != 0) + STARTS_WITH(line + length, "\r\n");
    }
  }
  const char after_word = first[strcspn(first, ",;\t|\r\n")];
  return (layout){.offset = (size_t)(first - top), .is_plain = after_word != '\r' && after_word != '\n'};
}

static bool ends_cell(int byte, char separator) {
  return byte == EOF || byte == '\r' || byte == '\n' || (separator && byte == separator);
}

/* A quote that is never closed stays so, for the audit to find. */
static void copy_cell(gx_byte_reader *input, char separator, bool is_name, gx_text *out) {
  while (is_name && gx_peek_byte(input) == ' ') gx_take_byte(input);
  if (ends_cell(gx_peek_byte(input), separator)) return;
  const bool has_quotes = gx_peek_byte(input) == '"';
  if (!has_quotes) gx_text_add(out, "\"");
  for (bool quoted = false; quoted ? gx_peek_byte(input) != EOF : !ends_cell(gx_peek_byte(input), separator);) {
    const char byte = (char)gx_take_byte(input);
    quoted ^= has_quotes && byte == '"';
    gx_text_add_bytes(out, (char[]){byte, byte}, byte == '"' && !has_quotes ? 2 : 1);
  }
  while (is_name && out->bytes.count && out->bytes.at[out->bytes.count - 1] == ' ') out->bytes.count--;
  if (!has_quotes) gx_text_add(out, "\"");
}

/* GDAL opens no table of one column, so such a one gets a second, which is empty. */
static void copy_table(gx_byte_reader *input, char separator, gx_memory_copy *copy) {
  for (bool is_header = true; gx_peek_byte(input) != EOF;) {
    copy_cell(input, separator, is_header, &copy->text);
    const int after = gx_take_byte(input);
    const bool ends_row = !separator || after != separator;
    if (!ends_row || (is_header && !separator)) gx_text_add(&copy->text, ",");
    if (ends_row && (after != EOF || !separator)) gx_text_add_bytes(&copy->text, after == '\r' ? "\r" : "\n", 1);
    is_header &= !ends_row;
    if (copy->text.bytes.count > FLUSH_BYTES) gx_copy_flush(copy);
  }
}

geox_status gx_tidy_table(gx_context *context, gx_in_dataset *dataset) {
  if (CSLFetchNameValue(dataset->open_options, "HEADERS") || CSLFetchNameValue(dataset->open_options, "SEPARATOR"))
    return GEOX_OK;
  char *top = malloc(TOP_BYTES);
  if (!top) return GX_OUT_OF_MEMORY(context);
  gx_read_start(dataset->path, top, TOP_BYTES);
  const layout found = find_layout(dataset, top);
  free(top);
  gx_byte_reader input = {.file = found.is_plain ? NULL : VSIFOpenL(dataset->path, "rb")};
  if (!input.file) return GEOX_OK;
  VSIFSeekL(input.file, found.offset, SEEK_SET);
  gx_memory_copy copy = {0};
  gx_copy_start(&copy, dataset, "tidied", CPLSPrintf("%s.csv", CPLGetBasename(dataset->path)));
  copy_table(&input, found.separator, &copy);
  const bool is_whole = VSIFEofL(input.file);
  VSIFCloseL(input.file);
  dataset->lines_left_out = found.lines_above;
  GX_TRY(gx_copy_finish(context, &copy, dataset, dataset->format->read.companions));
  return is_whole ? GEOX_OK : GX_REFUSE(context, GEOX_ERROR_IO, "%s: cannot be read to its end", dataset->name);
}
