#include "ogr/formats/csv/rows.h"

#include "ogr/formats/csv/table_file.h"
#include "ogr/formats/direct.h"

/* Up to a line end that is outside quotes. Empty lines are passed over. */
static bool read_line(gx_csv_rows *rows) {
  gx_byte_reader *input = &rows->input;
  gx_text_clear(&rows->line);
  for (bool quoted = false; gx_peek_byte(input) != EOF;) {
    const unsigned char *const start = input->buffer + input->next, *const end = input->buffer + input->count,
                               *at = start;
    for (; at < end && (*at > '"' || quoted || (*at != '\n' && *at != '\r')); at++) quoted ^= *at == '"';
    gx_text_add_bytes(&rows->line, (const char *)start, (size_t)(at - start));
    input->next += (size_t)(at - start) + (at < end);
    if (at < end && rows->line.bytes.count) break;
  }
  if (!input->count && !VSIFEofL(input->file)) CPLError(CE_Failure, CPLE_FileIO, "it cannot be read to its end");
  return rows->line.failed ? gx_report_no_memory() : rows->line.bytes.count > 0;
}

/* In place. Returns how many cells the line has. */
static size_t split_line(gx_csv_rows *rows) {
  char *in = rows->line.bytes.at;
  for (size_t count = 1;; count++, in++) {
    char *const cell = in, *out = in;
    for (bool quoted = false; *in && (quoted || *in != rows->separator); in++) {
      if (*in != '"' || (quoted && in[1] == '"' && in++))
        *out++ = *in;
      else
        quoted = !quoted;
    }
    const bool is_last = !*in;
    *out = 0;
    if (count <= rows->count) rows->cells[count - 1] = *cell ? cell : NULL;
    if (is_last) return count;
  }
}

bool gx_csv_rows_next(gx_csv_rows *rows) {
  if (!read_line(rows)) return false;
  for (size_t i = split_line(rows); i < rows->count; i++) rows->cells[i] = NULL;
  return true;
}

void gx_csv_rows_close(gx_csv_rows *rows) {
  if (rows->input.file) VSIFCloseL(rows->input.file);
  gx_text_free(&rows->line);
  free((void *)rows->cells);
  free(rows);
}

/* Its separator is the one that gives the header GDAL's columns. */
static bool read_header(gx_csv_rows *rows, OGRFeatureDefnH definition) {
  for (const char *separator = ",;\t"; *separator; separator++) {
    rows->separator = *separator;
    rows->input.next = rows->input.count = 0;
    if (VSIFSeekL(rows->input.file, 0, SEEK_SET) == 0 && read_line(rows) && split_line(rows) == rows->count &&
        rows->cells[1] && strcmp(rows->cells[1], OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(definition, 1))) == 0)
      return true;
  }
  return false;
}

gx_csv_rows *gx_csv_rows_open(const gx_in_layer *layer) {
  const gx_input_settings *options = layer->dataset.options;
  OGRFeatureDefnH definition = OGR_L_GetLayerDefn(layer->handle);
  const int count = OGR_FD_GetFieldCount(definition);
  bool is_plain = gx_may_go_direct() && layer->is_plain_table && count > 1 && !options->where &&
                  gx_honours_options(options->open_options, NULL) && gx_honours_settings("OGR_CSV_", NULL);
  /* GDAL converts or checks a column to which a .csvt file gives a type or a width. */
  for (int i = 0; i < count; i++) {
    OGRFieldDefnH field = OGR_FD_GetFieldDefn(definition, i);
    is_plain &=
        OGR_Fld_GetType(field) == OFTString && OGR_Fld_GetSubType(field) == OFSTNone && !OGR_Fld_GetWidth(field);
  }
  gx_csv_rows *rows = is_plain ? calloc(1, sizeof *rows) : NULL;
  if (!rows) return NULL;
  rows->count = (size_t)count;
  rows->cells = calloc(rows->count, sizeof *rows->cells);
  char path[PATH_MAX];
  rows->input.file = VSIFOpenL(gx_file_of_table(layer, &path), "rb");
  if (rows->cells && rows->input.file && read_header(rows, definition)) {
    CPLDebug("geox", "%s is read directly", layer->name);
    return rows;
  }
  gx_csv_rows_close(rows);
  return NULL;
}
