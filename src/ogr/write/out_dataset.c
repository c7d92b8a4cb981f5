#include "ogr/write/out_dataset.h"
#include "ogr/formats/direct.h"
#include "ogr/formats/query.h"
#include "system/errors.h"
#include "system/files.h"
#include "system/streams.h"

#include <cpl_string.h>
#include <errno.h>
#include <inttypes.h>

geox_status gx_out_dataset_plan(gx_context *context, const char *path, const geox_output *output,
                                gx_out_dataset *dataset) {
  gx_out_format *format = &dataset->format;
  dataset->path = dataset->staged.label = path;
  dataset->options = output ? output->dataset_options : NULL;
  GX_TRY(gx_format_choose(context, path, output ? output->format : NULL, gx_is_stream(path), format));
  const bool has_options = output && (CSLCount((char **)output->layer_options) || CSLCount((char **)dataset->options));
  dataset->is_own_csv = format->quirks.is_plain_text && !has_options;
  dataset->is_existing = format->is_connection;
  if (format->is_connection) return GEOX_OK;
  const char *extensions = GDALGetMetadataItem(format->driver, GDAL_DMD_EXTENSIONS, NULL);
  char extension[16];
  snprintf(extension, sizeof extension, "%.*s", extensions ? (int)strcspn(extensions, " ") : 3,
           extensions ? extensions : "out");
  GX_TRY(gx_staged_locate(context, path, extension, &dataset->staged));
  if (dataset->staged.stream && gx_is_terminal(dataset->staged.stream) && gx_format_is_binary(format))
    return GX_REFUSE(context, GEOX_ERROR_ARGUMENT,
                     "%s is a binary format, and standard output is a terminal; name a file with " GX_OPTION("output"), GDALGetDriverShortName(format->driver));
  dataset->staged.sidecars = format->quirks.sidecars;
  const gx_file_facts file = gx_inspect_file(dataset->staged.place);
  const bool exists = file.type != GX_NO_FILE;
  const bool has_contents = !dataset->staged.is_stream && exists && file.size > 0;
  dataset->is_existing = has_contents && format->quirks.container != GX_ONE_LAYER;
  /* A container that appears while this run works may hold other layers. */
  const bool is_absent_container = format->quirks.container != GX_ONE_LAYER && !exists;
  dataset->staged.may_replace =
      dataset->is_existing || (gx_has_flag(context, GEOX_JOB_OVERWRITE) && !is_absent_container);
  if (format->quirks.container != GX_SQLITE || dataset->staged.is_stream) return GEOX_OK;
  dataset->sqlite.catalog =
      EQUAL(GDALGetDriverShortName(format->driver), "GPKG") ? &gx_geopackage_catalog : &gx_sqlite_catalog;
  dataset->staged.is_database = true;
  dataset->staged.may_replace = true; /* only its layers are replaced, and those are checked under its lock */
  return GEOX_OK;
}

bool gx_out_dataset_same(const gx_out_dataset *a, const gx_out_dataset *b) {
  if (a->format.is_connection || b->format.is_connection) return strcmp(a->path, b->path) == 0;
  if (a->sqlite.catalog && b->sqlite.catalog && gx_is_same_file(a->path, b->path)) return true;
  return !a->staged.is_stream && !b->staged.is_stream && gx_is_same_file(a->staged.folder, b->staged.folder) &&
         gx_is_same_path(a->staged.name, b->staged.name);
}

GDALDatasetH gx_out_dataset_reopen(gx_context *context, const gx_out_dataset *dataset, const char *path,
                                   unsigned flags) {
  const char *const drivers[] = {GDALGetDriverShortName(dataset->format.driver), NULL};
  gx_forget_gdal(context);
  context->noise = gx_format_of(dataset->format.driver)->read.noise;
  return GDALOpenEx(path, GDAL_OF_VECTOR | GDAL_OF_VERBOSE_ERROR | flags, drivers, NULL, NULL);
}

geox_status gx_out_dataset_status(gx_context *context, const gx_out_dataset *dataset, bool succeeded) {
  const bool disk_failed = errno == ENOSPC || errno == EFBIG || errno == EDQUOT || errno == EIO;
  if (succeeded && !disk_failed && !gx_gdal_failed(context)) return GEOX_OK;
  if (disk_failed) return gx_write_failure(context, dataset->staged.label);
  if (context->from_gdal.status == GEOX_ERROR_MEMORY) return GX_OUT_OF_MEMORY(context);
  return GX_REFUSE(context, GEOX_ERROR_IO, "%s: cannot be written: %s", dataset->staged.label, gx_gdal_cause(context));
}

