#include "ogr/write/out_layer.h"

#include "ogr/formats/csv/writer.h"
#include "ogr/write/container.h"

#include <cpl_string.h>
#include <errno.h>
#include <inttypes.h>
#include <math.h>

enum { MAX_NAME_BYTES = 1024 };
/* Some 20 MB of points. */
enum { ROWS_PER_FLUSH = 1 << 17 };

static const char *label_of(const gx_out_layer *layer) { return layer->dataset->staged.label; }

static bool has_epsg_code(OGRSpatialReferenceH crs) {
  const char *authority = OSRGetAuthorityName(crs, NULL);
  return authority && EQUAL(authority, "EPSG");
}

/* GeoJSON can name a CRS only by its EPSG code, and one without is read back as WGS 84. */
static geox_status name_crs_by_code(gx_context *context, gx_out_layer *layer, OGRSpatialReferenceH wgs84) {
  OGRSpatialReferenceH flat = gx_crs_horizontal(layer->crs);
  int count = 0;
  OGRSpatialReferenceH *matches =
      has_epsg_code(flat) || gx_crs_same(flat, wgs84) ? NULL : OSRFindMatches(flat, NULL, &count, NULL);
  OGRSpatialReferenceH named = has_epsg_code(flat) ? flat : gx_crs_same(flat, wgs84) ? wgs84 : NULL;
  for (int i = 0; i < count && !named; i++) {
    OSRSetAxisMappingStrategy(matches[i], OAMS_TRADITIONAL_GIS_ORDER);
    if (has_epsg_code(matches[i]) && gx_crs_same(matches[i], flat)) named = matches[i];
  }
  OSRRelease(layer->crs);
  layer->crs = named ? OSRClone(named) : NULL;
  OSRFreeSRSArray(matches);
  OSRRelease(flat);
  if (layer->crs) return GEOX_OK;
  return GX_REFUSE(context, GEOX_ERROR_DATA,
                   "%s: GeoJSON cannot name a CRS that has no EPSG code, so it would be read as WGS 84; use another "
                   "format, or for the points " GX_OPTION("output-crs"), label_of(layer));
}

static geox_status choose_plane(gx_context *context, gx_out_layer *layer, OGRSpatialReferenceH wanted, bool needs_crs) {
  if (needs_crs)
    return GX_REFUSE(context, GEOX_ERROR_DATA,
                     "%s: the input has no CRS, and this format would be read as WGS 84; use another", label_of(layer));
  const char *none = gx_quirks_of(layer)->no_crs, *name = wanted ? OSRGetName(wanted) : NULL;
  if (name && !STARTS_WITH_CI(name, "Undefined "))
    layer->crs = OSRClone(wanted);
  else if (none)
    layer->crs = OSRNewSpatialReference(none);
  return GEOX_OK;
}

geox_status gx_out_layer_choose_crs(gx_context *context, gx_out_layer *layer, OGRSpatialReferenceH wanted) {
  const gx_write_quirks *quirks = gx_quirks_of(layer);
  const bool is_wgs84_only =
      quirks->is_wgs84_only ||
      (quirks->wgs84_option && CSLFetchBoolean((char **)layer->options, quirks->wgs84_option, false));
  if (!gx_crs_is_on_a_body(wanted))
    return choose_plane(context, layer, wanted, is_wgs84_only || quirks->needs_epsg_code);
  if (is_wgs84_only) return gx_crs_parse(context, "EPSG:4326", "", &layer->crs);
  layer->crs = OSRClone(wanted);
  if (!quirks->needs_epsg_code) return GEOX_OK;
  OGRSpatialReferenceH wgs84 = NULL;
  geox_status status = gx_crs_parse(context, "EPSG:4326", "", &wgs84);
  if (status == GEOX_OK) status = name_crs_by_code(context, layer, wgs84);
  gx_crs_release(wgs84);
  return status;
}

