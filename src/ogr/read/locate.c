#include "ogr/read/locate.h"

#include "ogr/formats/memory_copy.h"
#include "ogr/text/file_pattern.h"
#include "system/errors.h"
#include "system/files.h"
#include "system/paths.h"
#include "system/streams.h"

#include <cpl_string.h>
#include <errno.h>

enum { COPY_BYTES = 1 << 16, SNIFFED_BYTES = 1 << 13 };

/* Several drivers go by the extension alone. */
static const char *extension_for(const char *start, size_t count) {
  if (count > 72 && memcmp(start, "SQLite format 3", 16) == 0) return memcmp(start + 68, "GP", 2) ? "sqlite" : "gpkg";
  if (strncmp(start, "PK\3\4", 4) == 0) return "zip";
  if (strncmp(start, "PAR1", 4) == 0 && start[4] < ' ') return "parquet";
  if (strncmp(start, "fgb", 3) == 0 && start[3] < ' ') return "fgb";
  if (strncmp(start, "\x1f\x8b", 2) == 0) return "gz";
  if (count > 15 && memcmp(start + 6, "OSMHeader", 9) == 0) return "pbf";
  char text[SNIFFED_BYTES] = ""; /* without the NULs of UTF-16 */
  for (size_t i = 0, length = 0; i < count && length + 1 < sizeof text; i++)
    if (start[i]) text[length++] = start[i];
  const char first = text[strspn(text, "\xef\xbb\xbf\xfe\xff\x1e \t\r\n")];
  if (first != '<') return first == '{' ? "json" : STARTS_WITH(text, "//$") ? "gxt" : "csv";
  return strstr(text, "<kml") ? "kml" : strstr(text, "<gpx") ? "gpx" : strstr(text, "<osm") ? "osm" : "gml";
}

/* Fills the buffer, unless the pipe ends. Reports progress while it waits, so that the job can be stopped. */
static geox_status read_pipe(gx_context *context, FILE *pipe, const char *name, char *buffer, size_t *count) {
  static const double WAIT_SECONDS = 0.05;
  *count = 0;
  for (gx_pipe_state state = GX_PIPE_OPEN; state == GX_PIPE_OPEN && *count < COPY_BYTES;) {
    GX_TRY(gx_progress(context, GEOX_PHASE_READ, 0));
    size_t taken = 0;
    state = gx_read_pipe(pipe, buffer + *count, COPY_BYTES - *count, WAIT_SECONDS, &taken);
    if (state == GX_PIPE_FAILED) return GX_REFUSE(context, GEOX_ERROR_IO, "%s: %s", name, gx_error_text(errno));
    *count += taken;
  }
  return GEOX_OK;
}

/* Drivers seek, and shards read twice, so a pipe is copied to memory. */
static geox_status copy_to_memory(gx_context *context, FILE *pipe, gx_in_dataset *dataset) {
  char buffer[COPY_BYTES + 1];
  size_t count = 0;
  GX_TRY(read_pipe(context, pipe, dataset->name, buffer, &count));
  buffer[count] = 0;
  if (!count) return GX_REFUSE(context, GEOX_ERROR_DATA, "%s: there is nothing to read", dataset->name);
  gx_memory_copy copy = {0};
  gx_copy_start(&copy, dataset, "pipe", CPLSPrintf("input.%s", extension_for(buffer, count)));
  geox_status status = GEOX_OK;
  while (status == GEOX_OK && !copy.text.failed) {
    gx_text_add_bytes(&copy.text, buffer, count);
    gx_copy_flush(&copy);
    if (count < COPY_BYTES) break;
    status = read_pipe(context, pipe, dataset->name, buffer, &count);
  }
  GX_TRY(gx_copy_finish(context, &copy, dataset, NULL));
  return status;
}

static geox_status read_if_pipe(gx_context *context, const char *path, gx_in_dataset *dataset) {
  if (gx_is_standard_input(path)) return copy_to_memory(context, stdin, dataset);
  if (gx_inspect_file(path).type != GX_PIPE) return GEOX_OK;
  FILE *pipe = gx_open_pipe(path);
  if (!pipe)
    return errno == ENOMEM ? GX_OUT_OF_MEMORY(context)
                           : GX_REFUSE(context, GEOX_ERROR_IO, "%s: %s", path, gx_error_text(errno));
  const geox_status status = copy_to_memory(context, pipe, dataset);
  fclose(pipe);
  return status;
}

