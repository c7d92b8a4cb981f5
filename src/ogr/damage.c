#include "ogr/damage.h"

#include "ogr/byte_reader.h"

#include <cpl_string.h>
#include <inttypes.h>

/* Bytes, from the shapefile specification. A record has a number, a length, a type and then its box. */
enum { SHAPE_HEADER = 100, LENGTH_AT = 24, INDEX_ENTRY = 8, BOX_AT = 12, TABLE_COUNT_AT = 4 };

static bool read_at(VSILFILE *file, uint64_t offset, void *bytes, size_t count) {
  return VSIFSeekL(file, offset, SEEK_SET) == 0 && VSIFReadL(bytes, 1, count, file) == count;
}

static uint64_t big_endian(const unsigned char *bytes) {
  return (uint64_t)bytes[0] << 24 | (uint64_t)bytes[1] << 16 | (uint64_t)bytes[2] << 8 | bytes[3];
}

static VSILFILE *open_sidecar(const gx_layer *layer, const char *extension) {
  char **files = GDALGetFileList(layer->dataset.handle);
  VSILFILE *file = NULL;
  for (char **path = files; path && *path && !file; path++)
    if (gx_ends_with(*path, extension) && strcmp(CPLGetBasename(*path), OGR_L_GetName(layer->handle)) == 0)
      file = VSIFOpenL(*path, "rb");
  CSLDestroy(files);
  return file;
}

static geox_status start_shapefile(gx_context *context, const gx_layer *layer, bool needs_fields, gx_audit *audit) {
  audit->shapes = open_sidecar(layer, ".shp");
  audit->offsets = open_sidecar(layer, ".shx");
  unsigned char header[SHAPE_HEADER];
  if (!audit->shapes || !audit->offsets || !read_at(audit->offsets, 0, header, sizeof header))
    return GX_DAMAGED(context, layer, "%s", "its .shp or .shx file is missing");
  const uint64_t shapes = (2 * big_endian(header + LENGTH_AT) - SHAPE_HEADER) / INDEX_ENTRY;
  VSILFILE *table = open_sidecar(layer, ".dbf");
  if (!table && needs_fields)
    return GX_REFUSE(context, GEOX_ERROR_DATA,
                     "%s: its .dbf file is missing or damaged; restore it, or do without attributes by %sfields none",
                     layer->name, layer->option);
  if (!table) return GEOX_OK;
  uint32_t rows = 0;
  read_at(table, TABLE_COUNT_AT, &rows, sizeof rows);
  VSIFCloseL(table);
  CPL_LSBPTR32(&rows);
  if (rows == shapes) return GEOX_OK;
  return GX_DAMAGED(context, layer, "it has %" PRIu64 " shapes, but its .dbf file has %" PRIu32 " rows", shapes, rows);
}

/* Zeroed bytes read as a null shape, or as vertices at (0, 0). The record's header and box tell real ones. */
static bool record_is_sound(const gx_audit *audit, int64_t fid, bool has_origin) {
  unsigned char entry[INDEX_ENTRY], record[BOX_AT];
  if (!read_at(audit->offsets, SHAPE_HEADER + INDEX_ENTRY * (uint64_t)fid, entry, sizeof entry)) return false;
  const uint64_t offset = 2 * big_endian(entry);
  if (offset < SHAPE_HEADER || !read_at(audit->shapes, offset, record, sizeof record)) return false;
  if (big_endian(record) == 0 && big_endian(record + 4) == 0) return false;
  if (!has_origin) return true;
  double box[4] = {0};
  if (!read_at(audit->shapes, offset + BOX_AT, box, sizeof box)) return false;
  for (int i = 0; i < 4; i++) CPL_LSBPTR64(&box[i]);
  return box[0] <= 0 && box[1] <= 0 && box[2] >= 0 && box[3] >= 0;
}

geox_status gx_audit_feature(gx_context *context, const gx_layer *layer, const gx_audit *audit, OGRFeatureH feature,
                             const gx_shape *shape) {
  if (!audit->shapes) return GEOX_OK;
  bool has_origin = false;
  for (size_t i = 0; i < shape->points.count; i++)
    has_origin |= (shape->points.at[i].lat == 0) & (shape->points.at[i].lon == 0);
  const int64_t fid = OGR_F_GetFID(feature);
  if ((OGR_F_GetGeometryRef(feature) && !has_origin) || record_is_sound(audit, fid, has_origin)) return GEOX_OK;
  return GX_DAMAGED(context, layer, "the record of feature %" PRId64 " is overwritten with zeros", fid);
}

