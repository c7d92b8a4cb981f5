/* Features that a format has read by itself, faster than GDAL would. */
#ifndef GX_BATCH_H
#define GX_BATCH_H

#include "ogr/formats/in_layer.h"

typedef struct {
  int64_t fid;
  size_t first_part, parts; /* with no parts, it is one for GDAL to read */
} gx_batch_feature;

/* Starts zeroed, and may be filled again and again. */
typedef struct {
  GX_ARRAY(gx_batch_feature) features;
  gx_shape shape;            /* of them all */
  GX_ARRAY(OGRField) values; /* for each feature, one for each column */
  gx_text texts;             /* that those point to */
  bool is_last;
  bool takes_points; /* in place of lines */
} gx_batch;

/* Which features a pass needs. It may be given others too. */
typedef struct {
  const int *fields; /* the layer's, for each column */
  size_t field_count;
  int64_t every; /* if over 1: exactly those whose id this divides */
  bool (*may_matter)(const OGREnvelope *box,
                     void *user); /* or NULL. It must hold of any box round one that it holds of */
  void *user;
} gx_batch_request;

/* Failures are reported as GDAL reports its own. */
typedef struct {
  /* NULL if the layer must be left to GDAL. It applies the input's `where`. */
  void *(*open)(const gx_in_layer *layer, const gx_batch_request *request);
  /* From any one thread, while the layer is left alone. */
  bool (*fill)(void *state, gx_batch *batch);
  void (*close)(void *state);
} gx_batch_reader;

void gx_batch_clear(gx_batch *batch);
void gx_batch_free(gx_batch *batch);

/* Enough work to be worth handing to another thread, and little enough to stay in the processor's cache. */
static inline bool gx_batch_is_full(const gx_batch *batch) {
  return batch->shape.points.count + 8 * batch->features.count > 1 << 15;
}

/* Adds a feature, with its lines, or its one point, if it is ISO WKB of just that. False if out of memory. */
bool gx_batch_add(gx_batch *batch, int64_t fid, const unsigned char *wkb, size_t bytes);

/* Adds only a part, from doubles that need not be aligned. */
bool gx_batch_add_line(gx_batch *batch, const void *coordinates, size_t count, bool has_z, bool has_m);

#endif
