/* GeoJSON and its sequences, whose faults GDAL passes over in silence, reading or writing. */
#include "ogr/formats/format.h"
#include "ogr/formats/geojson/check.h"

#include <ctype.h>

/* Whether a file has text such as T12:30.5 anywhere. */
static bool has_fraction_of_minute(const char *path) {
  static const char FORM[] = "T00:00.0";
  VSILFILE *file = VSIFOpenL(path, "rb");
  if (!file) return false;
  char block[1 << 14];
  size_t matched = 0;
  for (size_t count; FORM[matched] && (count = VSIFReadL(block, 1, sizeof block, file));)
    for (size_t i = 0; i < count && FORM[matched]; i++) {
      const int shape = isdigit((unsigned char)block[i]) ? '0'
                        : block[i] == ','                ? '.'
                        : block[i] == ' '                ? 'T'
                                                         : block[i];
      matched = shape == FORM[matched] ? matched + 1 : shape == *FORM;
    }
  VSIFCloseL(file);
  return !FORM[matched];
}

/* GDAL would drop such a fraction, and the zone after it. Left as text, the times are read in full. */
static geox_status prepare(gx_context *context, gx_in_dataset *dataset) {
  (void)context;
  if (dataset->options->time && has_fraction_of_minute(dataset->path))
    dataset->open_options = CSLSetNameValue(dataset->open_options, "DATE_AS_STRING", "YES");
  return GEOX_OK;
}

/* False if GDAL finds too few features for the last malformed one to be among them. */
static bool reaches_malformed(const gx_in_layer *layer) {
  const gx_audit *audit = &layer->audit;
  int64_t wanted = audit->malformed.count ? audit->malformed.at[audit->malformed.count - 1] + 1 : 0;
  OGR_L_ResetReading(layer->handle);
  for (OGRFeatureH feature; wanted && (feature = OGR_L_GetNextFeature(layer->handle)); wanted--) OGR_F_Destroy(feature);
  return !wanted;
}

static geox_status audit_layer(gx_context *context, gx_in_layer *layer) {
  gx_geojson_report report;
  if (!gx_check_geojson(layer->dataset.path, &report)) return GEOX_OK; /* a URL, or the text itself */
  const bool is_kept = GX_APPEND(layer->audit.malformed, report.malformed.at, report.malformed.count);
  free(report.malformed.at);
  if (report.out_of_memory || !is_kept) return GX_OUT_OF_MEMORY(context);
  if (report.is_cut_short) return GX_DAMAGED(context, layer, "%s", "it ends in the middle of an object");
  layer->audit.declared = report.features;
  layer->audit.count_is_sure = true;
  layer->audit.is_by_place = layer->audit.malformed.count;
  const bool are_found = reaches_malformed(layer);
  gx_forget_gdal(context);
  return are_found ? GEOX_OK : GX_DAMAGED(context, layer, "%s", "a member of it is not a feature");
}

static bool reads_back(const char *path, int64_t features) {
  gx_geojson_report report;
  const bool is_whole =
      gx_check_geojson(path, &report) && !report.is_cut_short && report.features == features && !report.malformed.count;
  free(report.malformed.at);
  return is_whole;
}

/* 15 decimals are 0.1 nm, where some forms default to 7, which are 1 cm. */
#define WRITE_QUIRKS                                                                                                   \
  .layer_options = "COORDINATE_PRECISION=15", .nulls_nan = true, .nulls_infinity = true, .reads_back = reads_back

const gx_format gx_geojson = {
    "GeoJSON", .read = {.is_text = true, .prepare = prepare, .count_is_costly = true, .audit_layer = audit_layer},
    .write = {WRITE_QUIRKS, .needs_epsg_code = true, .wgs84_option = "RFC7946"}};
const gx_format gx_geojson_sequence = {"GeoJSONSeq",
                                       .read = {.is_text = true, .count_is_costly = true, .audit_layer = audit_layer},
                                       .write = {WRITE_QUIRKS, .is_wgs84_only = true}};
