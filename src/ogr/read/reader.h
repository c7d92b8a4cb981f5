/* One input, from its layer to a set of lines. */
#ifndef GX_READER_H
#define GX_READER_H

#include "ogr/data/scene.h"
#include "ogr/read/seams.h"

/* One pass over an input's layer. Set the first member, and zero the rest. */
typedef struct {
  gx_input *input;
  gx_shape shape, unconverted; /* the feature in hand, as it will be searched and as the layer has it */
  gx_seams seams;
  bool wants_degrees; /* even of lines that are straight on their own map */
  gx_text invalid;    /* the first few such features, one a line */
} gx_reader;

/* Call with options and layer.dataset.option set. twin is an input with the same path, or NULL. */
geox_status gx_input_open(gx_context *context, gx_input *input, const gx_input *twin);

/* Gets a feature whose lines are in the reader. GEOX_ERROR_DATA marks the feature as invalid. */
typedef geox_status (*gx_feature_handler)(gx_reader *reader, OGRFeatureH feature, void *user, geox_error *error);
geox_status gx_reader_pass(gx_context *context, gx_reader *reader, gx_feature_handler handle, void *user);
void gx_reader_free(gx_reader *reader);

/* The pass that fills lines and attributes. */
geox_status gx_input_read(gx_context *context, gx_input *input);
/* Lets go of the file, and keeps what was read. */
void gx_input_close(gx_input *input);
void gx_input_free(gx_input *input);

#endif
