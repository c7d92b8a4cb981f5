#include "ogr/formats/csv/table_file.h"

#include "system/paths.h"

#include <cpl_string.h>

/* Counts the folder's tables that have this name, or all of them for NULL, and gives the first. Its path has a slash
 * on any system, as those that it is compared with do. */
static int find_tables(const char *folder, const char *name, char (*first)[PATH_MAX]) {
  VSIStatBufL facts;
  char **entries = VSIStatL(folder, &facts) == 0 && VSI_ISDIR(facts.st_mode) ? VSIReadDir(folder) : NULL;
  int count = 0;
  for (char **entry = entries; entry && *entry; entry++)
    if (gx_ends_with(*entry, ".csv") && (!name || strcmp(CPLGetBasename(*entry), name) == 0) && !count++)
      snprintf(*first, sizeof *first, "%s%s%s", folder, gx_slash_after(folder), *entry);
  CSLDestroy(entries);
  return count;
}

void gx_narrow_to_table(gx_in_dataset *dataset) {
  char file[PATH_MAX];
  if (find_tables(dataset->path, dataset->options->layer, &file) != 1) return;
  memcpy(dataset->path, file, sizeof dataset->path);
  dataset->files = CSLAddString(dataset->files, file);
}

const char *gx_file_of_table(const gx_in_layer *layer, char (*file)[PATH_MAX]) {
  if (!find_tables(layer->dataset.path, OGR_L_GetName(layer->handle), file))
    memcpy(*file, layer->dataset.path, sizeof *file);
  return *file;
}
