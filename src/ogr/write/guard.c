#include "ogr/write/guard.h"

#include "ogr/commit/dependents.h"
#include "ogr/text/file_pattern.h"
#include "ogr/text/sql_tables.h"
#include "ogr/text/sql_words.h"
#include "ogr/write/container.h"
#include "ogr/write/source_files.h"
#include "system/files.h"

#include <cpl_string.h>

static bool covers_file(const gx_staged_file *staged, const char *path) {
  char archive[PATH_MAX];
  if (gx_find_archive(path, &archive)) path = archive;
  return gx_file_exists(path) && gx_staged_covers(staged, path);
}

static bool covers_source(const gx_source *source, const void *user) {
  const gx_staged_file *staged = user;
  if (staged->is_stream) return false;
  bool covers = covers_file(staged, source->path);
  char **files = gx_files_of_source(source);
  for (char **file = files; file && *file; file++) covers |= covers_file(staged, *file);
  CSLDestroy(files);
  return covers;
}

static bool reads_file(const gx_staged_file *staged, const gx_input *input) {
  bool reads = gx_any_source(&input->layer, covers_source, staged);
  for (char **file = input->layer.dataset.files; *file; file++) reads |= covers_file(staged, *file);
  /* An option may name a file, as XSD and CONFIG_FILE do. */
  for (char **option = input->layer.dataset.open_options; option && *option; option++)
    if (strchr(*option, '=')) reads |= covers_file(staged, strchr(*option, '=') + 1);
  return reads;
}

static geox_status refuse_input(gx_context *context, const char *label, const gx_input *input) {
  return GX_REFUSE(context, GEOX_ERROR_IO, "%s: would replace the input, %s; write to another file or layer", label,
                   input->layer.name);
}

static bool is_in_tree(const gx_source *source, const void *user) {
  const gx_staged_file *staged = user;
  char folder[PATH_MAX];
  if (gx_tree_skips(staged->name) || !gx_is_tree(source) || !gx_real_path(staged->folder, &folder)) return false;
  for (char *slash; !gx_is_same_file(folder, source->path); *slash = 0)
    if (!(slash = strrchr(folder, '/')) || gx_tree_skips(slash + 1)) return false;
  return true;
}

/* Such an output is one of the input's files, or would be at the next run. */
static geox_status check_patterns(gx_context *context, const gx_staged_file *staged, const gx_inputs *inputs) {
  for (int i = 0; i < inputs->count && !staged->is_stream; i++) {
    const gx_series *series = inputs->at[i].layer.dataset.series;
    if (series && gx_pattern_covers(series->pattern, staged->place))
      return GX_REFUSE(context, GEOX_ERROR_IO, "%s: is among the files of the input, %s; write to another folder",
                       staged->label, series->pattern);
    if (gx_any_source(&inputs->at[i].layer, is_in_tree, staged))
      return GX_REFUSE(context, GEOX_ERROR_IO,
                       "%s: is in a folder whose files are all read as the input, %s; write to another folder",
                       staged->label, inputs->at[i].layer.dataset.name);
  }
  return GEOX_OK;
}

geox_status gx_guard_file(gx_context *context, const gx_staged_file *staged, const gx_inputs *inputs) {
  for (int i = 0; i < inputs->count; i++)
    if (reads_file(staged, &inputs->at[i])) return refuse_input(context, staged->label, &inputs->at[i]);
  GX_TRY(check_patterns(context, staged, inputs));
  return gx_staged_check(context, staged);
}

static bool is_crs(const char *definition, OGRSpatialReferenceH crs) {
  OGRSpatialReferenceH defined = OSRNewSpatialReference(NULL);
  const bool is_same = OSRSetFromUserInput(defined, definition) == OGRERR_NONE && gx_crs_same_map(defined, crs);
  OSRRelease(defined);
  return is_same;
}

/* Esri's dialect, which a .prj file is in, always has the easting first. */
static bool holds_crs(const char *path, OGRSpatialReferenceH crs) {
  if (!crs) return false;
  if (is_crs(path, crs)) return true;
  char *esri = NULL;
  OGRSpatialReferenceH as_esri = OSRNewSpatialReference(NULL);
  CPLPushErrorHandler(CPLQuietErrorHandler);
  const bool holds = OSRExportToWktEx(crs, &esri, (const char *const[]){"FORMAT=WKT1_ESRI", NULL}) == OGRERR_NONE &&
                     OSRSetFromUserInput(as_esri, esri) == OGRERR_NONE && is_crs(path, as_esri);
  CPLPopErrorHandler();
  CPLFree(esri);
  OSRRelease(as_esri);
  return holds;
}

