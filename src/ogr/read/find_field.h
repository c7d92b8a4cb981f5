/* Finding a field of an input by its name. */
#ifndef GX_FIND_FIELD_H
#define GX_FIND_FIELD_H

#include "ogr/formats/in_layer.h"

/* Fails with the cause, and the list of fields after it. */
geox_status gx_refuse_with_fields(gx_context *context, const gx_in_layer *layer, const char *cause);
/* By exact name or, failing that, in any letter case. The error lists the fields. */
geox_status gx_layer_find_field(gx_context *context, const gx_in_layer *layer, const char *name, int *index);

#endif
