#include "ogr/formats/csv/audit.h"

#include "ogr/formats/byte_reader.h"
#include "ogr/formats/csv/table_file.h"

/* Lines are numbered from 1, and rows from 1 below the header; 0 is none. */
typedef struct {
  int64_t line, row;
  size_t cells;
} long_row;

typedef struct {
  gx_byte_reader input;
  gx_audit *audit;
  char separator;
  bool merges; /* a run of separators is one */
  int64_t line, rows;
  size_t columns;
  int64_t stray_quote, open_quote, short_end; /* the lines of these faults */
  long_row overfull, padded;                  /* the first whose spare cells hold something, and hold nothing */
  bool has_unpadded, has_nul, failed;
  bool is_irregular; /* it has something that GDAL's versions and the direct reader may take differently */
} table_scan;

/* What one row's bytes show. */
typedef struct {
  size_t cells, filled; /* `filled` counts up to the last cell that is not blank */
  bool is_empty, has_end;
} row_scan;

static bool is_line_end(int byte) { return byte == '\n' || byte == '\r'; }

static void take_quote(table_scan *scan, int before, int last, bool *quoted, bool *opened_cell) {
  const int after = gx_peek_byte(&scan->input);
  if (*quoted) {
    scan->is_irregular |= after != '"' && after != scan->separator && !is_line_end(after) && after != EOF;
  } else if (before != '"') {
    *opened_cell = last == scan->separator || last == '\n' || last == '"' || !scan->columns;
    scan->is_irregular |= before != scan->separator && before != '\n';
    scan->open_quote = scan->line;
  }
  *quoted = !*quoted;
}

/* GDAL joins lines until their quotes pair up, so a lone one swallows rows. */
static row_scan scan_row(table_scan *scan) {
  row_scan row = {.cells = 1, .is_empty = true};
  bool quoted = false, opened_cell = true;
  scan->is_irregular |= scan->columns && gx_peek_byte(&scan->input) == 0xEF; /* GDAL drops any line's byte order mark */
  /* `last` is the byte before, spaces aside. */
  for (int byte, before = '\n', last = '\n'; !scan->stray_quote && (byte = gx_take_byte(&scan->input)) != EOF;
       last = byte == ' ' && byte != scan->separator ? last : byte, before = byte) {
    if (is_line_end(byte)) {
      scan->is_irregular |= quoted && byte == '\r';
      if (byte == '\r' && gx_peek_byte(&scan->input) == '\n') gx_take_byte(&scan->input);
      if (quoted && !opened_cell) scan->stray_quote = scan->line;
      scan->line++;
      if ((row.has_end = !quoted)) break;
      continue;
    }
    row.is_empty = false;
    row.has_end = byte == '\x1a'; /* DOS ends a file so */
    scan->has_nul |= byte == 0;
    if (byte == '"')
      take_quote(scan, before, last, &quoted, &opened_cell);
    else if (byte == scan->separator && !quoted)
      row.cells += !scan->merges || before != byte;
    else if (byte != ' ' && byte != '\t' && byte != '\x1a')
      row.filled = row.cells;
  }
  if (!quoted) scan->open_quote = 0;
  return row;
}

/* Takes the buffer's next lines for as long as they have just the header's cells, and nothing to look at closely. */
static void skip_plain_rows(table_scan *scan) {
  gx_byte_reader *input = &scan->input;
  const unsigned char separator = (unsigned char)scan->separator, *const end = input->buffer + input->count;
  for (const unsigned char *at = input->buffer + input->next, *stop;
       at < end && *at != '"' && *at != 0xEF && (stop = memchr(at, '\n', (size_t)(end - at))); at = stop + 1) {
    const size_t length = (size_t)(stop - at) - (stop > at && stop[-1] == '\r');
    unsigned separators = 0, specials = 0;
    for (size_t i = 0; i < length; i++) {
      separators += at[i] == separator;
      specials |= (at[i] == '"') | (at[i] == '\r') | (at[i] == 0);
    }
    if (specials || !length || separators + 1 != scan->columns) return;
    input->next = (size_t)(stop + 1 - input->buffer);
    scan->has_unpadded = true;
    scan->line++;
    scan->rows++;
  }
}

static void judge_row(table_scan *scan, const row_scan *row, int64_t line) {
  const long_row found = {line, ++scan->rows, row->cells};
  if (!row->filled) return;
  if (!row->has_end && row->cells < scan->columns) scan->short_end = scan->line;
  scan->has_unpadded |= row->cells <= scan->columns;
  if (row->filled > scan->columns) {
    if (!scan->overfull.row) scan->overfull = found;
    scan->failed |= !GX_PUSH(scan->audit->malformed, found.row);
  } else if (row->cells > scan->columns && !scan->padded.row) {
    scan->padded = found;
  }
}

