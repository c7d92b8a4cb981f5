#include "ogr/write/source_files.h"

#include "ogr/formats/format.h"
#include "ogr/text/file_pattern.h"
#include "system/files.h"
#include "system/paths.h"

#include <cpl_string.h>

bool gx_is_tree(const gx_source *source) {
  if (!gx_is_folder(source->path)) return false;
  CPLPushErrorHandler(CPLQuietErrorHandler);
  GDALDriverH driver = GDALIdentifyDriverEx(source->path, GDAL_OF_VECTOR, NULL, NULL);
  CPLPopErrorHandler();
  return gx_format_of(driver)->read.reads_subfolders;
}

/* NULL unless the path starts with a file system of GDAL's that reads from another file. */
static const char *past_archive_prefix(const char *path) {
  static const char *const PREFIXES[] = {"vsizip/", "vsigzip/", "vsitar/", "vsi7z/", "vsirar/", "vsisparse/"};
  path += *path == '/'; /* in a chain, two may share a slash */
  if (STARTS_WITH(path, "vsisubfile/") && strchr(path, ',')) return strchr(path, ',') + 1;
  for (size_t i = 0; i < GX_COUNT(PREFIXES); i++)
    if (STARTS_WITH(path, PREFIXES[i])) return path + strlen(PREFIXES[i]);
  return NULL;
}

bool gx_find_archive(const char *path, char (*file)[PATH_MAX]) {
  const char *inner = strstr(path, "/vsi");
  /* Only a driver's prefix may come first. */
  if (!inner || (inner > path && !strchr(":\"", inner[-1])) || !past_archive_prefix(inner)) return false;
  for (const char *rest; (rest = past_archive_prefix(inner));) inner = rest + (*rest == '{');
  /* What follows the archive's name is a closing brace or quote, a path inside it, or a layer. */
  CPLStrlcpy(*file, inner, sizeof *file);
  for (size_t end = strlen(*file); end > 0; end--) {
    if ((*file)[end] && !strchr("}\":" GX_SEPARATORS, (*file)[end])) continue;
    (*file)[end] = 0;
    if (gx_inspect_file(*file).type == GX_PLAIN_FILE) return true;
  }
  return false;
}

static bool skips_any_step(const char *path) {
  bool skips = gx_tree_skips(path);
  for (const char *slash = path; (slash = strchr(slash, '/')); slash++) skips |= gx_tree_skips(slash + 1);
  return skips;
}

static char **files_of_tree(const char *folder) {
  char **entries = gx_files_under(folder), **files = CSLAddString(NULL, CPLFormFilename(folder, "_metadata", NULL));
  for (char **entry = entries; entry && *entry; entry++)
    if (!skips_any_step(*entry)) files = CSLAddString(files, CPLFormFilename(folder, *entry, NULL));
  CSLDestroy(entries);
  return files;
}

/* GDAL 3.6 lists no files for a folder of CSV files, so those of the driver's endings are added. */
static char **files_of_dataset(GDALDatasetH handle, const char *path) {
  const char *endings = GDALGetMetadataItem(GDALGetDatasetDriver(handle), GDAL_DMD_EXTENSIONS, NULL);
  if (!endings) endings = GDALGetMetadataItem(GDALGetDatasetDriver(handle), GDAL_DMD_EXTENSION, NULL);
  char **files = GDALGetFileList(handle), **entries = VSIReadDir(path);
  for (char **entry = entries; entry && *entry; entry++)
    if (gx_is_among(CPLGetExtension(*entry), endings)) files = CSLAddString(files, CPLFormFilename(path, *entry, NULL));
  CSLDestroy(entries);
  return files;
}

char **gx_files_of_source(const gx_source *source) {
  if (gx_is_tree(source)) return files_of_tree(source->path);
  /* The log holds a database's latest changes. */
  if (gx_is_sqlite_name(source->path)) return CSLAddString(NULL, CPLSPrintf("%s-wal", source->path));
  /* Opening one that has no schema would read it all. */
  if (source->is_indirect && gx_ends_with_any(source->path, ".gml .xml"))
    return gx_add_companions(NULL, gx_format_of(GDALGetDriverByName("GML")), source->path);
  const bool is_folder = gx_is_folder(source->path);
  /* No database is opened, since closing it would drop this process's locks on it. */
  if (!is_folder && !(source->is_indirect && gx_ends_with_any(source->path, ".shp .dbf .csv .tsv .tab .mif")))
    return NULL;
  CPLPushErrorHandler(CPLQuietErrorHandler);
  GDALDatasetH handle = GDALOpenEx(source->path, GDAL_OF_VECTOR, NULL, NULL, NULL);
  char **all = handle ? files_of_dataset(handle, source->path) : NULL, **files = NULL;
  /* In a folder a layer's files bear its name, except in a geodatabase, whose own guard goes by layers. */
  for (char **file = all; file && *file; file++) {
    char stem[NAME_MAX + 1];
    CPLStrlcpy(stem, CPLGetBasename(*file), sizeof stem);
    if (is_folder && !gx_source_names(source, stem)) continue;
    files = gx_add_companions(CSLAddString(files, *file), gx_format_of(GDALGetDatasetDriver(handle)), *file);
  }
  CSLDestroy(all);
  if (handle) GDALClose(handle);
  CPLPopErrorHandler();
  return files;
}
