#include "ogr/target.h"

#include <cpl_string.h>
#include <errno.h>
#include <inttypes.h>
#include <sys/stat.h>

geox_status gx_target_plan(gx_context *context, const char *path, const geox_output *output, gx_target *target) {
  gx_format *format = &target->format;
  target->path = target->stage.label = path;
  target->options = output ? output->dataset_options : NULL;
  GX_TRY(gx_format_choose(context, path, output ? output->format : NULL, gx_is_stream(path), format));
  const bool has_options = output && (CSLCount((char **)output->layer_options) || CSLCount((char **)target->options));
  target->is_own_csv = gx_format_is(format, "CSV") && !has_options;
  target->is_existing = format->is_connection;
  if (format->is_connection) return GEOX_OK;
  const char *extensions = GDALGetMetadataItem(format->driver, GDAL_DMD_EXTENSIONS, NULL);
  char extension[16];
  snprintf(extension, sizeof extension, "%.*s", extensions ? (int)strcspn(extensions, " ") : 3,
           extensions ? extensions : "out");
  GX_TRY(gx_stage_locate(context, path, extension, &target->stage));
  if (gx_format_is(format, "ESRI Shapefile") && format->traits.sidecars &&
      (target->stage.is_stream || !gx_ends_with(path, ".shp")))
    return GX_REFUSE(context, GEOX_ERROR_ARGUMENT, "%s: a shapefile's name must end in .shp or .shp.zip",
                     target->stage.label);
  if (format->traits.container == GX_COPY && target->stage.is_stream)
    return GX_REFUSE(context, GEOX_ERROR_ARGUMENT, "%s: a geodatabase is a folder, and cannot go to a stream",
                     target->stage.label);
  target->stage.sidecars = format->traits.sidecars;
  struct stat file;
  const bool exists = stat(gx_stage_target(&target->stage), &file) == 0;
  const bool has_contents = !target->stage.is_stream && exists && file.st_size > 0;
  target->is_existing = has_contents && format->traits.container != GX_ONE_LAYER;
  /* A container that appears while this run works may hold other layers. */
  const bool is_absent_container = format->traits.container != GX_ONE_LAYER && !exists;
  target->stage.may_replace = target->is_existing || (gx_has_flag(context, GEOX_JOB_OVERWRITE) && !is_absent_container);
  return GEOX_OK;
}

bool gx_target_same(const gx_target *a, const gx_target *b) {
  if (a->format.is_connection || b->format.is_connection) return strcmp(a->path, b->path) == 0;
  return !a->stage.is_stream && !b->stage.is_stream && strcmp(a->stage.folder, b->stage.folder) == 0 &&
         strcmp(a->stage.name, b->stage.name) == 0;
}

static GDALDatasetH open_existing(gx_context *context, const gx_target *target, const char *path, unsigned flags) {
  const char *const drivers[] = {target->format.traits.name, NULL};
  gx_forget_gdal(context);
  return GDALOpenEx(path, GDAL_OF_VECTOR | GDAL_OF_VERBOSE_ERROR | flags, drivers, NULL, NULL);
}

static bool reads_file(const gx_stage *stage, const gx_source *source) {
  char **files = GDALGetFileList(source->layer.dataset.handle);
  bool reads = gx_stage_covers(stage, source->input->path);
  for (char **file = files; file && *file; file++) reads |= gx_stage_covers(stage, *file);
  CSLDestroy(files);
  return reads;
}

static geox_status refuse_input(gx_context *context, const char *label, const gx_source *source) {
  return GX_REFUSE(context, GEOX_ERROR_IO, "%s: would replace the input, %s; write to another file or layer", label,
                   source->layer.name);
}

geox_status gx_check_file(gx_context *context, const gx_stage *stage, const gx_source *sources, int source_count) {
  for (int i = 0; i < source_count; i++)
    if (reads_file(stage, &sources[i])) return refuse_input(context, stage->label, &sources[i]);
  return gx_stage_check(context, stage);
}

