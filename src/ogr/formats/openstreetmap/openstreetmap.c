/* OpenStreetMap, whose layers all come from one stream of nodes, ways and relations. */
#include "ogr/formats/memory_copy.h"
#include "ogr/formats/openstreetmap/tags.h"
#include "ogr/formats/openstreetmap/xml.h"
#include "ogr/text/encoding.h"
#include "system/libc.h"

#include <cpl_string.h>

/* Bytes. A larger file surely has ways, and looking for them would take as long as reading it. */
enum { SMALL_FILE = 1 << 24, HEADER_BYTES = 1 << 12 };

/* A PBF file's header says so, in a block that may be deflated. */
static bool says_it_is_sorted(const char *start, size_t count) {
  static const char FEATURE[] = "Sort.Type_then_ID";
  for (const char *at = start; (at = memchr(at, 'x', count - (size_t)(at - start))) && at < start + 64; at++) {
    char header[HEADER_BYTES] = "";
    CPLZLibInflate(at, count - (size_t)(at - start), header, sizeof header, NULL);
    if (gx_contains_bytes(header, sizeof header, FEATURE, strlen(FEATURE))) return true;
  }
  return gx_contains_bytes(start, count, FEATURE, strlen(FEATURE));
}

/* GDAL would not know a file that starts with a long comment. One in UTF-16 or UTF-32 is decoded first. */
static bool claims(const gx_in_dataset *dataset) {
  char start[32];
  return gx_ends_with(dataset->path, ".osm") &&
         !gx_wide_encoding_of(start, gx_read_start(dataset->path, start, sizeof start));
}

/* GDAL's quick index of nodes needs their ids in order. Reading layers in turns would stop at the first gap. */
static geox_status prepare(gx_context *context, gx_in_dataset *dataset) {
  char start[HEADER_BYTES];
  const size_t count = gx_read_start(dataset->path, start, sizeof start);
  bool is_sorted = false;
  if (gx_contains_bytes(start, count < 32 ? count : 32, "OSMHeader", strlen("OSMHeader")))
    is_sorted = says_it_is_sorted(start, count);
  else if (count)
    GX_TRY(gx_tidy_osm_xml(context, dataset, &is_sorted));
  if (!is_sorted) dataset->open_options = CSLSetNameValue(dataset->open_options, "USE_CUSTOM_INDEXING", "NO");
  dataset->open_options = CSLSetNameValue(dataset->open_options, "INTERLEAVED_READING", NULL);
  CPLSetThreadLocalConfigOption("OGR_INTERLEAVED_READING", "NO");
  return dataset->options->sql ? GEOX_OK : gx_add_osm_tags(context, dataset);
}

/* Tells the driver to skip the other layers, whose features would pile up until it gave up. This cannot be undone. */
static void read_only(GDALDatasetH handle, const char *layer) {
  OGRLayerH result = GDALDatasetExecuteSQL(handle, CPLSPrintf("SET interest_layers = %s", layer), NULL, NULL);
  if (result) GDALDatasetReleaseResultSet(handle, result);
}

/* A second copy, for looking ahead. Close `handle` if it is not NULL. */
static OGRLayerH open_probe(const gx_in_dataset *dataset, const char *layer, GDALDatasetH *handle) {
  *handle = GDALOpenEx(dataset->path, GDAL_OF_VECTOR, NULL, (const char *const *)dataset->open_options, NULL);
  if (*handle) read_only(*handle, layer);
  return *handle ? GDALDatasetGetLayerByName(*handle, layer) : NULL;
}

static bool has_features(const gx_in_dataset *dataset, const char *layer) {
  GDALDatasetH handle = NULL;
  OGRLayerH probe = open_probe(dataset, layer, &handle);
  OGRFeatureH first = probe ? OGR_L_GetNextFeature(probe) : NULL;
  const bool has_first = first;
  OGR_F_Destroy(first);
  if (handle) GDALClose(handle);
  return has_first;
}

static const char *usual_layer(const gx_in_dataset *dataset) {
  static const char *const LAYERS[] = {"lines", "multilinestrings", "multipolygons", "other_relations"};
  VSIStatBufL file;
  const bool is_small = VSIStatL(dataset->path, &file) == 0 && file.st_size < SMALL_FILE;
  for (size_t i = 0; is_small && i < GX_COUNT(LAYERS); i++)
    if (has_features(dataset, LAYERS[i])) return LAYERS[i];
  return LAYERS[0];
}

static geox_status choose(gx_context *context, gx_in_layer *layer) {
  read_only(layer->dataset.handle, OGR_L_GetName(layer->handle));
  if (!layer->dataset.added_fields) return GEOX_OK;
  GDALDatasetH handle = NULL;
  OGRLayerH probe = open_probe(&layer->dataset, OGR_L_GetName(layer->handle), &handle);
  const geox_status status = probe ? gx_check_osm_tags(context, layer, probe) : GEOX_OK;
  if (handle) GDALClose(handle);
  return status;
}

const gx_format gx_openstreetmap = {
    "OSM", .read = {.claims = claims, .prepare = prepare, .usual_layer = usual_layer, .choose = choose}};
