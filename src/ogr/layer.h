/* Choosing an input's layer, geometry column and features. */
#ifndef GX_LAYER_H
#define GX_LAYER_H

#include "ogr/dataset.h"

typedef struct {
  gx_dataset dataset;
  OGRLayerH handle;
  int geometry;       /* the index of its column */
  int geometry_text;  /* in CSV, the field that the geometry is read from; else -1 */
  const char *option; /* how this input's options start: "--" or "--other-" */
  char name[1024];    /* file and layer, for messages */
} gx_layer;

/* Call with the dataset open and option set. */
geox_status gx_layer_choose(gx_context *context, const geox_input *input, gx_layer *layer);
/* where may be NULL. */
geox_status gx_layer_filter(gx_context *context, const gx_layer *layer, const char *where);
/* By exact name or, failing that, in any letter case. The error lists the fields. */
geox_status gx_layer_find_field(gx_context *context, const gx_layer *layer, const char *name, int *index);

static inline OGRGeomFieldDefnH gx_layer_geometry(const gx_layer *layer) {
  return OGR_FD_GetGeomFieldDefn(OGR_L_GetLayerDefn(layer->handle), layer->geometry);
}

/* Runs SQL for the first value of its first row. Empty if there is none. */
void gx_query_value(GDALDatasetH dataset, const char *sql, char *value, size_t size);

#endif
