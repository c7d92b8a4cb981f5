#include "ogr/table.h"

#include "ogr/csv.h"

#include <cpl_string.h>
#include <errno.h>
#include <inttypes.h>
#include <math.h>

enum { MAX_NAME_BYTES = 1024 };
/* A shapefile's default, 24 places with 15 decimals, has no room for a distance of 100,000 km. */
enum { SHAPEFILE_REAL_WIDTH = 28, SHAPEFILE_REAL_DECIMALS = 15 };

static const char *label_of(const gx_table *table) { return table->target->stage.label; }

static bool has_epsg_code(OGRSpatialReferenceH crs) {
  const char *authority = OSRGetAuthorityName(crs, NULL);
  return authority && EQUAL(authority, "EPSG");
}

/* GeoJSON can name a CRS only by its EPSG code, and one without is read back as WGS 84. */
static geox_status name_crs_by_code(gx_context *context, gx_table *table, OGRSpatialReferenceH wgs84) {
  OGRSpatialReferenceH flat = gx_crs_horizontal(table->crs);
  int count = 0;
  OGRSpatialReferenceH *matches =
      has_epsg_code(flat) || gx_crs_same(flat, wgs84) ? NULL : OSRFindMatches(flat, NULL, &count, NULL);
  OGRSpatialReferenceH named = has_epsg_code(flat) ? flat : gx_crs_same(flat, wgs84) ? wgs84 : NULL;
  for (int i = 0; i < count && !named; i++) {
    OSRSetAxisMappingStrategy(matches[i], OAMS_TRADITIONAL_GIS_ORDER);
    if (has_epsg_code(matches[i]) && gx_crs_same(matches[i], flat)) named = matches[i];
  }
  OSRRelease(table->crs);
  table->crs = named ? OSRClone(named) : NULL;
  OSRFreeSRSArray(matches);
  OSRRelease(flat);
  if (table->crs) return GEOX_OK;
  return GX_REFUSE(context, GEOX_ERROR_DATA,
                   "%s: GeoJSON cannot name a CRS that has no EPSG code, so it would be read as WGS 84; use another "
                   "format, or for the points --output-crs",
                   label_of(table));
}

geox_status gx_table_choose_crs(gx_context *context, gx_table *table, OGRSpatialReferenceH wanted) {
  const bool is_geojson = gx_table_is(table, "GeoJSON");
  const bool is_wgs84_only = table->target->format.traits.is_wgs84_only ||
                             (is_geojson && CSLFetchBoolean((char **)table->options, "RFC7946", false));
  if (is_wgs84_only) return gx_crs_parse(context, "EPSG:4326", "", &table->crs);
  table->crs = OSRClone(wanted);
  if (!is_geojson) return GEOX_OK;
  OGRSpatialReferenceH wgs84 = NULL;
  geox_status status = gx_crs_parse(context, "EPSG:4326", "", &wgs84);
  if (status == GEOX_OK) status = name_crs_by_code(context, table, wgs84);
  gx_crs_release(wgs84);
  return status;
}

geox_status gx_table_create(gx_context *context, gx_table *table, OGRwkbGeometryType type) {
  gx_target *target = table->target;
  table->guards_text = target->format.traits.is_formula && !gx_has_flag(context, GEOX_JOB_RAW_TEXT);
  if (target->is_own_csv) {
    table->has_wkt = type != wkbPoint;
    table->definition = OGR_FD_Create(table->name);
    OGR_FD_Reference(table->definition);
    return GEOX_OK;
  }
  context->subject = label_of(table);
  errno = 0;
  GX_TRY(gx_target_clear(context, target, table->name));
  char **options = gx_with_defaults(table->options, target->format.traits.layer_options);
  /* Left to itself, GDAL would also build the index outside the transaction, even after undoing that. */
  table->has_rtree = gx_table_is(table, "GPKG") && CSLFetchBoolean(options, "SPATIAL_INDEX", true);
  if (table->has_rtree) options = CSLSetNameValue(options, "SPATIAL_INDEX", "NO");
  table->layer = GDALDatasetCreateLayer(target->dataset, table->name, table->crs, type, options);
  CSLDestroy(options);
  GX_TRY(gx_target_status(context, target, table->layer));
  table->definition = OGR_L_GetLayerDefn(table->layer);
  if (target->format.traits.is_coarse)
    gx_warn(context, "%s: the format rounds coordinates; a GeoPackage would keep them whole", label_of(table));
  return GEOX_OK;
}

