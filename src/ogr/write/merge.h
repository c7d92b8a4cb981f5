/* Copying the points of a job's shards into one layer. */
#ifndef GX_MERGE_H
#define GX_MERGE_H

#include "ogr/write/output_set.h"

/* Writes and commits the outputs, which must be planned. Discard them afterwards. */
geox_status gx_merge(gx_context *context, gx_output_set *outputs, const char *const *paths);

#endif
