#include "ogr/dataset.h"

#include "ogr/byte_reader.h"

#include <cpl_string.h>
#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

enum { COPY_BYTES = 1 << 16, MAX_COLUMN_NAME = 256 };

/* Each applies unless the user gives its key. */
static const struct {
  const char *key, *value;
} OPEN_DEFAULTS[] = {
    {"GEOM_POSSIBLE_NAMES", "geometry,geom,the_geom,wkt_geom"}, /* CSV */
    {"EMPTY_STRING_AS_NULL", "YES"},
    {"MAX_LINE_SIZE", "1000000000"},
    {"ADJUST_GEOM_TYPE", "ALL_SHAPES"}, /* else a shapefile loses M if its first shape has none */
    {"WRITE_GFS", "NO"},                /* reading GML leaves no file behind */
};

static bool has_any_ending(const char *path, const char *const *endings) {
  while (*endings && !gx_ends_with(path, *endings)) endings++;
  return *endings;
}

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

static void name_memory_file(gx_dataset *dataset, const char *extension) {
  snprintf(dataset->memory_file, sizeof dataset->memory_file, "/vsimem/geox-%p/input.%s", (void *)dataset, extension);
}

/* Drivers seek, and shards read twice, so a pipe is copied to memory. */
static geox_status copy_to_memory(gx_context *context, FILE *pipe, gx_dataset *dataset) {
  char buffer[COPY_BYTES + 1];
  size_t count = fread(buffer, 1, COPY_BYTES, pipe);
  buffer[count] = 0;
  if (!count && !ferror(pipe))
    return GX_REFUSE(context, GEOX_ERROR_DATA, "%s: there is nothing to read", dataset->name);
  name_memory_file(dataset, extension_for(buffer, count));
  VSILFILE *copy = VSIFOpenL(dataset->memory_file, "wb");
  if (!copy) return GX_OUT_OF_MEMORY(context);
  while (count && VSIFWriteL(buffer, 1, count, copy) == count) count = fread(buffer, 1, COPY_BYTES, pipe);
  const int cause = errno;
  VSIFCloseL(copy);
  if (ferror(pipe)) return GX_REFUSE(context, GEOX_ERROR_IO, "%s: %s", dataset->name, strerror(cause));
  return count ? GX_OUT_OF_MEMORY(context) : GEOX_OK;
}

static geox_status read_if_pipe(gx_context *context, const char *path, gx_dataset *dataset) {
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
  static const char *const ENDINGS[] = {".shp", ".gpkg", ".geojson", ".geojsonl", ".geojsons", ".fgb", ".kml",
                                        ".gpx", ".gml",  ".sqlite",  ".gdb/",     ".tab",      NULL};
  return !STARTS_WITH(entry, "__MACOSX") && !STARTS_WITH(CPLGetFilename(entry), "._") && has_any_ending(entry, ENDINGS);
}