bool gx_table_holds_geometry(const gx_table *table) {
  if (gx_table_is(table, "CSV")) return table->has_wkt || CSLFetchNameValue((char **)table->options, "GEOMETRY");
  return OGR_L_GetGeomType(table->layer) != wkbNone;
}

static bool is_taken(const gx_table *table, const char *name) {
  return OGR_FD_GetFieldIndex(table->definition, name) >= 0 ||
         gx_is_among(name, table->target->format.traits.reserved) ||
         (table->layer &&
          (EQUAL(name, OGR_L_GetFIDColumn(table->layer)) || EQUAL(name, OGR_L_GetGeometryColumn(table->layer))));
}

/* Cut to the format's length, then numbered until it differs, in any letter case, from every other. */
static void make_name(const gx_table *table, const char *wanted, char (*name)[MAX_NAME_BYTES]) {
  const size_t limit = table->target->format.traits.max_name_bytes;
  char suffix[16] = "";
  for (int number = 1;; number++) {
    const size_t room = (limit ? limit : sizeof *name - 1) - strlen(suffix);
    snprintf(*name, sizeof *name, "%.*s%s", (int)gx_whole_characters(wanted, room), wanted, suffix);
    if (**name && !is_taken(table, *name)) return;
    snprintf(suffix, sizeof suffix, "_%d", number);
  }
}

geox_status gx_table_add_field(gx_context *context, gx_table *table, OGRFieldDefnH field, int *index) {
  const gx_format *format = &table->target->format;
  *index = OGR_FD_GetFieldCount(table->definition);
  if (format->traits.max_fields && *index >= format->traits.max_fields)
    return GX_REFUSE(context, GEOX_ERROR_LIMIT, "%s: its format holds at most %d fields; choose some with --fields",
                     label_of(table), format->traits.max_fields);
  char wanted[MAX_NAME_BYTES], name[MAX_NAME_BYTES];
  CPLStrlcpy(wanted, OGR_Fld_GetNameRef(field), sizeof wanted);
  make_name(table, wanted, &name);
  OGR_Fld_SetName(field, name);
  context->subject = NULL; /* the lists say more than the driver's warnings */
  if (table->layer)
    OGR_L_CreateField(table->layer, field, TRUE);
  else
    OGR_FD_AddFieldDefn(table->definition, field);
  context->subject = label_of(table);
  if (OGR_FD_GetFieldCount(table->definition) == *index && format->traits.container == GX_ONE_LAYER) {
    gx_text_add_item(&table->dropped, "%s", wanted);
    gx_forget_gdal(context);
    *index = -1;
    return GEOX_OK;
  }
  GX_TRY(gx_target_status(context, table->target, OGR_FD_GetFieldCount(table->definition) == *index + 1));
  OGRFieldDefnH made = OGR_FD_GetFieldDefn(table->definition, *index);
  if (strcmp(OGR_Fld_GetNameRef(made), wanted) != 0)
    gx_text_add_item(&table->renamed, "%s as %s", wanted, OGR_Fld_GetNameRef(made));
  if (OGR_Fld_GetType(made) != OGR_Fld_GetType(field))
    gx_text_add_item(&table->retyped, "%s as %s", wanted, OGR_GetFieldTypeName(OGR_Fld_GetType(made)));
  return GEOX_OK;
}

geox_status gx_table_add_own_field(gx_context *context, gx_table *table, const char *name, OGRFieldType type,
                                   int *index) {
  OGRFieldDefnH field = OGR_Fld_Create(name, type);
  if (gx_table_is(table, "ESRI Shapefile") && type == OFTReal) {
    OGR_Fld_SetWidth(field, SHAPEFILE_REAL_WIDTH);
    OGR_Fld_SetPrecision(field, SHAPEFILE_REAL_DECIMALS);
  }
  if (gx_table_is(table, "ESRI Shapefile") && type == OFTString)
    OGR_Fld_SetWidth(field, sizeof "-9223372036854775808" - 1);
  const geox_status status = gx_table_add_field(context, table, field, index);
  OGR_Fld_Destroy(field);
  return status;
}

static void warn_of(gx_context *context, const gx_table *table, const char *what, const gx_text *fields) {
  if (fields->bytes.count) gx_warn(context, "%s: %s: %s", label_of(table), what, gx_text_string(fields));
}

static geox_status write_csv_line(gx_context *context, gx_table *table) {
  if (table->text.failed) return GX_OUT_OF_MEMORY(context);
  const size_t count = table->text.bytes.count;
  return fwrite(table->text.bytes.at, 1, count, table->target->csv) == count
             ? GEOX_OK
             : gx_write_failure(context, label_of(table));
}