geox_status gx_out_layer_create(gx_context *context, gx_out_layer *layer, OGRwkbGeometryType type) {
  gx_out_dataset *dataset = layer->dataset;
  layer->guards_text = dataset->format.quirks.is_formula && !gx_has_flag(context, GEOX_JOB_RAW_TEXT);
  if (dataset->is_own_csv) {
    layer->has_wkt = type != wkbPoint;
    layer->definition = OGR_FD_Create(layer->name);
    OGR_FD_Reference(layer->definition);
    return GEOX_OK;
  }
  context->subject = label_of(layer);
  errno = 0;
  GX_TRY(gx_container_make_way(context, dataset, &layer->table));
  char **options = gx_layer_options(&dataset->format, layer->options);
  if (*layer->table.schema) options = CSLSetNameValue(options, "SCHEMA", layer->table.schema);
  if (layer->is_spherical && gx_quirks_of(layer)->spherical_option)
    options = CSLAddString(options, gx_quirks_of(layer)->spherical_option);
  const gx_bulk_writer *bulk = gx_quirks_of(layer)->bulk;
  if (bulk && bulk->accepts(dataset->handle, dataset->options, &options, &layer->bulk_options)) layer->bulk = bulk;
  layer->handle = GDALDatasetCreateLayer(dataset->handle, *layer->table.draft ? layer->table.draft : layer->name,
                                         layer->crs, type, options);
  CSLDestroy(options);
  const char *harmless = gx_quirks_of(layer)->harmless_error;
  if (layer->handle && harmless && strstr(gx_gdal_cause(context), harmless)) gx_forget_gdal(context);
  GX_TRY(gx_out_dataset_status(context, dataset, layer->handle));
  layer->definition = OGR_L_GetLayerDefn(layer->handle);
  if (dataset->format.quirks.is_coarse)
    gx_warn(context, GX_WARN_ROUNDED_COORDINATES,
            "%s: the format rounds coordinates; a GeoPackage would keep them whole", label_of(layer));
  return GEOX_OK;
}

bool gx_out_layer_holds_geometry(const gx_out_layer *layer) {
  if (gx_quirks_of(layer)->is_plain_text)
    return layer->has_wkt || CSLFetchNameValue((char **)layer->options, "GEOMETRY");
  return OGR_L_GetGeomType(layer->handle) != wkbNone;
}

static bool is_taken(const gx_out_layer *layer, const char *name) {
  return OGR_FD_GetFieldIndex(layer->definition, name) >= 0 || gx_is_among(name, gx_quirks_of(layer)->reserved) ||
         (layer->handle &&
          (EQUAL(name, OGR_L_GetFIDColumn(layer->handle)) || EQUAL(name, OGR_L_GetGeometryColumn(layer->handle))));
}

/* Cut to the format's length, then numbered until it differs, in any letter case, from every other. */
static void make_name(const gx_out_layer *layer, const char *wanted, char (*name)[MAX_NAME_BYTES]) {
  const size_t limit = gx_quirks_of(layer)->max_name_bytes;
  char suffix[16] = "";
  for (int number = 1;; number++) {
    const size_t room = (limit ? limit : sizeof *name - 1) - strlen(suffix);
    snprintf(*name, sizeof *name, "%.*s%s", (int)gx_whole_characters(wanted, room), wanted, suffix);
    if (**name && !is_taken(layer, *name)) return;
    snprintf(suffix, sizeof suffix, "_%d", number);
  }
}

