/* MapInfo, in its binary and text forms. */
#include "ogr/formats/format.h"

/* The binary form has a grid of integers, and the text form has none. */
static const char *fit_name(const char *path, bool is_stream, gx_write_quirks *quirks) {
  quirks->is_coarse = is_stream || !gx_ends_with(path, ".mif");
  quirks->sidecars = gx_ends_with(path, ".mif") ? ".mid" : ".dat .map .id .ind";
  return NULL;
}

/* Its date-times have no zone. */
static bool holds(OGRFieldType type, const gx_column_survey *values) { return type != OFTDateTime || !values->zone; }

const gx_format gx_mapinfo = {
    "MapInfo File", .write = {.max_name_bytes = 31, .max_text_bytes = 254, .fit_name = fit_name, .holds = holds}};
