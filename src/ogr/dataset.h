/* Opening an input as people name it: a file, a folder, a zip, a pipe or a connection. */
#ifndef GX_DATASET_H
#define GX_DATASET_H

#include "ogr/context.h"

#include <limits.h>

/* Starts zeroed. */
typedef struct {
  GDALDatasetH handle;
  const char *name;     /* for messages */
  char path[PATH_MAX];  /* as GDAL's file functions know it */
  char memory_file[64]; /* what came down a pipe, or empty */
} gx_dataset;

/* If `twin` is not NULL it has opened the same path, and a pipe is not read again. */
geox_status gx_dataset_open(gx_context *context, const geox_input *input, const gx_dataset *twin, gx_dataset *dataset);
void gx_dataset_close(gx_dataset *dataset);

static inline bool gx_is_driver(GDALDatasetH dataset, const char *name) {
  return EQUAL(GDALGetDriverShortName(GDALGetDatasetDriver(dataset)), name);
}

/* SQLite cannot undo a killed writer's work through a read-only connection. This has it done, where permitted. */
void gx_recover_database(gx_context *context, const char *path);

#endif
