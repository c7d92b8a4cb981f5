#include "ogr/formats/memory_copy.h"

#include <cpl_string.h>

const char *gx_memory_path(gx_in_dataset *dataset, const char *name) {
  snprintf(dataset->memory, sizeof dataset->memory, "/vsimem/geox-%p", (void *)dataset);
  return CPLSPrintf("%s/%s", dataset->memory, name);
}

void gx_copy_start(gx_memory_copy *copy, gx_in_dataset *dataset, const char *step, const char *name) {
  snprintf(copy->path, sizeof copy->path, "%.200s/%.255s", gx_memory_path(dataset, step), name);
  VSIMkdirRecursive(gx_memory_path(dataset, step), 0700);
  copy->file = VSIFOpenL(copy->path, "wb");
}

void gx_copy_flush(gx_memory_copy *copy) {
  const size_t count = copy->text.bytes.count;
  copy->text.failed |= !copy->file || (count && VSIFWriteL(copy->text.bytes.at, 1, count, copy->file) != count);
  gx_text_clear(&copy->text);
}

geox_status gx_copy_finish(gx_context *context, gx_memory_copy *copy, gx_in_dataset *dataset, const char *companions) {
  gx_copy_flush(copy);
  if (copy->file) VSIFCloseL(copy->file);
  gx_text_free(&copy->text);
  char **endings = CSLTokenizeString(companions ? companions : "");
  for (char **ending = endings; *ending; ending++) {
    char companion[PATH_MAX];
    CPLStrlcpy(companion, CPLResetExtension(dataset->path, *ending + 1), sizeof companion);
    VSIStatBufL file;
    if (VSIStatL(companion, &file) == 0)
      copy->text.failed |= CPLCopyFile(CPLResetExtension(copy->path, *ending + 1), companion) != 0;
  }
  CSLDestroy(endings);
  memcpy(dataset->path, copy->path, sizeof dataset->path);
  dataset->is_copy = true;
  return copy->text.failed ? GX_OUT_OF_MEMORY(context) : GEOX_OK;
}

size_t gx_read_start(const char *path, char *start, size_t size) {
  VSILFILE *file = VSIFOpenL(path, "rb");
  const size_t count = file ? VSIFReadL(start, 1, size - 1, file) : 0;
  if (file) VSIFCloseL(file);
  start[count] = 0;
  return count;
}
