/* A shard's region as it lies in a layer's own coordinates, so that features clear of it need not be read. */
#ifndef GX_WINDOW_H
#define GX_WINDOW_H

#include "ogr/data/inputs.h"

/* Call with the input's region and reach set. Sets its may_matter and window, unless that cannot be done safely.
 * `extent` holds the whole layer; it is needed only if the layer is not in the search's degrees. */
geox_status gx_window_create(gx_context *context, gx_input *input, const OGREnvelope *extent);

/* A box that meets the box of each feature that may matter, given the greatest width and height of any and the
 * layer's extent. False if there is no such box smaller than that. */
bool gx_window_box(const gx_input *input, const OGREnvelope *extent, double greatest_size, OGREnvelope *box);

#endif
