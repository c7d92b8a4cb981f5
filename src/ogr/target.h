/* A file or database that layers are written to. Nothing shows there until it is committed. */
#ifndef GX_TARGET_H
#define GX_TARGET_H

#include "ogr/format.h"
#include "ogr/source.h"
#include "ogr/stage.h"

/* Starts zeroed. */
typedef struct {
  const char *path;
  gx_format format;
  gx_stage stage;
  const char *const *options; /* for creating the dataset */
  bool is_own_csv;            /* written here, not by GDAL */
  bool is_existing;           /* a container that gains or changes layers */
  GDALDatasetH dataset;
  FILE *csv;
  bool in_transaction;
} gx_target;

/* output has the format and options, or is NULL. Writes nothing. */
geox_status gx_target_plan(gx_context *context, const char *path, const geox_output *output, gx_target *target);
bool gx_target_same(const gx_target *a, const gx_target *b);
/* Fails if writing the layer would replace what may not be, or what the open sources are reading. */
geox_status gx_target_check(gx_context *context, gx_target *target, const char *layer, const gx_source *sources,
                            int source_count);
/* The same for a file that is replaced whole. */
geox_status gx_check_file(gx_context *context, const gx_stage *stage, const gx_source *sources, int source_count);

geox_status gx_target_open(gx_context *context, gx_target *target);
/* Makes way for a new layer of this name. */
geox_status gx_target_clear(gx_context *context, gx_target *target, const char *layer);
/* Ends the writing. For a format that holds one layer, checks that its `features` read back. */
geox_status gx_target_finish(gx_context *context, gx_target *target, int64_t features);
geox_status gx_target_commit(gx_context *context, gx_target *target);
/* Undoes whatever is not committed. */
void gx_target_discard(gx_context *context, gx_target *target);

static inline bool gx_target_is_in_place(const gx_target *target) {
  return target->is_existing && target->format.traits.container == GX_TRANSACTION;
}

/* Call after each step of writing. Several drivers ignore a failed write, which then shows only in errno. */
geox_status gx_target_status(gx_context *context, const gx_target *target, bool succeeded);

#endif