static geox_status open_csv(gx_context *context, gx_out_dataset *dataset) {
  gx_staged_file *staged = &dataset->staged;
  GX_TRY(staged->is_stream ? gx_staged_open_stream(context, staged) : gx_staged_begin(context, staged));
  dataset->csv = staged->is_stream ? staged->stream : gx_open_file(staged->path, 'w');
  if (dataset->csv && !staged->is_stream)
    setvbuf(dataset->csv, dataset->csv_buffer, _IOFBF, sizeof dataset->csv_buffer);
  return dataset->csv ? GEOX_OK : gx_write_failure(context, staged->label);
}

/* Starts the staged file with the catalog of the one at its place, if there is one by now. */
static geox_status stage_catalog(gx_context *context, gx_out_dataset *dataset) {
  gx_database existing = {.context = context, .label = dataset->staged.label, .phase = GEOX_PHASE_SEARCH};
  gx_catalog_open(&existing, dataset->sqlite.catalog, dataset->staged.place);
  dataset->is_existing = existing.handle;
  if (existing.handle && existing.status == GEOX_OK)
    existing.status = gx_catalog_copy(&existing, dataset->sqlite.catalog, dataset->staged.path);
  return gx_database_close(&existing);
}

/* Of a file or a folder. */
static bool copy_tree(const gx_staged_file *staged) {
  if (CPLCopyTree(staged->path, staged->place) != 0) return false;
  /* Now, so that the files that are added take their access lists from the copy, and not from its parent. */
  const int cause = errno;
  gx_copy_access(staged->place, staged->path);
  errno = cause;
  return true;
}

geox_status gx_out_dataset_open(gx_context *context, gx_out_dataset *dataset) {
  if (dataset->is_own_csv) return open_csv(context, dataset);
  if (dataset->format.is_callers) {
    dataset->handle = GDALCreate(dataset->format.driver, GEOX_TO_CALLER, 0, 0, 0, GDT_Unknown, NULL);
    return dataset->handle ? GEOX_OK : GX_OUT_OF_MEMORY(context);
  }
  gx_staged_file *staged = &dataset->staged;
  context->subject = staged->label;

  if (!gx_out_dataset_is_in_place(dataset)) GX_TRY(gx_staged_begin(context, staged));
  if (dataset->sqlite.catalog) GX_TRY(stage_catalog(context, dataset));
  gx_forget_gdal(context);
  errno = 0;
  if (gx_out_dataset_is_in_place(dataset)) {
    dataset->handle = gx_out_dataset_reopen(context, dataset, dataset->path, GDAL_OF_UPDATE);
  } else if (dataset->is_existing) {
    if (!dataset->sqlite.catalog) GX_TRY(gx_out_dataset_status(context, dataset, copy_tree(staged)));
    dataset->handle = gx_out_dataset_reopen(context, dataset, staged->path, GDAL_OF_UPDATE);
  } else {
    char **options = gx_with_defaults(dataset->options, dataset->format.quirks.dataset_options);
    dataset->handle = GDALCreate(dataset->format.driver, staged->path, 0, 0, 0, GDT_Unknown, options);
    CSLDestroy(options);
  }
  GX_TRY(gx_out_dataset_status(context, dataset, dataset->handle));
  /* Some drivers take any name without their extension for a folder, which the next run could not replace. */
  if (dataset->format.quirks.container == GX_ONE_LAYER && gx_is_folder(staged->path))
    return GX_REFUSE(context, GEOX_ERROR_ARGUMENT,
                     "%s: the driver would make a folder of that name; give it the format's usual extension",
                     staged->label);
  if (dataset->format.quirks.container != GX_TRANSACTION && dataset->format.quirks.container != GX_SQLITE)
    return GEOX_OK;
  /* A staged file is flushed once, at the end, and only if it is kept. */
  if (dataset->sqlite.catalog) gx_query_value(dataset->handle, "PRAGMA synchronous = OFF", (char[1]){0}, 1);
  dataset->in_transaction = GDALDatasetStartTransaction(dataset->handle, FALSE) == OGRERR_NONE;
  return gx_out_dataset_status(context, dataset, dataset->in_transaction);
}

static geox_status close_dataset(gx_context *context, gx_out_dataset *dataset) {
  context->subject = dataset->staged.label;
  gx_forget_gdal(context);
  errno = 0;
  if (dataset->in_transaction)
    GX_TRY(gx_out_dataset_status(context, dataset, GDALDatasetCommitTransaction(dataset->handle) == OGRERR_NONE));
  const bool is_replaced = dataset->in_transaction && gx_out_dataset_is_in_place(dataset);
  dataset->in_transaction = false;
  GDALClose(dataset->handle);
  dataset->handle = NULL;
  if (!is_replaced) return gx_out_dataset_status(context, dataset, true);
  if (gx_gdal_failed(context))
    gx_warn(context, GX_WARN_AFTER_COMMIT, "%s: after the commit: %s", dataset->staged.label, gx_gdal_cause(context));
  return GEOX_OK;
}

