/* The result of a query, as an input's layer. */
#ifndef GX_RUN_QUERY_H
#define GX_RUN_QUERY_H

#include "ogr/formats/format.h"

/* Sets the layer's handle. */
geox_status gx_run_query(gx_context *context, gx_in_layer *layer);

#endif