/* A table and a shapefile of one name share a .prj file. If that belongs to another layer it is kept, and must name
 * this layer's CRS too. */
static geox_status spare_shared_crs(gx_context *context, gx_out_layer *layer, const gx_inputs *inputs) {
  gx_staged_file *staged = &layer->dataset->staged;
  char path[PATH_MAX];
  CPLStrlcpy(path, CPLResetExtension(staged->place, "prj"), sizeof path);
  if (staged->is_stream || !gx_is_among(".prj", staged->sidecars) || !gx_file_exists(path)) return GEOX_OK;
  bool is_shared = gx_staged_has_shapefile_beside(staged);
  for (int i = 0; i < inputs->count; i++)
    for (char **file = inputs->at[i].layer.dataset.files; *file; file++) is_shared |= gx_is_same_file(*file, path);
  staged->spares_prj = is_shared;
  GX_TRY(gx_guard_file(context, staged, inputs));
  if (!is_shared || holds_crs(path, layer->crs)) return GEOX_OK;
  return GX_REFUSE(context, GEOX_ERROR_IO,
                   "%s: '%s' belongs to an input or another layer, and names another CRS; write to another name",
                   staged->label, CPLGetFilename(path));
}

static bool writes_prj(const gx_out_layer *layer) {
  return layer->crs &&
         (!gx_quirks_of(layer)->is_plain_text || CSLFetchBoolean((char **)layer->options, "CREATE_CSVT", false));
}

static bool share_prj(const gx_staged_file *one, const gx_staged_file *other) {
  return !one->is_stream && !other->is_stream && gx_is_among(".prj", one->sidecars) &&
         gx_is_among(".prj", other->sidecars) && gx_is_same_file(one->folder, other->folder) &&
         gx_is_same_path(CPLResetExtension(one->name, "prj"), CPLResetExtension(other->name, "prj"));
}

geox_status gx_guard_shared_crs(gx_context *context, gx_out_layer *one, gx_out_layer *other) {
  const bool is_others = !writes_prj(one) || !gx_quirks_of(other)->is_plain_text; /* a shapefile comes first */
  gx_out_layer *owner = is_others ? other : one, *table = is_others ? one : other;
  gx_staged_file *staged = &table->dataset->staged;
  if (!writes_prj(owner) || !share_prj(&owner->dataset->staged, staged)) return GEOX_OK;
  staged->spares_prj = true;
  if (table->crs && gx_crs_same_map(owner->crs, table->crs)) return GEOX_OK;
  return GX_REFUSE(context, GEOX_ERROR_ARGUMENT,
                   "%s: would share '%s' with %s, which has another CRS; write to another name", staged->label,
                   CPLResetExtension(staged->name, "prj"), owner->dataset->staged.label);
}

/* Formats such as KML and XLSX may have several layers, but can only be replaced whole. */
static geox_status check_for_other_layers(gx_context *context, const gx_out_dataset *dataset) {
  if (dataset->staged.is_stream ||
      !GDALGetMetadataItem(dataset->format.driver, GDAL_DCAP_MULTIPLE_VECTOR_LAYERS, NULL) ||
      dataset->format.quirks.is_one_dataset)
    return GEOX_OK;
  GDALDatasetH handle =
      GDALOpenEx(dataset->path, GDAL_OF_VECTOR, NULL, (const char *const[]){"@WRITE_GFS=NO", NULL}, NULL);
  const int layers = handle ? GDALDatasetGetLayerCount(handle) : 0;
  if (handle) GDALClose(handle);
  if (layers <= 1) return GEOX_OK;
  return GX_REFUSE(context, GEOX_ERROR_IO,
                   "%s: has %d layers, and its format cannot replace just one; write another file", dataset->path,
                   layers);
}

/* A layer that is to be replaced, and the views that read it. */
typedef struct {
  const gx_out_layer *layer;
  char **views;
} replaced_layer;

static bool reads_replaced_layer(const gx_source *source, const void *user) {
  const replaced_layer *replaced = user;
  const gx_out_dataset *dataset = replaced->layer->dataset;
  const gx_db_table *table = &replaced->layer->table;
  /* Two connection strings may differ and still reach one database, so any of that driver is taken for it. */
  if (dataset->format.is_connection)
    return source->is_indirect &&
           GDALIdentifyDriverEx(source->path, GDAL_OF_VECTOR, NULL, NULL) == dataset->format.driver &&
           (gx_source_names(source, table->name) ||
            gx_source_names(source, CPLSPrintf("%s.%s", table->schema, table->name)));
  bool is_named = gx_source_names(source, table->name);
  for (char **view = replaced->views; view && *view; view++) is_named |= gx_source_names(source, *view);
  return is_named && gx_is_same_file(dataset->path, source->path);
}