/* True if the file reads to its end, with a layer of all the features; or if GDAL cannot read the format. */
static bool reads_back(gx_context *context, const gx_out_dataset *dataset, bool *is_misplaced) {
  const int64_t features = dataset->written.features;
  if (dataset->format.quirks.reads_back) return dataset->format.quirks.reads_back(dataset->staged.path, features);
  if (!GDALGetMetadataItem(dataset->format.driver, GDAL_DCAP_OPEN, NULL)) return true;
  context->subject = NULL;
  const char *const options[] = {"@WRITE_GFS=NO", NULL};
  const char *path =
      dataset->format.quirks.is_opened_by_folder ? CPLGetPath(dataset->staged.path) : dataset->staged.path;
  GDALDatasetH handle = GDALOpenEx(CPLSPrintf("%s", path), GDAL_OF_VECTOR, NULL, options, NULL);
  if (!handle) return false;
  bool found = false;
  for (int i = 0; i < GDALDatasetGetLayerCount(handle) && !found; i++) {
    OGRLayerH layer = GDALDatasetGetLayer(handle, i);
    gx_crs_check check = gx_crs_check_start(&dataset->written, layer);
    int64_t count = 0;
    for (OGRFeatureH feature; (feature = OGR_L_GetNextFeature(layer)); count++) {
      gx_crs_check_feature(&check, feature);
      OGR_F_Destroy(feature);
    }
    *is_misplaced = !gx_crs_check_finish(&check);
    found = count >= features;
  }
  GDALClose(handle);
  return found && !gx_gdal_failed(context);
}

static geox_status check_file(gx_context *context, const gx_out_dataset *dataset) {
  bool is_misplaced = false;
  if (!reads_back(context, dataset, &is_misplaced))
    return GX_REFUSE(context, GEOX_ERROR_IO,
                     "%s: the %" PRId64
                     " features written do not read back (is the disk full, or the format unfit for them?): %s",
                     dataset->staged.label, dataset->written.features, gx_gdal_cause(context));
  if (!is_misplaced) return GEOX_OK;
  return GX_REFUSE(context, GEOX_ERROR_DATA,
                   "%s: GDAL does not store its CRS rightly in this format, so the features would be read in the wrong "
                   "place; use another format, name the input's CRS by its EPSG code with " GX_OPTION("crs") ", or for the points give " GX_OPTION("output-crs"), dataset->staged.label);
}

geox_status gx_out_dataset_finish(gx_context *context, gx_out_dataset *dataset) {
  if (gx_out_dataset_is_in_place(dataset)) return GEOX_OK;
  if (dataset->csv) {
    FILE *file = dataset->csv;
    dataset->csv = NULL;
    if ((dataset->staged.is_stream ? fflush(file) : fclose(file)) != 0)
      return gx_write_failure(context, dataset->staged.label);
  } else {
    GX_TRY(close_dataset(context, dataset));
    char folder[PATH_MAX];
    CPLStrlcpy(folder, CPLGetPath(dataset->staged.path), sizeof folder);
    if (!gx_settle_drafts(folder)) return gx_write_failure(context, dataset->staged.label);
    if (dataset->format.quirks.container == GX_ONE_LAYER && dataset->written.features)
      GX_TRY(check_file(context, dataset));
  }
  return dataset->sqlite.catalog ? GEOX_OK : gx_staged_prepare(context, &dataset->staged);
}

geox_status gx_out_dataset_commit(gx_context *context, gx_out_dataset *dataset) {
  if (dataset->sqlite.catalog) return gx_sqlite_commit_finish(context, &dataset->sqlite, &dataset->staged);
  return gx_out_dataset_is_in_place(dataset) ? close_dataset(context, dataset)
                                             : gx_staged_commit(context, &dataset->staged);
}

void gx_out_dataset_discard(gx_context *context, gx_out_dataset *dataset) {
  context->subject = NULL;
  if (dataset->csv && !dataset->staged.is_stream) fclose(dataset->csv);
  if (dataset->in_transaction) GDALDatasetRollbackTransaction(dataset->handle);
  if (dataset->handle && dataset->format.quirks.writes_on_closing) GDALDatasetDeleteLayer(dataset->handle, 0);
  if (dataset->handle) GDALClose(dataset->handle);
  gx_sqlite_commit_discard(&dataset->sqlite);
  gx_staged_discard(context, &dataset->staged);
}
