/* A file or database that layers are written to. Nothing shows there until it is committed. */
#ifndef GX_OUT_DATASET_H
#define GX_OUT_DATASET_H

#include "ogr/commit/sqlite_commit.h"
#include "ogr/write/out_format.h"
#include "ogr/write/stored_crs.h"

/* Starts zeroed. */
typedef struct {
  const char *path;
  gx_out_format format;
  gx_staged_file staged;
  const char *const *options; /* for creating the dataset */
  bool is_own_csv;            /* written here, not by GDAL */
  bool is_existing;           /* a container that gains or changes layers */
  GDALDatasetH handle;
  FILE *csv;
  char csv_buffer[1 << 16];
  bool in_transaction;
  gx_written written;      /* through GDAL, which may lose some of it in silence */
  gx_sqlite_commit sqlite; /* its catalog is NULL unless this is an SQLite file with a place of its own */
} gx_out_dataset;

/* output has the format and options, or is NULL. Writes nothing. */
geox_status gx_out_dataset_plan(gx_context *context, const char *path, const geox_output *output,
                                gx_out_dataset *dataset);
bool gx_out_dataset_same(const gx_out_dataset *a, const gx_out_dataset *b);
/* Opens what is there already. */
GDALDatasetH gx_out_dataset_reopen(gx_context *context, const gx_out_dataset *dataset, const char *path,
                                   unsigned flags);

geox_status gx_out_dataset_open(gx_context *context, gx_out_dataset *dataset);
/* Ends the writing. For a format that holds one layer, checks that its features read back, and in their places. */
geox_status gx_out_dataset_finish(gx_context *context, gx_out_dataset *dataset);
geox_status gx_out_dataset_commit(gx_context *context, gx_out_dataset *dataset);
/* Undoes whatever is not committed. */
void gx_out_dataset_discard(gx_context *context, gx_out_dataset *dataset);

static inline bool gx_out_dataset_is_in_place(const gx_out_dataset *dataset) {
  return dataset->is_existing && dataset->format.quirks.container == GX_TRANSACTION;
}

/* Call after each step of writing. Several drivers ignore a failed write, which then shows only in errno. */
geox_status gx_out_dataset_status(gx_context *context, const gx_out_dataset *dataset, bool succeeded);

#endif
