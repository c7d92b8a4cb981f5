/* Tables of text, with the geometry as WKT in one column. */
#include "ogr/formats/format.h"

#include "ogr/formats/coordinate_columns.h"
#include "ogr/formats/csv/audit.h"
#include "ogr/formats/csv/layout.h"
#include "ogr/formats/csv/table_file.h"
#include "ogr/formats/memory_copy.h"
#include <cpl_string.h>

/* Geoconcept's text files start with lines of their own. */
static bool claims(const gx_in_dataset *dataset) {
  char start[4];
  if (!gx_ends_with(dataset->path, ".txt")) return gx_ends_with_any(dataset->path, ".csv .tsv .psv .csv.gz");
  return !gx_read_start(dataset->path, start, sizeof start) || !gx_is_among(start, "//$ //#");
}

static geox_status choose(gx_context *context, gx_in_layer *layer) {
  (void)context;
  if (layer->dataset.options->xy ||
      (layer->geometry < 0 && gx_find_coordinate_fields(layer->handle, &layer->fixes.x, &layer->fixes.y))) {
    /* GDAL reads this only for a table that has a geometry. */
    char start[1 << 13], path[PATH_MAX];
    if (gx_read_start(CPLResetExtension(gx_file_of_table(layer, &path), "prj"), start, sizeof start))
      layer->crs = CPLStrdup(start);
    return GEOX_OK;
  }
  if (layer->geometry < 0) return GEOX_OK;
  const char *column = OGR_GFld_GetNameRef(gx_layer_geometry(layer));
  if (STARTS_WITH(column, "geom_")) column += strlen("geom_");
  layer->geometry_text = OGR_FD_GetFieldIndex(OGR_L_GetLayerDefn(layer->handle), *column ? column : "WKT");
  return GEOX_OK;
}

static bool is_csv_formula(const char *text) {
  if ((unsigned char)*text > '@' || (*text >= '0' && *text <= '9')) return false; /* most text, at little cost */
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
         .is_text_table = true,
         .narrow = gx_narrow_to_table,
         .prepare = gx_tidy_table,
         .choose = choose,
         .audit_layer = gx_audit_table,
         .count_is_costly = true},
    .write = {.endings = ".tsv",
              .sidecars = ".csvt .prj",
              .reserved = "wkt",
              .is_plain_text = true,
              .is_formula = is_csv_formula}};