static int compare_ids(const void *left, const void *right) {
  return GX_ORDER(*(const int64_t *)left, *(const int64_t *)right);
}

static geox_status start_geojson(gx_context *context, const gx_layer *layer, gx_audit *audit) {
  gx_geojson_report *report = &audit->geojson;
  if (!gx_check_geojson(layer->dataset.path, report)) return GEOX_OK; /* a URL, or the text itself */
  if (report->out_of_memory) return GX_OUT_OF_MEMORY(context);
  if (report->is_cut_short) return GX_DAMAGED(context, layer, "%s", "it ends in the middle of an object");
  audit->declared = report->features;
  audit->count_is_sure = true;
  size_t named = 0;
  OGR_L_ResetReading(layer->handle);
  OGRFeatureH feature = NULL;
  for (int64_t place = 0; named < report->malformed.count && (feature = OGR_L_GetNextFeature(layer->handle)); place++) {
    if (place == report->malformed.at[named]) report->malformed.at[named++] = OGR_F_GetFID(feature);
    OGR_F_Destroy(feature);
  }
  gx_forget_gdal(context);
  if (named < report->malformed.count) return GX_DAMAGED(context, layer, "%s", "a member of it is not a feature");
  GX_SORT(report->malformed, compare_ids);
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
static geox_status start_csv(gx_context *context, const gx_layer *layer) {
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

geox_status gx_audit_start(gx_context *context, const gx_layer *layer, bool needs_fields, gx_audit *audit) {
  GDALDatasetH dataset = layer->dataset.handle;
  audit->declared = -1;
  if (gx_is_driver(dataset, "GeoJSON") || gx_is_driver(dataset, "GeoJSONSeq"))
    return start_geojson(context, layer, audit);
  if (gx_is_driver(dataset, "CSV")) return start_csv(context, layer);
  /* A server would count every row to answer. */
  if (!gx_is_driver(dataset, "PostgreSQL") && OGR_L_TestCapability(layer->handle, OLCFastFeatureCount))
    audit->declared = OGR_L_GetFeatureCount(layer->handle, FALSE);
  audit->count_is_sure = gx_is_driver(dataset, "FlatGeobuf") || gx_is_driver(dataset, "OpenFileGDB");
  return gx_is_driver(dataset, "ESRI Shapefile") ? start_shapefile(context, layer, needs_fields, audit) : GEOX_OK;
}

void gx_audit_free(gx_audit *audit) {
  if (audit->shapes) VSIFCloseL(audit->shapes);
  if (audit->offsets) VSIFCloseL(audit->offsets);
  free(audit->geojson.malformed.at);
  *audit = (gx_audit){0};
}

bool gx_is_malformed(const gx_layer *layer, const gx_audit *audit, OGRFeatureH feature) {
  if (layer->geometry_text >= 0 && !OGR_F_GetGeomFieldRef(feature, layer->geometry)) {
    const char *text = OGR_F_GetFieldAsString(feature, layer->geometry_text);
    return text[strspn(text, " \t\r")] != 0;
  }
  if (!audit->geojson.malformed.count) return false;
  const int64_t fid = OGR_F_GetFID(feature);
  return bsearch(&fid, audit->geojson.malformed.at, audit->geojson.malformed.count, sizeof fid, compare_ids);
}

geox_status gx_audit_count(gx_context *context, const gx_layer *layer, const gx_audit *audit, int64_t read) {
  if (audit->declared < 0 || audit->declared == read) return GEOX_OK;
  if (audit->count_is_sure)
    return GX_DAMAGED(context, layer, "it has %" PRId64 " features, but %" PRId64 " could be read", audit->declared,
                      read);
  gx_warn(context, "%s says that it has %" PRId64 " features, but has %" PRId64 " (were some deleted?)", layer->name,
          audit->declared, read);
  return GEOX_OK;
}