geox_status gx_out_layer_add_field(gx_context *context, gx_out_layer *layer, OGRFieldDefnH field, int *index) {
  const gx_out_format *format = &layer->dataset->format;
  *index = OGR_FD_GetFieldCount(layer->definition);
  if (format->quirks.max_fields && *index >= format->quirks.max_fields)
    return GX_REFUSE(context, GEOX_ERROR_LIMIT,
                     "%s: its format holds at most %d fields; choose some with " GX_OPTION("fields"), label_of(layer),
                                                                                           format->quirks.max_fields);
  char wanted[MAX_NAME_BYTES], name[MAX_NAME_BYTES];
  CPLStrlcpy(wanted, OGR_Fld_GetNameRef(field), sizeof wanted);
  make_name(layer, wanted, &name);
  OGR_Fld_SetName(field, name);
  context->subject = NULL; /* the lists say more than the driver's warnings */
  if (layer->handle)
    OGR_L_CreateField(layer->handle, field, TRUE);
  else
    OGR_FD_AddFieldDefn(layer->definition, field);
  context->subject = label_of(layer);
  if (OGR_FD_GetFieldCount(layer->definition) == *index && format->quirks.container == GX_ONE_LAYER) {
    gx_text_add_item(&layer->dropped, "%s", wanted);
    gx_forget_gdal(context);
    *index = -1;
    return GEOX_OK;
  }
  GX_TRY(gx_out_dataset_status(context, layer->dataset, OGR_FD_GetFieldCount(layer->definition) == *index + 1));
  OGRFieldDefnH made = OGR_FD_GetFieldDefn(layer->definition, *index);
  if (strcmp(OGR_Fld_GetNameRef(made), wanted) != 0)
    gx_text_add_item(&layer->renamed, "%s as %s", wanted, OGR_Fld_GetNameRef(made));
  if (OGR_Fld_GetType(made) != OGR_Fld_GetType(field))
    gx_text_add_item(&layer->retyped, "%s as %s", wanted, OGR_GetFieldTypeName(OGR_Fld_GetType(made)));
  return GEOX_OK;
}

geox_status gx_out_layer_add_own_field(gx_context *context, gx_out_layer *layer, const char *name, OGRFieldType type,
                                       int *index) {
  OGRFieldDefnH field = OGR_Fld_Create(name, type);
  if (gx_quirks_of(layer)->size_field) gx_quirks_of(layer)->size_field(field, NULL);
  const geox_status status = gx_out_layer_add_field(context, layer, field, index);
  OGR_Fld_Destroy(field);
  return status;
}

static void warn_of(gx_context *context, const gx_out_layer *layer, gx_warning warning, const char *what,
                    const gx_text *fields) {
  if (fields->bytes.count) gx_warn(context, warning, "%s: %s: %s", label_of(layer), what, gx_text_string(fields));
}

static geox_status write_csv_line(gx_context *context, gx_out_layer *layer) {
  if (layer->text.failed) return GX_OUT_OF_MEMORY(context);
  const size_t count = layer->text.bytes.count;
  return fwrite(layer->text.bytes.at, 1, count, layer->dataset->csv) == count
             ? GEOX_OK
             : gx_write_failure(context, label_of(layer));
}

static char separator_of(const gx_out_layer *layer) { return gx_ends_with(layer->dataset->path, ".tsv") ? '\t' : ','; }

static geox_status status_of(gx_context *context, const gx_out_layer *layer, bool succeeded) {
  return gx_out_dataset_status(context, layer->dataset, succeeded);
}

geox_status gx_out_layer_start(gx_context *context, gx_out_layer *layer) {
  if (layer->renamed.failed || layer->retyped.failed || layer->dropped.failed) return GX_OUT_OF_MEMORY(context);
  warn_of(context, layer, GX_WARN_RENAMED_FIELDS, "fields are renamed, to fit the format or to differ from others",
          &layer->renamed);
  warn_of(context, layer, GX_WARN_RETYPED_FIELDS, "the format cannot hold these fields as they are, and stores",
          &layer->retyped);
  warn_of(context, layer, GX_WARN_DROPPED_FIELDS, "the format has no room for these fields", &layer->dropped);
  layer->feature = OGR_F_Create(layer->definition);
  layer->record.cells.at = calloc((size_t)OGR_FD_GetFieldCount(layer->definition) + 1, sizeof *layer->record.cells.at);
  if (!layer->feature || !layer->record.cells.at) return GX_OUT_OF_MEMORY(context);
  layer->record.cells.count = (size_t)OGR_FD_GetFieldCount(layer->definition);
  if (layer->bulk)
    GX_TRY(status_of(context, layer,
                     layer->bulk->start(layer->dataset->handle, layer->handle, layer->bulk_options, context->settings,
                                        &layer->bulk_state)));
  if (!layer->bulk_state) layer->bulk = NULL;
  if (layer->bulk) CPLDebug("geox", "%s is written directly", label_of(layer));
  if (layer->handle) return GEOX_OK;
  gx_csv_header(&layer->text, layer->definition, layer->has_wkt, separator_of(layer));
  return write_csv_line(context, layer);
}