/* Adds to the path of a folder or zip the one data set inside it. Shapefiles side by side are its layers. */
static geox_status look_inside(gx_context *context, gx_dataset *dataset) {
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

static geox_status resolve_path(gx_context *context, const char *path, gx_dataset *dataset) {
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

/* GDAL opens no table of one column, so a copy in memory gets a second, empty one. The separator is one that WKT lacks.
 */
static geox_status widen_single_column(gx_context *context, gx_dataset *dataset) {
  gx_byte_reader input = {.file = VSIFOpenL(dataset->path, "rb")};
  gx_text header = {0};
  int byte = 0;
  while (input.file && (byte = gx_take_byte(&input)) != EOF && !strchr(",;\t|\r\n", byte) &&
         header.bytes.count < MAX_COLUMN_NAME)
    gx_text_add_bytes(&header, &(char){(char)byte}, 1);
  geox_status status = header.failed ? GX_OUT_OF_MEMORY(context) : GEOX_OK;
  if (status == GEOX_OK && (byte == '\r' || byte == '\n')) {
    char original[PATH_MAX];
    memcpy(original, dataset->path, sizeof original);
    if (!dataset->memory_file[0]) name_memory_file(dataset, "csv");
    snprintf(dataset->path, sizeof dataset->path, "%s/wide/%s.csv", CPLGetPath(dataset->memory_file),
             CPLGetBasename(original));
    VSIMkdirRecursive(CPLGetPath(dataset->path), 0700);
    CPLCopyFile(CPLSPrintf("%s", CPLResetExtension(dataset->path, "prj")), CPLResetExtension(original, "prj"));
    VSILFILE *copy = VSIFOpenL(dataset->path, "wb");
    bool is_whole = copy && VSIFPrintfL(copy, "%s;%c", gx_text_string(&header), byte) > 0;
    for (; is_whole && gx_peek_byte(&input) != EOF; input.next = input.count)
      is_whole = VSIFWriteL(input.buffer + input.next, input.count - input.next, 1, copy) == 1;
    if (!is_whole || VSIFWriteL("\n", 1, 1, copy) != 1)
      status = GX_OUT_OF_MEMORY(context);
    else if (!VSIFEofL(input.file))
      status = GX_REFUSE(context, GEOX_ERROR_IO, "%s: cannot be read to its end", dataset->name);
    if (copy) VSIFCloseL(copy);
  }
  if (input.file) VSIFCloseL(input.file);
  gx_text_free(&header);
  return status;
}

void gx_recover_database(gx_context *context, const char *path) {
  if (access(CPLSPrintf("%s-journal", path), F_OK) != 0 || access(path, W_OK) != 0) return;
  GDALDatasetH database = GDALOpenEx(path, GDAL_OF_VECTOR | GDAL_OF_UPDATE, NULL, NULL, NULL);
  if (database) GDALClose(database);
  gx_forget_gdal(context);
}

static bool is_utf16(const char *path) {
  gx_byte_reader input = {.file = VSIFOpenL(path, "rb")};
  if (!input.file) return false;
  const int first = gx_take_byte(&input), second = gx_take_byte(&input);
  VSIFCloseL(input.file);
  return (first == 0xFF && second == 0xFE) || (first == 0xFE && second == 0xFF);
}

static geox_status explain_failure(gx_context *context, const geox_input *input, const gx_dataset *dataset) {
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

geox_status gx_dataset_open(gx_context *context, const geox_input *input, const gx_dataset *twin, gx_dataset *dataset) {
  static const char *const TABLES[] = {".csv", ".tsv", ".psv", ".txt", ".csv.gz", NULL};
  dataset->name = strcmp(input->path, "-") == 0 ? "standard input" : input->path;
  context->subject = dataset->name;
  if (twin) {
    memcpy(dataset->path, twin->path, sizeof dataset->path);
  } else {
    GX_TRY(read_if_pipe(context, input->path, dataset));
    GX_TRY(resolve_path(context, dataset->memory_file[0] ? dataset->memory_file : input->path, dataset));
    gx_recover_database(context, dataset->path);
  }
  if (STARTS_WITH_CI(dataset->path, "CSV:")) memmove(dataset->path, dataset->path + 4, strlen(dataset->path + 4) + 1);

  const bool is_table = has_any_ending(dataset->path, TABLES) || STARTS_WITH_CI(input->path, "CSV:");
  if (is_table && !twin) GX_TRY(widen_single_column(context, dataset));
  char path[PATH_MAX + 4];
  snprintf(path, sizeof path, "%s%s", is_table ? "CSV:" : "", dataset->path);
  /* With an @, a driver that does not know an option ignores it in silence. */
  char **options = CSLDuplicate((char **)input->open_options);
  for (size_t i = 0; i < GX_COUNT(OPEN_DEFAULTS); i++)
    if (!CSLFetchNameValue(options, OPEN_DEFAULTS[i].key))
      options = CSLAddNameValue(options, CPLSPrintf("@%s", OPEN_DEFAULTS[i].key), OPEN_DEFAULTS[i].value);
  gx_forget_gdal(context);
  dataset->handle = GDALOpenEx(path, GDAL_OF_VECTOR | GDAL_OF_VERBOSE_ERROR, NULL, (const char *const *)options, NULL);
  CSLDestroy(options);
  if (dataset->handle && gx_is_driver(dataset->handle, "GML")) gx_forget_gdal(context); /* it does without its schema */
  return dataset->handle && !gx_gdal_failed(context) ? GEOX_OK : explain_failure(context, input, dataset);
}

void gx_dataset_close(gx_dataset *dataset) {
  if (dataset->handle) GDALClose(dataset->handle);
  if (dataset->memory_file[0]) VSIRmdirRecursive(CPLGetPath(dataset->memory_file));
  dataset->handle = NULL;
  dataset->memory_file[0] = 0;
}
