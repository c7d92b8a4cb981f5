/* A pass over a layer of lines in batches, where its format has a reader of its own. A second thread reads the next
 * batch, and projects as much of it as there is time for. */
#ifndef GX_BATCHES_H
#define GX_BATCHES_H

#include "ogr/read/pass.h"

/* Any other layer is left to gx_pass_lines. */
geox_status gx_pass_batches(gx_context *context, gx_reader *reader, gx_feature_handler handle, void *user);

#endif