/* Runs SQL about a PostgreSQL layer, whose object id stands for its %s. */
static void ask_about_table(GDALDatasetH dataset, OGRLayerH layer, const char *before, const char *after, char *answer,
                            size_t size) {
  char *name = CPLEscapeString(OGR_L_GetName(layer), -1, CPLES_SQL);
  gx_query_value(dataset,
                 CPLSPrintf("%s (SELECT c.oid FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace WHERE "
                            "n.nspname || '.' || c.relname = '%.200s' OR (c.relname = '%.200s' AND "
                            "pg_table_is_visible(c.oid)) LIMIT 1) %s",
                            before, name, name, after),
                 answer, size);
  CPLFree(name);
}

/* Two connection strings may differ and still reach one table. */
static bool is_same_table(GDALDatasetH dataset, OGRLayerH layer, const gx_layer *input) {
  if (GDALGetDatasetDriver(dataset) != GDALGetDatasetDriver(input->dataset.handle)) return false;
  if (!gx_is_driver(dataset, "PostgreSQL")) return EQUAL(OGR_L_GetName(layer), OGR_L_GetName(input->handle));
  static const char IDENTITY[] = "SELECT concat(extract(epoch FROM pg_postmaster_start_time()), current_database(),";
  char ours[256], theirs[256];
  ask_about_table(dataset, layer, IDENTITY, ")", ours, sizeof ours);
  ask_about_table(input->dataset.handle, input->handle, IDENTITY, ")", theirs, sizeof theirs);
  return strcmp(ours, theirs) == 0;
}

static bool is_same_file(const char *a, const char *b) {
  struct stat one, other;
  return stat(a, &one) == 0 && stat(b, &other) == 0 && one.st_dev == other.st_dev && one.st_ino == other.st_ino;
}

static geox_status refuse_layer(gx_context *context, const gx_target *target, const char *name) {
  return GX_REFUSE(context, GEOX_ERROR_IO, "%s: layer '%s' exists; replace it with --overwrite", target->path, name);
}

static geox_status check_layer(gx_context *context, const gx_target *target, GDALDatasetH dataset, const char *name,
                               const gx_source *sources, int source_count) {
  OGRLayerH layer = GDALDatasetGetLayerByName(dataset, name);
  if (!layer) return GEOX_OK;
  for (int i = 0; i < source_count; i++) {
    const gx_layer *input = &sources[i].layer;
    const bool shares_place = target->format.is_connection || is_same_file(target->path, input->dataset.path) ||
                              reads_file(&target->stage, &sources[i]);
    if (shares_place && is_same_table(dataset, layer, input)) return refuse_input(context, target->path, &sources[i]);
  }
  if (!gx_has_flag(context, GEOX_JOB_OVERWRITE)) return refuse_layer(context, target, name);
  /* GDAL drops a table with all that depends on it. */
  char view[256] = "";
  if (gx_format_is(&target->format, "PostgreSQL"))
    ask_about_table(dataset, layer,
                    "SELECT r.ev_class::regclass::text FROM pg_depend d JOIN pg_rewrite r ON r.oid = d.objid WHERE "
                    "d.classid = 'pg_rewrite'::regclass AND d.refobjid =",
                    "", view, sizeof view);
  if (*view)
    return GX_REFUSE(context, GEOX_ERROR_IO,
                     "%s: replacing layer '%s' would drop the view '%s'; drop it first, or write another layer",
                     target->path, name, view);
  return GEOX_OK;
}

/* Formats such as KML and XLSX may have several layers, but can only be replaced whole. */
static geox_status check_for_other_layers(gx_context *context, const gx_target *target) {
  if (target->stage.is_stream || !GDALGetMetadataItem(target->format.driver, GDAL_DCAP_MULTIPLE_VECTOR_LAYERS, NULL) ||
      gx_format_is(&target->format, "GPX") || gx_format_is(&target->format, "ESRI Shapefile"))
    return GEOX_OK;
  GDALDatasetH dataset =
      GDALOpenEx(target->path, GDAL_OF_VECTOR, NULL, (const char *const[]){"@WRITE_GFS=NO", NULL}, NULL);
  const int layers = dataset ? GDALDatasetGetLayerCount(dataset) : 0;
  if (dataset) GDALClose(dataset);
  if (layers <= 1) return GEOX_OK;
  return GX_REFUSE(context, GEOX_ERROR_IO,
                   "%s: has %d layers, and its format cannot replace just one; write another file", target->path,
                   layers);
}