static char separator_of(const gx_table *table) { return gx_ends_with(table->target->path, ".tsv") ? '\t' : ','; }

static geox_status status_of(gx_context *context, const gx_table *table, bool succeeded) {
  return table->rtree.out_of_memory ? GX_OUT_OF_MEMORY(context) : gx_target_status(context, table->target, succeeded);
}

geox_status gx_table_start(gx_context *context, gx_table *table) {
  if (table->renamed.failed || table->retyped.failed || table->dropped.failed) return GX_OUT_OF_MEMORY(context);
  warn_of(context, table, "fields are renamed, to fit the format or to differ from others", &table->renamed);
  warn_of(context, table, "the format cannot hold these fields as they are, and stores", &table->retyped);
  warn_of(context, table, "the format has no room for these fields", &table->dropped);
  table->feature = OGR_F_Create(table->definition);
  if (!table->feature) return GX_OUT_OF_MEMORY(context);
  if (table->has_rtree)
    return status_of(context, table, gx_rtree_start(&table->rtree, table->target->dataset, table->layer));
  if (table->layer) return GEOX_OK;
  gx_csv_header(&table->text, table->definition, table->has_wkt, separator_of(table));
  return write_csv_line(context, table);
}

void gx_table_set_text(gx_table *table, int index, const char *text) {
  if (!gx_table_guards(table, text)) {
    OGR_F_SetFieldString(table->feature, index, text);
    return;
  }
  gx_text guarded = {0};
  gx_text_add(&guarded, "'");
  gx_text_add(&guarded, text);
  OGR_F_SetFieldString(table->feature, index, gx_text_string(&guarded));
  table->text.failed |= guarded.failed;
  table->has_guarded = true;
  gx_text_free(&guarded);
}

void gx_table_set_real(gx_table *table, int index, double value) {
  if (index >= 0 && isnan(value)) OGR_F_SetFieldNull(table->feature, index);
  if (index >= 0 && !isnan(value)) OGR_F_SetFieldDouble(table->feature, index, value);
}

void gx_table_set_integer(gx_table *table, int index, int64_t value) {
  if (index >= 0) OGR_F_SetFieldInteger64(table->feature, index, value);
}

geox_status gx_table_write(gx_context *context, gx_table *table) {
  const int64_t max_rows = table->target->format.traits.max_rows;
  if (++table->count > max_rows && max_rows)
    return GX_REFUSE(context, GEOX_ERROR_LIMIT,
                     "%s: its format holds at most %" PRId64 " rows; write a GeoPackage or CSV", label_of(table),
                     max_rows);
  if (!table->layer) {
    gx_csv_line(&table->text, table->feature, table->has_wkt, separator_of(table));
    return write_csv_line(context, table);
  }
  if (table->text.failed) return GX_OUT_OF_MEMORY(context);
  context->subject = label_of(table);
  gx_forget_gdal(context);
  errno = 0;
  OGR_F_SetFID(table->feature, OGRNullFID);
  return status_of(context, table,
                   OGR_L_CreateFeature(table->layer, table->feature) == OGRERR_NONE &&
                       (!table->has_rtree || gx_rtree_add(&table->rtree, table->feature)));
}

geox_status gx_table_finish(gx_context *context, gx_table *table) {
  if (table->has_guarded)
    gx_warn(context,
            "%s: text that a spreadsheet would run as a formula has ' put before it; --raw-text turns this off",
            label_of(table));
  OGR_F_Destroy(table->feature);
  table->feature = NULL;
  if (!table->layer) return GEOX_OK;
  gx_forget_gdal(context);
  errno = 0;
  /* A server may hold rows back, and report a bad one only now. */
  const bool is_whole =
      !gx_target_is_in_place(table->target) ||
      (OGR_L_SyncToDisk(table->layer) == OGRERR_NONE && OGR_L_GetFeatureCount(table->layer, TRUE) == table->count);
  return status_of(context, table, is_whole && (!table->has_rtree || gx_rtree_finish(&table->rtree)));
}

void gx_table_free(gx_table *table) {
  OGR_F_Destroy(table->feature);
  if (table->definition && !table->layer) OGR_FD_Release(table->definition);
  gx_crs_release(table->crs);
  gx_rtree_free(&table->rtree);
  gx_text_free(&table->text);
  gx_text_free(&table->renamed);
  gx_text_free(&table->retyped);
  gx_text_free(&table->dropped);
}
