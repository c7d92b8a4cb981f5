/* Refusing, before any work is done, to replace what a run was not asked to or what it reads. */
#ifndef GX_GUARD_H
#define GX_GUARD_H

#include "ogr/write/out_layer.h"

/* Call with the layer's CRS chosen and the inputs open. Fills in its table. */
geox_status gx_guard_layer(gx_context *context, gx_out_layer *layer, const gx_inputs *inputs);
/* For two layers of one run that have passed that guard, and might share a .prj file. */
geox_status gx_guard_shared_crs(gx_context *context, gx_out_layer *one, gx_out_layer *other);
/* For a file that is replaced whole. */
geox_status gx_guard_file(gx_context *context, const gx_staged_file *staged, const gx_inputs *inputs);

#endif