geox_status gx_target_check(gx_context *context, gx_target *target, const char *layer, const gx_source *sources,
                            int source_count) {
  context->subject = NULL;
  if (!target->is_existing) {
    GX_TRY(gx_check_file(context, &target->stage, sources, source_count));
    return check_for_other_layers(context, target);
  }
  gx_recover_database(context, target->path);
  GDALDatasetH dataset = open_existing(context, target, target->path, GDAL_OF_UPDATE);
  if (!dataset)
    return GX_REFUSE(context, GEOX_ERROR_IO, "%s: cannot be opened to add a layer%s: %s", target->path,
                     target->format.is_connection ? "" : " (remove it if it is not wanted)", gx_gdal_cause(context));
  const geox_status status = check_layer(context, target, dataset, layer, sources, source_count);
  GDALClose(dataset);
  return status;
}

geox_status gx_target_status(gx_context *context, const gx_target *target, bool succeeded) {
  const bool disk_failed = errno == ENOSPC || errno == EFBIG || errno == EDQUOT || errno == EIO;
  if (succeeded && !disk_failed && !gx_gdal_failed(context)) return GEOX_OK;
  if (disk_failed) return gx_write_failure(context, target->stage.label);
  if (context->from_gdal.status == GEOX_ERROR_MEMORY) return GX_OUT_OF_MEMORY(context);
  return GX_REFUSE(context, GEOX_ERROR_IO, "%s: cannot be written: %s", target->stage.label, gx_gdal_cause(context));
}

static geox_status open_csv(gx_context *context, gx_target *target) {
  gx_stage *stage = &target->stage;
  GX_TRY(stage->is_stream ? gx_stage_open_stream(context, stage) : gx_stage_begin(context, stage));
  target->csv = stage->is_stream ? stage->stream : fopen(stage->path, "we");
  return target->csv ? GEOX_OK : gx_write_failure(context, stage->label);
}

geox_status gx_target_open(gx_context *context, gx_target *target) {
  if (target->is_own_csv) return open_csv(context, target);
  gx_stage *stage = &target->stage;
  context->subject = stage->label;

  if (!gx_target_is_in_place(target)) GX_TRY(gx_stage_begin(context, stage));
  gx_forget_gdal(context);
  errno = 0;
  if (gx_target_is_in_place(target)) {
    target->dataset = open_existing(context, target, target->path, GDAL_OF_UPDATE);
  } else if (target->is_existing) {
    GX_TRY(gx_target_status(context, target, CPLCopyTree(stage->path, target->path) == 0));
    target->dataset = open_existing(context, target, stage->path, GDAL_OF_UPDATE);
  } else {
    char **options = gx_with_defaults(target->options, target->format.traits.dataset_options);
    target->dataset = GDALCreate(target->format.driver, stage->path, 0, 0, 0, GDT_Unknown, options);
    CSLDestroy(options);
  }
  GX_TRY(gx_target_status(context, target, target->dataset));
  /* Some drivers take any name without their extension for a folder, which the next run could not replace. */
  struct stat made;
  if (target->format.traits.container == GX_ONE_LAYER && stat(stage->path, &made) == 0 && S_ISDIR(made.st_mode))
    return GX_REFUSE(context, GEOX_ERROR_ARGUMENT,
                     "%s: the driver would make a folder of that name; give it the format's usual extension",
                     stage->label);
  if (target->format.traits.container != GX_TRANSACTION) return GEOX_OK;
  target->in_transaction = GDALDatasetStartTransaction(target->dataset, FALSE) == OGRERR_NONE;
  return gx_target_status(context, target, target->in_transaction);
}

