/* One input, from its layer to a set of lines. A line's feature is the number of its record among the attributes. */
#ifndef GX_SOURCE_H
#define GX_SOURCE_H

#include "ogr/attributes.h"
#include "ogr/damage.h"
#include "ogr/transform.h"

enum { GX_NULL, GX_EMPTY, GX_POINT, GX_ZERO_LENGTH, GX_INVALID, GX_SKIP_CAUSES };

/* Starts zeroed. */
typedef struct {
  const geox_input *input;
  gx_layer layer;
  char layer_name[256];
  gx_audit audit;
  OGRSpatialReferenceH crs;
  gx_transform transform;
  gx_attributes attributes;
  geox_lines *lines;
  bool has_z, has_m, has_lines;
  bool is_filtered;
  const geox_region *region; /* keep only the lines that may reach it, or NULL */
  bool keeps_vertices;
  gx_shape vertices;           /* of each line kept, as the layer has them but in traditional order */
  gx_shape shape, unconverted; /* the feature in hand */
  int64_t features, skipped[GX_SKIP_CAUSES];
  gx_text invalid; /* the first few such features, one a line */
} gx_source;

/* Call with input and layer.option set. twin is a source with the same path, or NULL. */
geox_status gx_source_open(gx_context *context, gx_source *source, const gx_source *twin);

/* Gets a feature whose lines are in source->shape, in degrees. GEOX_ERROR_DATA marks the feature as invalid. */
typedef geox_status (*gx_feature_handler)(gx_source *source, OGRFeatureH feature, void *user, geox_error *error);
/* One pass over the layer. */
geox_status gx_source_scan(gx_context *context, gx_source *source, gx_feature_handler handle, void *user);

/* The pass that fills lines and attributes. */
geox_status gx_source_read(gx_context *context, gx_source *source);
/* Lets go of the file, and keeps what was read. */
void gx_source_close(gx_source *source);
void gx_source_free(gx_source *source);

#endif
