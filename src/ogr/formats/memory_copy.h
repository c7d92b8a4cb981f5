/* A tidied copy of an input, which GDAL reads in its place. */
#ifndef GX_MEMORY_COPY_H
#define GX_MEMORY_COPY_H

#include "ogr/formats/in_layer.h"

/* Starts zeroed. Add to text, and flush now and then. */
typedef struct {
  VSILFILE *file;
  gx_text text;
  char path[PATH_MAX];
} gx_memory_copy;

/* The path in memory that a dataset's file of this name would have. It lasts for a few calls of CPLSPrintf. */
const char *gx_memory_path(gx_in_dataset *dataset, const char *name);

/* `step` names a folder that tells it from earlier copies. The file keeps its name, which is its layer's. */
void gx_copy_start(gx_memory_copy *copy, gx_in_dataset *dataset, const char *step, const char *name);
void gx_copy_flush(gx_memory_copy *copy);
/* Makes it the dataset's file, with the companions that the old one had. */
geox_status gx_copy_finish(gx_context *context, gx_memory_copy *copy, gx_in_dataset *dataset, const char *companions);

/* The first bytes of a file, ended with a NUL. Returns how many. */
size_t gx_read_start(const char *path, char *start, size_t size);

#endif