static bool is_data_file(const char *entry) {
  static const char ENDINGS[] = ".shp .gpkg .geojson .geojsonl .geojsons .fgb .kml .gpx .gml .sqlite .gdb/ .tab";
  return !STARTS_WITH(entry, "__MACOSX") && !STARTS_WITH(CPLGetFilename(entry), "._") &&
         gx_ends_with_any(entry, ENDINGS);
}

/* Apart from those that describe a table. Empty if there are none, or several. */
static const char *only_file(char **entries) {
  const char *only = "";
  for (char **entry = entries; entry && *entry; entry++) {
    if (gx_ends_with_any(*entry, ".prj .csvt")) continue;
    if (*only) return "";
    only = *entry;
  }
  return only;
}

/* Adds to the path of a folder or zip the one data set inside it. Shapefiles side by side are its layers. */
static geox_status look_inside(gx_context *context, gx_in_dataset *dataset) {
  char **entries = gx_files_under(dataset->path);
  gx_text found = {0};
  char chosen[PATH_MAX] = "";
  bool is_unique = true;
  for (char **entry = entries; entry && *entry; entry++) {
    if (!is_data_file(*entry)) continue;
    const char *place = gx_ends_with(*entry, ".shp") ? CPLGetPath(*entry) : *entry;
    is_unique &= !found.bytes.count || strcmp(chosen, place) == 0;
    CPLStrlcpy(chosen, place, sizeof chosen);
    gx_text_add_item(&found, "%s", *entry);
  }
  if (!found.bytes.count) CPLStrlcpy(chosen, only_file(entries), sizeof chosen);
  geox_status status = found.failed ? GX_OUT_OF_MEMORY(context) : GEOX_OK;
  if (!is_unique)
    status = GX_REFUSE(context, GEOX_ERROR_DATA, "%s: holds several data sets; name one as %s/NAME, from: %s",
                       dataset->name, dataset->path, gx_text_string(&found));
  if (*chosen) CPLStrlcat(dataset->path, CPLSPrintf("/%s", chosen), sizeof dataset->path);
  if (gx_ends_with_separator(dataset->path)) dataset->path[strlen(dataset->path) - 1] = 0;
  gx_text_free(&found);
  CSLDestroy(entries);
  return status;
}

static geox_status resolve_path(gx_context *context, const char *path, gx_in_dataset *dataset) {
  const bool is_zip = !STARTS_WITH(path, "/vsizip/") && (gx_ends_with(path, ".zip") || gx_ends_with(path, ".shz"));
  const bool is_gzip = !STARTS_WITH(path, "/vsigzip/") && gx_ends_with(path, ".gz");
  /* Else GDAL leaves a file of properties beside it. */
  if (is_gzip) gx_configure("CPL_VSIL_GZIP_WRITE_PROPERTIES", "NO");
  const int length = snprintf(dataset->path, sizeof dataset->path, "%s%s%s",
                              is_zip    ? "/vsizip/{"
                              : is_gzip ? "/vsigzip/"
                                        : "",
                              path, is_zip ? "}" : "");
  if (length >= (int)sizeof dataset->path) return GX_REFUSE(context, GEOX_ERROR_LIMIT, "an input's path is too long");
  if (is_zip || (gx_is_folder(path) && !GDALIdentifyDriverEx(path, GDAL_OF_VECTOR, NULL, NULL)))
    GX_TRY(look_inside(context, dataset));
  return GEOX_OK;
}

geox_status gx_locate_input(gx_context *context, gx_in_dataset *dataset) {
  GX_TRY(read_if_pipe(context, dataset->options->path, dataset));
  char path[PATH_MAX];
  memcpy(path, dataset->path, sizeof path);
  return resolve_path(context, dataset->is_copy ? path : dataset->options->path, dataset);
}
