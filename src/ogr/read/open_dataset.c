#include "ogr/read/open_dataset.h"

#include "ogr/formats/arrays/arrays.h"
#include "ogr/formats/geopackage/geopackage.h"
#include "ogr/formats/query.h"
#include "ogr/read/decode.h"
#include "ogr/read/locate.h"
#include "system/errors.h"
#include "system/files.h"
#include "system/paths.h"

#include <cpl_string.h>
#include <errno.h>

static geox_status explain_failure(gx_context *context, const gx_input_settings *input, const gx_in_dataset *dataset) {
  const gx_file_facts file = gx_inspect_file(input->path);
  const bool is_local = !dataset->is_copy && !gx_colon_past_drive(input->path) && !STARTS_WITH(input->path, "/vsi");
  if (is_local && !gx_may_read(input->path))
    return GX_REFUSE(context, GEOX_ERROR_IO, "%s: %s", dataset->name, gx_error_text(errno));
  if (is_local && file.type == GX_PLAIN_FILE && file.size == 0)
    return GX_REFUSE(context, GEOX_ERROR_DATA, "%s: the file is empty (was it copied in full?)", dataset->name);
  const char *advice = gx_missing_driver_advice(dataset->path);
  if (advice) return GX_REFUSE(context, GEOX_ERROR_DATA, "%s: %s", dataset->name, advice);
  /* GDAL offers this driver for any .parquet file that its Parquet driver does not know. */
  if (gx_ends_with(dataset->path, ".parquet") && strstr(gx_gdal_cause(context), "driver ADBC"))
    return GX_DAMAGED(context, dataset, "%s", "it does not start and end as a Parquet file does");
  return GX_REFUSE(context, GEOX_ERROR_DATA, "%s: cannot be read%s: %s", dataset->name,
                   gx_colon_past_drive(input->path) ? "" : " (is it a whole, undamaged vector file?)",
                   gx_gdal_cause(context));
}

/* Takes a format's prefix off the path. */
static const gx_format *identify(gx_in_dataset *dataset) {
  for (size_t i = 0; gx_format_at(i); i++) {
    const gx_read_quirks *quirks = &gx_format_at(i)->read;
    if (!quirks->claims) continue;
    if (!quirks->prefix && quirks->claims(dataset)) return gx_format_at(i);
    if (!quirks->prefix) continue;
    const size_t length = strlen(quirks->prefix);
    if (STARTS_WITH_CI(dataset->path, quirks->prefix))
      memmove(dataset->path, dataset->path + length, strlen(dataset->path + length) + 1);
    if (quirks->claims(dataset) || STARTS_WITH_CI(dataset->options->path, quirks->prefix)) return gx_format_at(i);
  }
  return gx_format_of(GDALIdentifyDriverEx(dataset->path, GDAL_OF_VECTOR, NULL, NULL));
}

static geox_status prepare(gx_context *context, gx_in_dataset *dataset) {
  gx_recover_database(context, dataset->path);
  dataset->format = identify(dataset);
  if (dataset->format->read.narrow) dataset->format->read.narrow(dataset);
  dataset->files = gx_add_companions(dataset->files, dataset->format, dataset->path);
  GX_TRY(gx_decode_input(context, dataset));
  if (dataset->is_decoded) dataset->format = identify(dataset);
  const gx_read_quirks *quirks = &dataset->format->read;
  /* With an @, an older driver that does not know an option ignores it in silence. */
  dataset->open_options = CSLDuplicate((char **)dataset->options->open_options);
  char **defaults = gx_with_defaults(NULL, quirks->open_options);
  for (char **option = defaults; option && *option; option++)
    if (!CSLFetchNameValue(dataset->open_options, CPLSPrintf("%.*s", (int)strcspn(*option, "="), *option)))
      dataset->open_options = CSLAddString(dataset->open_options, CPLSPrintf("@%s", *option));
  CSLDestroy(defaults);
  return quirks->prepare ? quirks->prepare(context, dataset) : GEOX_OK;
}

geox_status gx_dataset_open(gx_context *context, const gx_input_settings *input, const gx_in_dataset *same_file,
                            gx_in_dataset *dataset) {
  if (dataset->series) input = &dataset->series->first;
  dataset->options = input;
  dataset->name = strcmp(input->path, "-") == 0 ? "standard input" : input->path;
  dataset->files = CSLAddString(NULL, dataset->table ? "" : input->path);
  if (dataset->series) dataset->files = CSLInsertStrings(dataset->files, -1, dataset->series->files);
  if (input->crs) dataset->files = CSLAddString(dataset->files, input->crs);
  context->subject = dataset->name;
  if (dataset->table) return gx_open_table(context, dataset);
  if (same_file && !same_file->series && !dataset->series) {
    memcpy(dataset->path, same_file->located, sizeof dataset->path);
    dataset->is_copy = strstr(dataset->path, "/vsimem/geox-");
  } else {
    GX_TRY(gx_locate_input(context, dataset));
  }
  memcpy(dataset->located, dataset->path, sizeof dataset->path);
  GX_TRY(prepare(context, dataset));
  const gx_read_quirks *quirks = &dataset->format->read;
  char path[PATH_MAX + 16];
  snprintf(path, sizeof path, "%s%s", quirks->prefix ? quirks->prefix : "", dataset->path);
  gx_forget_gdal(context);
  context->noise = quirks->noise;
  dataset->handle =
      GDALOpenEx(path, GDAL_OF_VECTOR | GDAL_OF_VERBOSE_ERROR, NULL, (const char *const *)dataset->open_options, NULL);
  dataset->format = gx_format_of(dataset->handle ? GDALGetDatasetDriver(dataset->handle) : NULL);
  if (dataset->format->read.fails_harmlessly) gx_forget_gdal(context);
  /* Files are open only for reading, which a server does not know. A filter, a query or a view could write there. */
  if (dataset->format->read.read_only)
    gx_query_value(dataset->handle, dataset->format->read.read_only, (char[1]){0}, 1);
  if (!dataset->handle || gx_gdal_failed(context)) return explain_failure(context, input, dataset);
  char **files = GDALGetFileList(dataset->handle);
  dataset->files = CSLInsertStrings(dataset->files, -1, files);
  for (char **file = gx_is_folder(dataset->path) ? files : NULL; file && *file; file++)
    dataset->files = gx_add_companions(dataset->files, dataset->format, *file);
  CSLDestroy(files);
  return dataset->format->read.tidy ? dataset->format->read.tidy(context, dataset) : GEOX_OK;
}

void gx_dataset_close(gx_in_dataset *dataset) {
  if (dataset->handle) GDALClose(dataset->handle);
  if (dataset->memory[0]) VSIRmdirRecursive(dataset->memory);
  dataset->handle = NULL;
  dataset->memory[0] = 0;
}

void gx_dataset_free(gx_in_dataset *dataset) {
  CSLDestroy(dataset->open_options);
  CSLDestroy(dataset->files);
  CSLDestroy(dataset->added_fields);
  if (!dataset->series) return;
  CSLDestroy(dataset->series->paths);
  CSLDestroy(dataset->series->layers);
  CSLDestroy(dataset->series->files);
  free(dataset->series);
}
