/* One input, from its layer to a set of lines. */
#ifndef GX_READER_H
#define GX_READER_H

#include "ogr/read/pass.h"

/* Call with options and layer.dataset.option set. same_file is an input with the same path, or NULL. */
geox_status gx_input_open(gx_context *context, gx_input *input, const gx_input *same_file);

/* Over its lines, or its tracks. */
geox_status gx_reader_pass(gx_context *context, gx_reader *reader, gx_feature_handler handle, void *user);

/* The pass that fills lines and attributes. */
geox_status gx_input_read(gx_context *context, gx_input *input);
/* Lets go of the file, and keeps what was read. */
void gx_input_close(gx_input *input);
void gx_input_free(gx_input *input);

#endif
