/* Choosing an input's layer, geometry column and features. */
#ifndef GX_CHOOSE_LAYER_H
#define GX_CHOOSE_LAYER_H

#include "ogr/formats/format.h"
#include "ogr/read/find_field.h"

/* Call with the dataset open and option set. */
geox_status gx_layer_choose(gx_context *context, const gx_input_settings *input, gx_in_layer *layer);
/* where may be NULL. */
geox_status gx_layer_filter(gx_context *context, gx_in_layer *layer, const char *where);

/* Closes its data set too. */
void gx_layer_close(gx_in_layer *layer);
/* Call once it is closed. */
void gx_layer_free(gx_in_layer *layer);

/* For a table whose coordinates were not found. Names the columns that might hold them. */
geox_status gx_refuse_without_coordinates(gx_context *context, const gx_in_layer *layer);

#endif