geox_status gx_target_clear(gx_context *context, gx_target *target, const char *layer) {
  OGRLayerH old = target->is_existing ? GDALDatasetGetLayerByName(target->dataset, layer) : NULL;
  gx_forget_gdal(context);
  if (!old) return GEOX_OK;
  if (!gx_has_flag(context, GEOX_JOB_OVERWRITE)) return refuse_layer(context, target, layer);
  int index = GDALDatasetGetLayerCount(target->dataset) - 1;
  while (index > 0 && GDALDatasetGetLayer(target->dataset, index) != old) index--;
  return gx_target_status(context, target,
                          GDALDatasetGetLayer(target->dataset, index) == old &&
                              GDALDatasetDeleteLayer(target->dataset, index) == OGRERR_NONE);
}

static geox_status close_dataset(gx_context *context, gx_target *target) {
  context->subject = target->stage.label;
  gx_forget_gdal(context);
  errno = 0;
  if (target->in_transaction)
    GX_TRY(gx_target_status(context, target, GDALDatasetCommitTransaction(target->dataset) == OGRERR_NONE));
  target->in_transaction = false;
  GDALClose(target->dataset);
  target->dataset = NULL;
  return gx_target_status(context, target, true);
}

/* True if the file reads to its end, with a layer of that many features; or if GDAL cannot read the format. */
static bool reads_back(gx_context *context, const gx_target *target, int64_t features) {
  if (gx_format_is(&target->format, "GeoJSON") || gx_format_is(&target->format, "GeoJSONSeq")) {
    gx_geojson_report report;
    const bool is_whole = gx_check_geojson(target->stage.path, &report) && !report.is_cut_short &&
                          report.features == features && !report.malformed.count;
    free(report.malformed.at);
    return is_whole;
  }
  if (!GDALGetMetadataItem(target->format.driver, GDAL_DCAP_OPEN, NULL)) return true;
  context->subject = NULL;
  const char *const options[] = {"@WRITE_GFS=NO", NULL};
  const char *path = gx_format_is(&target->format, "ESRI Shapefile") && gx_ends_with(target->stage.name, ".shp")
                         ? CPLGetPath(target->stage.path)
                         : target->stage.path;
  GDALDatasetH dataset = GDALOpenEx(CPLSPrintf("%s", path), GDAL_OF_VECTOR, NULL, options, NULL);
  if (!dataset) return false;
  bool found = false;
  for (int i = 0; i < GDALDatasetGetLayerCount(dataset) && !found; i++) {
    int64_t count = 0;
    for (OGRFeatureH feature; (feature = OGR_L_GetNextFeature(GDALDatasetGetLayer(dataset, i))); count++)
      OGR_F_Destroy(feature);
    found = count >= features;
  }
  GDALClose(dataset);
  return found && !gx_gdal_failed(context);
}

geox_status gx_target_finish(gx_context *context, gx_target *target, int64_t features) {
  if (gx_target_is_in_place(target)) return GEOX_OK;
  if (target->csv) {
    FILE *file = target->csv;
    target->csv = NULL;
    if ((target->stage.is_stream ? fflush(file) : fclose(file)) != 0)
      return gx_write_failure(context, target->stage.label);
  } else {
    GX_TRY(close_dataset(context, target));
    if (target->format.traits.container == GX_ONE_LAYER && features > 0 && !reads_back(context, target, features))
      return GX_REFUSE(context, GEOX_ERROR_IO,
                       "%s: the %" PRId64
                       " features written do not read back (is the disk full, or the format unfit for them?): %s",
                       target->stage.label, features, gx_gdal_cause(context));
  }
  return gx_stage_prepare(context, &target->stage);
}

geox_status gx_target_commit(gx_context *context, gx_target *target) {
  return gx_target_is_in_place(target) ? close_dataset(context, target) : gx_stage_commit(context, &target->stage);
}

void gx_target_discard(gx_context *context, gx_target *target) {
  context->subject = NULL;
  if (target->csv && !target->stage.is_stream) fclose(target->csv);
  if (target->in_transaction) GDALDatasetRollbackTransaction(target->dataset);
  /* Closing a spreadsheet would first write all its rows. */
  if (target->dataset && (gx_format_is(&target->format, "XLSX") || gx_format_is(&target->format, "ODS")))
    GDALDatasetDeleteLayer(target->dataset, 0);
  if (target->dataset) GDALClose(target->dataset);
  gx_stage_discard(context, &target->stage);
}
