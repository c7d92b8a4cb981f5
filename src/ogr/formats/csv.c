/* Tables of text, with the geometry as WKT in one column. */
#include "ogr/common/byte_reader.h"
#include "ogr/formats/format.h"

#include "ogr/formats/coordinate_columns.h"
#include "ogr/formats/csv_layout.h"
#include "ogr/formats/memory_copy.h"
#include <cpl_string.h>
#include <inttypes.h>

/* Geoconcept's text files start with lines of their own. */
static bool claims(const gx_in_dataset *dataset) {
  char start[4];
  if (!gx_ends_with(dataset->path, ".txt")) return gx_ends_with_any(dataset->path, ".csv .tsv .psv .csv.gz");
  return !gx_read_start(dataset->path, start, sizeof start) || !gx_is_among(start, "//$ //#");
}

static geox_status choose(gx_context *context, gx_in_layer *layer) {
  if (layer->geometry < 0 && gx_find_coordinate_fields(layer->handle, &layer->fixes.x, &layer->fixes.y)) {
    /* GDAL reads this only for a table that has a geometry. */
    char start[1 << 13];
    if (gx_read_start(CPLResetExtension(layer->dataset.path, "prj"), start, sizeof start))
      layer->crs = CPLStrdup(start);
    return GEOX_OK;
  }
  if (layer->geometry < 0 && !gx_is_tracks(layer->dataset.options))
    return GX_REFUSE(context, GEOX_ERROR_DATA,
                     "%s has no geometry: its first line must name a column WKT, or name another with " GX_OPTION("%soo GEOM_POSSIBLE_NAMES=NAME"), layer->name, layer->dataset.option);
  if (layer->geometry < 0) return GEOX_OK;
  const char *column = OGR_GFld_GetNameRef(gx_layer_geometry(layer));
  if (STARTS_WITH(column, "geom_")) column += strlen("geom_");
  layer->geometry_text = OGR_FD_GetFieldIndex(OGR_L_GetLayerDefn(layer->handle), *column ? column : "WKT");
  return GEOX_OK;
}

typedef struct {
  int64_t line, stray_quote, opened; /* the lines on which these were seen, from 1 */
  size_t separators, header_separators;
  bool quoted, has_nul, has_inner_quote;
  int last;
} table_scan;

enum { FIRST_LINES = 512 }; /* bytes */

static bool is_separator(int byte) { return byte == ',' || byte == ';' || byte == '\t'; }

/* Takes the buffer's whole lines if they hold nothing that needs a closer look, and returns how many. */
static int64_t skip_plain_lines(gx_byte_reader *input) {
  const unsigned char *const start = input->buffer + input->next, *const end = input->buffer + input->count;
  /* Only near its start, so that a buffer with a quote at its end is not searched again and again. */
  if (start - input->buffer > FIRST_LINES || memchr(start, '"', (size_t)(end - start)) ||
      memchr(start, 0, (size_t)(end - start)))
    return 0;
  int64_t lines = 0;
  for (const unsigned char *at = start; (at = memchr(at, '\n', (size_t)(end - at))); lines++)
    input->next = (size_t)(++at - input->buffer);
  return lines;
}

static table_scan scan_table(gx_byte_reader *input, int64_t first_line) {
  table_scan scan = {.line = first_line, .last = '\n'};
  bool opened_field = true;
  for (int byte, before = '\n'; !scan.stray_quote && (byte = gx_take_byte(input)) != EOF;
       scan.last = byte == ' ' ? scan.last : byte, before = byte) {
    scan.has_nul |= byte == 0;
    scan.separators += !scan.quoted && is_separator(byte);
    if (byte == '"' && !scan.quoted && scan.last != '"') {
      opened_field = is_separator(scan.last) || scan.last == '\n' || scan.last == '\r' || scan.line == first_line;
      scan.opened = scan.line;
      scan.has_inner_quote |= !is_separator(before) && before != '\n' && before != '\r';
    }
    scan.quoted ^= byte == '"';
    if (byte != '\n' && (byte != '\r' || gx_peek_byte(input) == '\n')) continue;
    if (scan.quoted && !opened_field) scan.stray_quote = scan.line;
    if (scan.line++ == first_line) scan.header_separators = scan.separators;
    if (scan.quoted) continue;
    scan.separators = 0;
    if (byte == '\n') scan.line += skip_plain_lines(input);
  }
  return scan;
}

/* GDAL joins lines until their quotes pair up, so a lone one swallows rows. */
static geox_status audit_layer(gx_context *context, gx_in_layer *layer) {
  gx_byte_reader input = {.file = VSIFOpenL(layer->dataset.path, "rb")};
  if (!input.file) return GEOX_OK; /* a folder of tables */
  const table_scan scan = scan_table(&input, 1 + layer->dataset.lines_left_out);
  VSIFCloseL(input.file);
  layer->is_plain_table = layer->geometry < 0 && !scan.has_inner_quote && !layer->sql;
  if (scan.has_nul) return GX_DAMAGED(context, layer, "%s", "it holds NUL bytes");
  if (scan.stray_quote)
    return GX_REFUSE(context, GEOX_ERROR_DATA,
                     "%s, line %" PRId64 ": a lone quote; put the value in quotes and double the one inside",
                     layer->name, scan.stray_quote);
  if (scan.quoted) return GX_DAMAGED(context, layer, "the quote on line %" PRId64 " is never closed", scan.opened);
  if (scan.last != '\n' && scan.last != '\r' && scan.last != '\x1a' && scan.separators < scan.header_separators)
    return GX_DAMAGED(context, layer, "line %" PRId64 " stops before its last column", scan.line);
  return GEOX_OK;
}

static bool is_csv_formula(const char *text) {
  const char first = text[strspn(text, " \t\r\n")];
  return (*text == '\t' || *text == '\r' || (first && strchr("=+-@", first))) && !gx_is_plain_number(text);
}

const gx_format gx_csv = {
    "CSV",
    .read =
        {.open_options =
             "GEOM_POSSIBLE_NAMES=geometry,geom,the_geom,wkt_geom EMPTY_STRING_AS_NULL=YES MAX_LINE_SIZE=1000000000",
         .claims = claims,
         .prefix = "CSV:",
         .companions = ".prj .csvt",
         .is_text = true,
         .prepare = gx_tidy_table,
         .choose = choose,
         .audit_layer = audit_layer,
         .count_is_costly = true},
    .write = {.endings = ".tsv",
              .sidecars = ".csvt .prj",
              .reserved = "wkt",
              .is_plain_text = true,
              .is_formula = is_csv_formula}};
