#include "ogr/read/folder.h"

#include "ogr/formats/format.h"
#include "ogr/text/file_pattern.h"
#include "system/files.h"
#include "system/paths.h"

enum { MAX_NAMED_FILES = 3 };

static bool is_packed(const char *path) { return gx_ends_with_any(path, ".gz .zip"); }

/* In any letter case, and under gzip or not. */
static bool has_ending(const char *path, const char *ending) {
  return gx_ends_with(path, CPLSPrintf(".%s", ending)) || gx_ends_with(path, CPLSPrintf(".%s.gz", ending));
}

/* As gzip -k leaves it, or unzip. Reading both would give each fix twice. */
static bool is_also_unpacked(const char *path, const char *ending) {
  if (!is_packed(path)) return false;
  char stem[PATH_MAX];
  snprintf(stem, sizeof stem, "%.*s", (int)(strrchr(path, '.') - path), path);
  return has_ending(stem, ending) ? gx_name_is_taken(stem) : gx_name_is_taken(CPLSPrintf("%s.%s", stem, ending));
}

/* A zip's name does not tell what it holds, so it goes with the files of its format. */
static char **files_of_ending(gx_context *context, const gx_input *input, gx_fix_probe *probe, char **all,
                              const char *ending) {
  const gx_format *format = NULL;
  for (char **path = all; *path && !format; path++)
    if (has_ending(*path, ending)) format = probe(context, input, *path);
  char **paths = NULL;
  int with_fixes = 0;
  for (char **path = all; *path && format; path++) {
    const bool belongs =
        has_ending(*path, ending) || (gx_ends_with(*path, ".zip") && probe(context, input, *path) == format);
    if (!belongs || is_also_unpacked(*path, ending)) continue;
    paths = CSLAddString(paths, *path);
    if (with_fixes < 2) with_fixes += probe(context, input, *path) != NULL;
  }
  if (with_fixes == 2) return paths;
  CSLDestroy(paths);
  return NULL;
}

char **gx_fix_files_of_folder(gx_context *context, const gx_input *input, gx_fix_probe *probe,
                              char (*pattern)[PATH_MAX]) {
  static const char *const ENDINGS[] = {"csv",     "tsv", "gpx", "parquet", "txt", "gpkg",
                                        "geojson", "fgb", "shp", "xlsx",    "zip"};
  const char *folder = input->options->path;
  snprintf(*pattern, sizeof *pattern, "%s%s*", folder, gx_slash_after(folder));
  char **all = gx_files_matching(*pattern), **paths = NULL;
  for (size_t i = 0; all && !paths && i < GX_COUNT(ENDINGS); i++)
    if ((paths = files_of_ending(context, input, probe, all, ENDINGS[i])))
      CPLStrlcat(*pattern, CPLSPrintf(".%s", ENDINGS[i]), sizeof *pattern);
  CSLDestroy(all);
  return paths;
}

/* Notes and settings have the endings that are left, so those count only if they hold fixes. */
static bool is_data(gx_context *context, const gx_input *input, gx_fix_probe *probe, const char *path) {
  static const char ENDINGS[] =
      ".csv .tsv .psv .xlsx .ods .parquet .gpx .kml .kmz .gml .gpkg .sqlite .geojson "
      ".geojsonl .geojsons .fgb .shp .shz .tab .mif .osm .pbf .gz .zip .bz2 .xz .zst .7z .tar .tgz";
  return gx_ends_with_any(path, ENDINGS) ||
         (gx_is_tracks(input->options) && gx_ends_with_any(path, ".txt .json") && probe(context, input, path));
}

/* Where GDAL opens the folder itself, its files are layers, and those were weighed when one was chosen. */
static bool is_read(const gx_in_dataset *dataset, const char *path, const char *entry) {
  if (dataset->series) return CSLFindStringCaseSensitive(dataset->series->files, path) >= 0;
  if (gx_ends_with(dataset->located, CPLSPrintf("/%s", entry)) || gx_ends_with(dataset->path, CPLSPrintf("/%s", entry)))
    return true;
  const bool is_reached = dataset->format->read.reads_subfolders ? gx_is_folder(dataset->path)
                                                                 : gx_is_same_file(CPLGetDirname(path), dataset->path);
  if (is_packed(entry) || !is_reached) return false;
  const char *endings = GDALGetMetadataItem(GDALGetDatasetDriver(dataset->handle), GDAL_DMD_EXTENSIONS, NULL);
  if (!endings) endings = GDALGetMetadataItem(GDALGetDatasetDriver(dataset->handle), GDAL_DMD_EXTENSION, NULL);
  return gx_is_among(CPLGetExtension(entry), endings);
}

void gx_warn_of_unread_files(gx_context *context, const gx_input *input, gx_fix_probe *probe) {
  const gx_input_settings *options = input->options;
  if (options->table || options->layer || options->sql || !gx_is_folder(options->path)) return;
  char **entries = gx_files_under(options->path), path[PATH_MAX];
  gx_text names = {0};
  int count = 0;
  for (char **entry = entries; entry && *entry; entry++) {
    snprintf(path, sizeof path, "%s%s%s", options->path, gx_slash_after(options->path), *entry);
    const bool is_hidden = **entry == '.' || strstr(*entry, "/.") || STARTS_WITH(*entry, "__MACOSX");
    const char *output = context->settings->output.path;
    if (is_hidden || is_read(&input->layer.dataset, path, *entry) || (output && gx_is_same_file(path, output)) ||
        !is_data(context, input, probe, path))
      continue;
    if (count++ < MAX_NAMED_FILES) gx_text_add_item(&names, "%s", *entry);
  }
  if (count)
    gx_warn(context, GX_WARN_UNREAD_FILES,
            "%s: %d of its data files %s not read: %s%s; to choose, give a file's name or a pattern", options->path,
            count, count == 1 ? "was" : "were", gx_text_string(&names), count > MAX_NAMED_FILES ? ", ..." : "");
  gx_text_free(&names);
  CSLDestroy(entries);
}
