/* Choosing which of an input's fields are kept. */
#ifndef GX_CHOOSE_FIELDS_H
#define GX_CHOOSE_FIELDS_H

#include "ogr/data/attributes.h"
#include "ogr/formats/format.h"

geox_status gx_attributes_choose(gx_context *context, const gx_in_layer *layer, const gx_input_settings *input,
                                 gx_attributes *attributes);

#endif