static bool is_input(const replaced_layer *replaced, GDALDatasetH handle, const gx_in_layer *read) {
  const gx_out_format *format = &replaced->layer->dataset->format;
  if (format->is_connection && format->driver == GDALGetDatasetDriver(read->dataset.handle)) {
    if (gx_sql_reads(read->dataset.options->where, replaced->layer->table.name)) return true;
    if (read->is_query) return gx_sql_names(read->sql, replaced->layer->table.name);
    if (format->quirks.server) return format->quirks.server->is_input(handle, &replaced->layer->table, read);
    return EQUAL(replaced->layer->table.name, OGR_L_GetName(read->handle));
  }
  return gx_any_source(read, reads_replaced_layer, replaced);
}

static geox_status check_table(gx_context *context, const gx_out_layer *layer, GDALDatasetH handle, char **views,
                               const gx_inputs *inputs) {
  const gx_out_dataset *dataset = layer->dataset;
  if (!layer->table.exists) return GEOX_OK;
  for (int i = 0; i < inputs->count; i++)
    if (is_input(&(replaced_layer){layer, views}, handle, &inputs->at[i].layer))
      return refuse_input(context, dataset->path, &inputs->at[i]);
  if (!gx_has_flag(context, GEOX_JOB_OVERWRITE)) return gx_refuse_existing(context, dataset, &layer->table);
  char lost[512] = "";
  if (dataset->format.quirks.server)
    dataset->format.quirks.server->find_dependent(handle, &layer->table, lost, sizeof lost);
  if (!*lost) return GEOX_OK;
  return GX_REFUSE(context, GEOX_ERROR_IO,
                   "%s: replacing layer '%s' would drop the %s; drop it first, or write another layer", dataset->path,
                   layer->table.name, lost);
}

static geox_status check_sqlite_layer(gx_context *context, gx_out_layer *layer, const gx_inputs *inputs) {
  const gx_out_dataset *dataset = layer->dataset;
  GX_TRY(gx_staged_check(context, &dataset->staged));
  gx_container_locate(dataset, NULL, layer->name, layer->options, &layer->table);
  gx_database database = {.context = context, .label = dataset->path, .phase = GEOX_PHASE_READ};
  gx_catalog_open(&database, dataset->sqlite.catalog, dataset->staged.place);
  layer->table.exists = database.handle && gx_catalog_has_layer(&database, dataset->sqlite.catalog, layer->table.name);
  char **views = layer->table.exists ? gx_views_of(&database, layer->table.name) : NULL;
  geox_status status = gx_database_close(&database);
  if (status == GEOX_OK) status = check_table(context, layer, NULL, views, inputs);
  CSLDestroy(views);
  return status;
}

geox_status gx_guard_layer(gx_context *context, gx_out_layer *layer, const gx_inputs *inputs) {
  gx_out_dataset *dataset = layer->dataset;
  context->subject = NULL;
  if (dataset->format.is_callers) {
    CPLStrlcpy(layer->table.name, layer->name, sizeof layer->table.name);
    return GEOX_OK;
  }
  if (!dataset->format.is_connection) GX_TRY(check_patterns(context, &dataset->staged, inputs));
  if (dataset->sqlite.catalog) return check_sqlite_layer(context, layer, inputs);
  if (!dataset->is_existing) {
    gx_container_locate(dataset, NULL, layer->name, layer->options, &layer->table);
    GX_TRY(spare_shared_crs(context, layer, inputs));
    GX_TRY(gx_guard_file(context, &dataset->staged, inputs));
    return check_for_other_layers(context, dataset);
  }
  /* GDAL takes no backslash after a folder's name, and the place has none. */
  const char *path = dataset->format.is_connection ? dataset->path : dataset->staged.place;
  GDALDatasetH handle = gx_out_dataset_reopen(context, dataset, path, GDAL_OF_UPDATE);
  if (!handle)
    return GX_REFUSE(context, GEOX_ERROR_IO, "%s: cannot be opened to add a layer%s: %s", dataset->path,
                     dataset->format.is_connection ? "" : " (remove it if it is not wanted)", gx_gdal_cause(context));
  gx_container_locate(dataset, handle, layer->name, layer->options, &layer->table);
  const geox_status status = check_table(context, layer, handle, NULL, inputs);
  GDALClose(handle);
  return status;
}
