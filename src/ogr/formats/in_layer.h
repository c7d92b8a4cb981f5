/* An input's dataset and layer while GDAL has them open, as its format and the guards on outputs see them. */
#ifndef GX_IN_LAYER_H
#define GX_IN_LAYER_H

#include "ogr/common/shape.h"

#include <limits.h>

typedef struct gx_format gx_format;

/* Starts zeroed. */
typedef struct {
  GDALDatasetH handle;
  const gx_format *format;
  const geox_input *options;
  const char *name;     /* for messages */
  char path[PATH_MAX];  /* as GDAL's file functions know it */
  char memory_file[64]; /* what came down a pipe, or empty */
} gx_in_dataset;

/* What is known of damage that GDAL would read past in silence. */
typedef struct {
  int64_t declared;            /* features that the file says it has, or -1 */
  bool count_is_sure;          /* so that reading any other number proves damage */
  GX_ARRAY(int64_t) malformed; /* ids of features whose geometry is written wrongly, sorted */
  VSILFILE *files[2];          /* what the format keeps open for its checks */
} gx_audit;

typedef struct {
  gx_in_dataset dataset;
  OGRLayerH handle;
  int geometry;       /* the index of its column */
  int geometry_text;  /* the field that the geometry is read from, or -1 */
  const char *option; /* how the names of this input's options start: "" or "other-" */
  char name[1024];    /* file and layer, for messages */
  gx_audit audit;
} gx_in_layer;

static inline OGRGeomFieldDefnH gx_layer_geometry(const gx_in_layer *layer) {
  return OGR_FD_GetGeomFieldDefn(OGR_L_GetLayerDefn(layer->handle), layer->geometry);
}

static inline void gx_name_memory_file(gx_in_dataset *dataset, const char *extension) {
  snprintf(dataset->memory_file, sizeof dataset->memory_file, "/vsimem/geox-%p/input.%s", (void *)dataset, extension);
}

static inline int gx_compare_ids(const void *left, const void *right) {
  return GX_ORDER(*(const int64_t *)left, *(const int64_t *)right);
}

#define GX_DAMAGED(context, layer, format, ...)                                                                        \
  GX_REFUSE(context, GEOX_ERROR_DATA, "%s is cut short or damaged (restore it from its source): " format,              \
            (layer)->name, __VA_ARGS__)

#endif
