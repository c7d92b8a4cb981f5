/* Looking through a table of text for what GDAL would misread in silence. */
#ifndef GX_CSV_AUDIT_H
#define GX_CSV_AUDIT_H

#include "ogr/formats/in_layer.h"

/* Refuses lone quotes, NUL bytes, a last line that is cut short, and rows with more cells than the header. Where
 * invalid rows are to be skipped, it lists those last as malformed instead. Sets the layer's is_plain_table. */
geox_status gx_audit_table(gx_context *context, gx_in_layer *layer);

#endif
