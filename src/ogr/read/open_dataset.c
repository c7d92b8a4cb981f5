#include "ogr/read/open_dataset.h"

#include "ogr/common/byte_reader.h"
#include "ogr/formats/geopackage.h"

#include <cpl_string.h>
#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

enum { COPY_BYTES = 1 << 16 };

/* Several drivers go by the extension alone. */
static const char *extension_for(const char *start, size_t count) {
  if (count > 72 && memcmp(start, "SQLite format 3", 16) == 0) return memcmp(start + 68, "GP", 2) ? "sqlite" : "gpkg";
  if (strncmp(start, "PK\3\4", 4) == 0) return "zip";
  if (strncmp(start, "fgb", 3) == 0 && start[3] < ' ') return "fgb";
  if (strncmp(start, "\x1f\x8b", 2) == 0) return "gz";
  const char first = start[strspn(start, "\xef\xbb\xbf\x1e \t\r\n")];
  if (first == '<') return strstr(start, "<kml") ? "kml" : strstr(start, "<gpx") ? "gpx" : "gml";
  return first == '{' ? "json" : "csv";
}

/* Drivers seek, and shards read twice, so a pipe is copied to memory. */
static geox_status copy_to_memory(gx_context *context, FILE *pipe, gx_in_dataset *dataset) {
  char buffer[COPY_BYTES + 1];
  size_t count = fread(buffer, 1, COPY_BYTES, pipe);
  buffer[count] = 0;
  if (!count && !ferror(pipe))
    return GX_REFUSE(context, GEOX_ERROR_DATA, "%s: there is nothing to read", dataset->name);
  gx_name_memory_file(dataset, extension_for(buffer, count));
  VSILFILE *copy = VSIFOpenL(dataset->memory_file, "wb");
  if (!copy) return GX_OUT_OF_MEMORY(context);
  while (count && VSIFWriteL(buffer, 1, count, copy) == count) count = fread(buffer, 1, COPY_BYTES, pipe);
  const int cause = errno;
  VSIFCloseL(copy);
  if (ferror(pipe)) return GX_REFUSE(context, GEOX_ERROR_IO, "%s: %s", dataset->name, strerror(cause));
  return count ? GX_OUT_OF_MEMORY(context) : GEOX_OK;
}

static geox_status read_if_pipe(gx_context *context, const char *path, gx_in_dataset *dataset) {
  if (strcmp(path, "-") == 0 || strcmp(path, "/dev/stdin") == 0 || STARTS_WITH(path, "/vsistdin/"))
    return copy_to_memory(context, stdin, dataset);
  struct stat file;
  if (stat(path, &file) != 0 || !S_ISFIFO(file.st_mode)) return GEOX_OK;
  FILE *pipe = fopen(path, "re");
  if (!pipe) return GX_REFUSE(context, GEOX_ERROR_IO, "%s: %s", path, strerror(errno));
  const geox_status status = copy_to_memory(context, pipe, dataset);
  fclose(pipe);
  return status;
}

static bool is_data_file(const char *entry) {
  static const char ENDINGS[] = ".shp .gpkg .geojson .geojsonl .geojsons .fgb .kml .gpx .gml .sqlite .gdb/ .tab";
  return !STARTS_WITH(entry, "__MACOSX") && !STARTS_WITH(CPLGetFilename(entry), "._") &&
         gx_ends_with_any(entry, ENDINGS);
}

/* Adds to the path of a folder or zip the one data set inside it. Shapefiles side by side are its layers. */
static geox_status look_inside(gx_context *context, gx_in_dataset *dataset) {
  char **entries = VSIReadDirRecursive(dataset->path);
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
  if (!found.bytes.count && entries && CSLCount(entries) == 1) CPLStrlcpy(chosen, entries[0], sizeof chosen);
  geox_status status = found.failed ? GX_OUT_OF_MEMORY(context) : GEOX_OK;
  if (!is_unique)
    status = GX_REFUSE(context, GEOX_ERROR_DATA, "%s: holds several data sets; name one as %s/NAME, from: %s",
                       dataset->name, dataset->path, gx_text_string(&found));
  if (*chosen) CPLStrlcat(dataset->path, CPLSPrintf("/%s", chosen), sizeof dataset->path);
  if (gx_ends_with(dataset->path, "/")) dataset->path[strlen(dataset->path) - 1] = 0;
  gx_text_free(&found);
  CSLDestroy(entries);
  return status;
}

static geox_status resolve_path(gx_context *context, const char *path, gx_in_dataset *dataset) {
  const bool is_zip = !STARTS_WITH(path, "/vsizip/") && (gx_ends_with(path, ".zip") || gx_ends_with(path, ".shz"));
  const bool is_gzip = !STARTS_WITH(path, "/vsigzip/") && gx_ends_with(path, ".gz");
  /* Else GDAL leaves a file of properties beside it. */
  if (is_gzip) gx_configure(context, "CPL_VSIL_GZIP_WRITE_PROPERTIES", "NO");
  const int length = snprintf(dataset->path, sizeof dataset->path, "%s%s%s",
                              is_zip    ? "/vsizip/{"
                              : is_gzip ? "/vsigzip/"
                                        : "",
                              path, is_zip ? "}" : "");
  if (length >= (int)sizeof dataset->path) return GX_REFUSE(context, GEOX_ERROR_LIMIT, "an input's path is too long");
  struct stat file;
  const bool is_folder = stat(path, &file) == 0 && S_ISDIR(file.st_mode);
  if (is_zip || (is_folder && !GDALIdentifyDriverEx(path, GDAL_OF_VECTOR, NULL, NULL)))
    GX_TRY(look_inside(context, dataset));
  return GEOX_OK;
}