/* Starts again with this separator, and returns how many cells the header then has. */
static size_t scan_header(table_scan *scan, char separator, int64_t first_line) {
  VSIRewindL(scan->input.file);
  scan->input.next = scan->input.count = 0;
  scan->separator = separator;
  scan->line = first_line;
  scan->is_irregular = false;
  row_scan header = scan_row(scan);
  while (header.is_empty && header.has_end) header = scan_row(scan);
  return header.cells;
}

/* GDAL does not tell its separator, and its versions choose differently. It is the one that gives the header as many
 * cells as GDAL found; where options add or drop fields, the first that the header has. */
static char find_separator(table_scan *scan, const gx_in_layer *layer) {
  const size_t fields = (size_t)OGR_FD_GetFieldCount(OGR_L_GetLayerDefn(layer->handle));
  char first = 0;
  for (const char *next = gx_ends_with(layer->dataset.path, ".tsv") ? "\t,;| " : ",;\t| "; *next; next++) {
    const size_t cells = scan_header(scan, *next, 1);
    if (cells > 1 && cells == fields && (*next != ' ' || !first)) return *next;
    if (cells > 1 && !first) first = *next;
  }
  return (char)(first ? first : ',');
}

static geox_status scan_table(gx_context *context, const gx_in_layer *layer, table_scan *scan) {
  enum { ROWS_PER_REPORT = 1 << 14 };
  scan->columns = scan_header(scan, find_separator(scan, layer), 1 + layer->dataset.lines_left_out);
  for (int64_t reported = 0; !scan->stray_quote && gx_peek_byte(&scan->input) != EOF;) {
    const int64_t line = scan->line;
    const row_scan row = scan_row(scan);
    if (!row.is_empty) judge_row(scan, &row, line);
    if (!scan->open_quote && !scan->merges) skip_plain_rows(scan);
    if (scan->rows - reported < ROWS_PER_REPORT) continue;
    reported = scan->rows;
    GX_TRY(gx_progress(context, GEOX_PHASE_READ, 0));
  }
  return scan->failed ? GX_OUT_OF_MEMORY(context) : GEOX_OK;
}

/* GDAL drops the spare cells. They mean that a separator stands in some value, and has moved all that follows it. */
static geox_status report_long_rows(gx_context *context, const gx_in_layer *layer, const table_scan *scan) {
  /* Some programs end every row with a separator. */
  const long_row *row = scan->overfull.row ? &scan->overfull : scan->has_unpadded ? &scan->padded : NULL;
  if (!row || !row->row) return GEOX_OK;
  char fault[sizeof layer->name + 256];
  snprintf(fault, sizeof fault,
           "%s, row %" PRId64 " (line %" PRId64
           "): it has %zu cells, but the header has %zu; put quotes round any value "
           "that holds the separator, such as WKT or a number with a decimal comma",
           layer->name, row->row, row->line, row->cells, scan->columns);
  /* A query or an open option may number the rows otherwise. */
  const bool can_skip = !layer->sql && !CSLFetchNameValue(layer->dataset.open_options, "HEADERS");
  if (row == &scan->padded || (can_skip && gx_has_flag(context, GEOX_JOB_SKIP_INVALID))) {
    gx_warn(context, GX_WARN_EXTRA_CELLS, "%s", fault);
    return GEOX_OK;
  }
  return GX_REFUSE(context, GEOX_ERROR_DATA,
                   can_skip ? "%s, or skip such rows with " GX_OPTION("skip-invalid") : "%s", fault);
}

geox_status gx_audit_table(gx_context *context, gx_in_layer *layer) {
  char path[PATH_MAX];
  table_scan scan = {.input.file = VSIFOpenL(gx_file_of_table(layer, &path), "rb"),
                     .audit = &layer->audit,
                     .merges = CSLFetchBoolean(layer->dataset.open_options, "MERGE_SEPARATOR", false)};
  if (!scan.input.file) return GEOX_OK; /* a gazetteer in a folder or zip, which only GDAL finds */
  const geox_status status = scan_table(context, layer, &scan);
  VSIFCloseL(scan.input.file);
  GX_TRY(status);
  layer->is_plain_table = layer->geometry < 0 && !scan.is_irregular && !layer->sql;
  if (scan.has_nul) return GX_DAMAGED(context, layer, "%s", "it holds NUL bytes");
  if (scan.stray_quote)
    return GX_REFUSE(context, GEOX_ERROR_DATA,
                     "%s, line %" PRId64 ": a lone quote; put the value in quotes and double the one inside",
                     layer->name, scan.stray_quote);
  if (scan.open_quote)
    return GX_DAMAGED(context, layer, "the quote on line %" PRId64 " is never closed", scan.open_quote);
  if (scan.short_end)
    return GX_DAMAGED(context, layer, "line %" PRId64 " stops before its last column", scan.short_end);
  return report_long_rows(context, layer, &scan);
}
