/* SQLite gives rows in the order of whichever index it chooses, and a run's rows depend on the order of its features.
 */
#ifndef GX_ID_ORDER_H
#define GX_ID_ORDER_H

#include "ogr/formats/in_layer.h"

/* Sets the layer's filter anew, so that a table's features come in the order of their ids, and a view's in its own. */
geox_status gx_keep_sqlite_order(gx_context *context, gx_in_layer *layer, const char *where);

#endif