static bool is_utf16(const char *path) {
  gx_byte_reader input = {.file = VSIFOpenL(path, "rb")};
  if (!input.file) return false;
  const int first = gx_take_byte(&input), second = gx_take_byte(&input);
  VSIFCloseL(input.file);
  return (first == 0xFF && second == 0xFE) || (first == 0xFE && second == 0xFF);
}

static geox_status explain_failure(gx_context *context, const geox_input *input, const gx_in_dataset *dataset) {
  struct stat file;
  const bool is_local = !dataset->memory_file[0] && !strchr(input->path, ':') && !STARTS_WITH(input->path, "/vsi");
  if (is_local && access(input->path, R_OK) != 0)
    return GX_REFUSE(context, GEOX_ERROR_IO, "%s: %s", dataset->name, strerror(errno));
  if (is_local && stat(input->path, &file) == 0 && S_ISREG(file.st_mode) && file.st_size == 0)
    return GX_REFUSE(context, GEOX_ERROR_DATA, "%s: the file is empty (was it copied in full?)", dataset->name);
  if ((is_local || dataset->memory_file[0]) && is_utf16(dataset->path))
    return GX_REFUSE(context, GEOX_ERROR_DATA, "%s: its text is UTF-16; save it as UTF-8, or convert it with iconv",
                     dataset->name);
  return GX_REFUSE(context, GEOX_ERROR_DATA, "%s: cannot be read%s: %s", dataset->name,
                   strchr(input->path, ':') ? "" : " (is it a whole, undamaged vector file?)", gx_gdal_cause(context));
}

/* The format that GDAL must be told of, or NULL. Takes its prefix off the path. */
static const gx_format *claimant(gx_in_dataset *dataset) {
  for (size_t i = 0; gx_format_at(i); i++) {
    const gx_read_quirks *quirks = &gx_format_at(i)->read;
    if (!quirks->claims) continue;
    const size_t length = strlen(quirks->prefix);
    if (STARTS_WITH_CI(dataset->path, quirks->prefix))
      memmove(dataset->path, dataset->path + length, strlen(dataset->path + length) + 1);
    if (quirks->claims(dataset) || STARTS_WITH_CI(dataset->options->path, quirks->prefix)) return gx_format_at(i);
  }
  return NULL;
}

/* With an @, a driver that does not know an option ignores it in silence. */
static char **add_defaults(char **options, const gx_format *format) {
  char **defaults = gx_with_defaults(NULL, format->read.open_options);
  for (char **option = defaults; option && *option; option++)
    if (!CSLFetchNameValue(options, CPLSPrintf("%.*s", (int)strcspn(*option, "="), *option)))
      options = CSLAddString(options, CPLSPrintf("@%s", *option));
  CSLDestroy(defaults);
  return options;
}

geox_status gx_dataset_open(gx_context *context, const geox_input *input, const gx_in_dataset *twin,
                            gx_in_dataset *dataset) {
  dataset->options = input;
  dataset->name = strcmp(input->path, "-") == 0 ? "standard input" : input->path;
  context->subject = dataset->name;
  if (twin) {
    memcpy(dataset->path, twin->path, sizeof dataset->path);
  } else {
    GX_TRY(read_if_pipe(context, input->path, dataset));
    GX_TRY(resolve_path(context, dataset->memory_file[0] ? dataset->memory_file : input->path, dataset));
    gx_recover_database(context, dataset->path);
  }
  const gx_format *claimed = claimant(dataset);
  if (claimed && !twin) GX_TRY(claimed->read.prepare(context, dataset));
  char path[PATH_MAX + 16];
  snprintf(path, sizeof path, "%s%s", claimed ? claimed->read.prefix : "", dataset->path);
  char **options = CSLDuplicate((char **)input->open_options);
  for (size_t i = 0; gx_format_at(i); i++) options = add_defaults(options, gx_format_at(i));
  gx_forget_gdal(context);
  dataset->handle = GDALOpenEx(path, GDAL_OF_VECTOR | GDAL_OF_VERBOSE_ERROR, NULL, (const char *const *)options, NULL);
  CSLDestroy(options);
  dataset->format = gx_format_of(dataset->handle ? GDALGetDatasetDriver(dataset->handle) : NULL);
  if (dataset->format->read.fails_harmlessly) gx_forget_gdal(context);
  return dataset->handle && !gx_gdal_failed(context) ? GEOX_OK : explain_failure(context, input, dataset);
}

void gx_dataset_close(gx_in_dataset *dataset) {
  if (dataset->handle) GDALClose(dataset->handle);
  if (dataset->memory_file[0]) VSIRmdirRecursive(CPLGetPath(dataset->memory_file));
  dataset->handle = NULL;
  dataset->memory_file[0] = 0;
}
