/* The shape of a GeoJSON file or sequence. GDAL drops malformed geometry, or parts of it, without a word. */
#ifndef GX_GEOJSON_CHECK_H
#define GX_GEOJSON_CHECK_H

#include "ogr/formats/shape.h"

typedef struct {
  int64_t features;
  GX_ARRAY(int64_t) malformed; /* places among the features, from 0, rising */
  bool is_cut_short, out_of_memory;
} gx_geojson_report;

/* False if the file does not open. The caller frees report->malformed. */
bool gx_check_geojson(const char *path, gx_geojson_report *report);

#endif