void gx_out_layer_set_as_text(gx_out_layer *layer, int index, OGRFieldDefnH column, const OGRField *value) {
  gx_text *own = &layer->record.cells.at[index].own_text;
  gx_text_clear(own);
  gx_text_add(own, "'");
  gx_text_add_value(own, column, value);
  layer->record.failed |= own->failed;
  if (own->failed) return;
  const bool is_guarded = gx_out_layer_guards(layer, own->bytes.at + 1);
  layer->has_guarded |= is_guarded;
  gx_set_text(&layer->record, index, own->bytes.at + !is_guarded);
}

geox_status gx_out_layer_write(gx_context *context, gx_out_layer *layer) {
  const int64_t max_rows = gx_quirks_of(layer)->max_rows;
  if (++layer->count > max_rows && max_rows)
    return GX_REFUSE(context, GEOX_ERROR_LIMIT,
                     "%s: its format holds at most %" PRId64 " rows; write a GeoPackage or CSV", label_of(layer),
                     max_rows);
  if (layer->record.failed) return GX_OUT_OF_MEMORY(context);
  if (layer->count % ROWS_PER_FLUSH == 0) gx_staged_hasten(&layer->dataset->staged);
  if (!layer->handle) {
    gx_csv_line(&layer->text, layer->definition, &layer->record, layer->has_wkt, separator_of(layer));
    return write_csv_line(context, layer);
  }
  if (layer->text.failed) return GX_OUT_OF_MEMORY(context);
  context->subject = label_of(layer);
  gx_forget_gdal(context);
  errno = 0;
  if (layer->bulk) return status_of(context, layer, layer->bulk->write(layer->bulk_state, &layer->record));
  gx_record_to_feature(&layer->record, layer->feature);
  gx_written_note(&layer->dataset->written, layer->feature, layer->crs);
  return status_of(context, layer, OGR_L_CreateFeature(layer->handle, layer->feature) == OGRERR_NONE);
}

geox_status gx_out_layer_finish(gx_context *context, gx_out_layer *layer) {
  if (layer->has_guarded)
    gx_warn(context, GX_WARN_GUARDED_FORMULAS,
            "%s: text that a spreadsheet would run as a formula has ' put before it; " GX_OPTION("raw-text") " turns this off", label_of(layer));
  gx_warn_of_shift(context, label_of(layer), &layer->reprojection.own.shift);
  OGR_F_Destroy(layer->feature);
  layer->feature = NULL;
  if (!layer->handle) return GEOX_OK;
  gx_forget_gdal(context);
  errno = 0;
  if (layer->bulk) {
    const bool is_finished = layer->bulk->finish(layer->bulk_state);
    layer->bulk->free(layer->bulk_state);
    layer->bulk_state = NULL;
    return status_of(context, layer, is_finished);
  }
  /* A server may hold rows back, and report a bad one only now. */
  const bool is_whole =
      !gx_out_dataset_is_in_place(layer->dataset) ||
      (OGR_L_SyncToDisk(layer->handle) == OGRERR_NONE && OGR_L_GetFeatureCount(layer->handle, TRUE) == layer->count);
  return status_of(context, layer, is_whole);
}

void gx_out_layer_free(gx_out_layer *layer) {
  OGR_F_Destroy(layer->feature);
  if (layer->definition && !layer->handle) OGR_FD_Release(layer->definition);
  gx_crs_release(layer->crs);
  gx_reprojection_free(&layer->reprojection);
  if (layer->bulk_state) layer->bulk->free(layer->bulk_state);
  CSLDestroy(layer->bulk_options);
  gx_record_free(&layer->record);
  gx_text_free(&layer->text);
  gx_text_free(&layer->renamed);
  gx_text_free(&layer->retyped);
  gx_text_free(&layer->dropped);
}
