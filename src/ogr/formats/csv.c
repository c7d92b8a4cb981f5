/* Tables of text, with the geometry as WKT in one column. */
#include "ogr/common/byte_reader.h"
#include "ogr/formats/format.h"

#include <cpl_string.h>
#include <inttypes.h>

enum { MAX_COLUMN_NAME = 256 };

static bool claims(const gx_in_dataset *dataset) {
  return gx_ends_with_any(dataset->path, ".csv .tsv .psv .txt .csv.gz");
}

/* GDAL opens no table of one column, so a copy in memory gets a second, empty one. The separator is one that WKT lacks.
 */
static geox_status widen_single_column(gx_context *context, gx_in_dataset *dataset) {
  gx_byte_reader input = {.file = VSIFOpenL(dataset->path, "rb")};
  gx_text header = {0};
  int byte = 0;
  while (input.file && (byte = gx_take_byte(&input)) != EOF && !strchr(",;\t|\r\n", byte) &&
         header.bytes.count < MAX_COLUMN_NAME)
    gx_text_add_bytes(&header, &(char){(char)byte}, 1);
  geox_status status = header.failed ? GX_OUT_OF_MEMORY(context) : GEOX_OK;
  if (status == GEOX_OK && (byte == '\r' || byte == '\n')) {
    char original[PATH_MAX];
    memcpy(original, dataset->path, sizeof original);
    if (!dataset->memory_file[0]) gx_name_memory_file(dataset, "csv");
    snprintf(dataset->path, sizeof dataset->path, "%s/wide/%s.csv", CPLGetPath(dataset->memory_file),
             CPLGetBasename(original));
    VSIMkdirRecursive(CPLGetPath(dataset->path), 0700);
    CPLCopyFile(CPLSPrintf("%s", CPLResetExtension(dataset->path, "prj")), CPLResetExtension(original, "prj"));
    VSILFILE *copy = VSIFOpenL(dataset->path, "wb");
    bool is_whole = copy && VSIFPrintfL(copy, "%s;%c", gx_text_string(&header), byte) > 0;
    for (; is_whole && gx_peek_byte(&input) != EOF; input.next = input.count)
      is_whole = VSIFWriteL(input.buffer + input.next, input.count - input.next, 1, copy) == 1;
    if (!is_whole || VSIFWriteL("\n", 1, 1, copy) != 1)
      status = GX_OUT_OF_MEMORY(context);
    else if (!VSIFEofL(input.file))
      status = GX_REFUSE(context, GEOX_ERROR_IO, "%s: cannot be read to its end", dataset->name);
    if (copy) VSIFCloseL(copy);
  }
  if (input.file) VSIFCloseL(input.file);
  gx_text_free(&header);
  return status;
}

static geox_status choose(gx_context *context, gx_in_layer *layer) {
  if (layer->geometry < 0)
    return GX_REFUSE(context, GEOX_ERROR_DATA,
                     "%s has no geometry: its first line must name a column WKT, or name another with " GX_OPTION("%soo GEOM_POSSIBLE_NAMES=NAME"), layer->name, layer->option);
  const char *column = OGR_GFld_GetNameRef(gx_layer_geometry(layer));
  if (STARTS_WITH(column, "geom_")) column += strlen("geom_");
  layer->geometry_text = OGR_FD_GetFieldIndex(OGR_L_GetLayerDefn(layer->handle), *column ? column : "WKT");
  return GEOX_OK;
}

typedef struct {
  int64_t line, stray_quote, opened; /* the lines on which these were seen, from 1 */
  size_t separators, header_separators;
  bool quoted, has_nul;
  int last;
} table_scan;

static bool is_separator(int byte) { return byte == ',' || byte == ';' || byte == '\t'; }

static table_scan scan_table(gx_byte_reader *input) {
  table_scan scan = {.line = 1, .last = '\n'};
  bool opened_field = true;
  for (int byte; !scan.stray_quote && (byte = gx_take_byte(input)) != EOF; scan.last = byte == ' ' ? scan.last : byte) {
    scan.has_nul |= byte == 0;
    scan.separators += !scan.quoted && is_separator(byte);
    if (byte == '"' && !scan.quoted && scan.last != '"') {
      opened_field = is_separator(scan.last) || scan.last == '\n' || scan.last == '\r' || scan.line == 1;
      scan.opened = scan.line;
    }
    scan.quoted ^= byte == '"';
    if (byte != '\n' && (byte != '\r' || gx_peek_byte(input) == '\n')) continue;
    if (scan.quoted && !opened_field) scan.stray_quote = scan.line;
    if (scan.line++ == 1) scan.header_separators = scan.separators;
    if (!scan.quoted) scan.separators = 0;
  }
  return scan;
}

/* GDAL joins lines until their quotes pair up, so a lone one swallows rows. */
static geox_status audit_layer(gx_context *context, gx_in_layer *layer) {
  gx_byte_reader input = {.file = VSIFOpenL(layer->dataset.path, "rb")};
  if (!input.file) return GEOX_OK; /* a folder of tables */
  const table_scan scan = scan_table(&input);
  VSIFCloseL(input.file);
  if (scan.has_nul) return GX_DAMAGED(context, layer, "%s", "it holds NUL bytes; if it is UTF-16, save it as UTF-8");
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
         .prepare = widen_single_column,
         .choose = choose,
         .audit_layer = audit_layer,
         .count_is_costly = true},
    .write = {.endings = ".tsv",
              .sidecars = ".csvt",
              .reserved = "wkt",
              .is_plain_text = true,
              .is_formula = is_csv_formula}};
