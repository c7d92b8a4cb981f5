/* Reading the known rows of --baseline. */
#ifndef GX_BASELINE_H
#define GX_BASELINE_H

#include "ogr/baseline/known_points.h"
#include "ogr/write/out_layer.h"

/* Call with the inputs open, and before any output is. `output` is the layer of this run's points, or NULL. Only the
 * points in --bbox, and in the shard's region if that is not NULL, can be gone. */
geox_status gx_baseline_read(gx_context *context, gx_inputs *inputs, const gx_out_layer *output,
                             const geox_region *shard, gx_known_points *known);

#endif
