/* One part of a job. Every shard samples the inputs alike, so all arrive at the same regions without a word between
 * them. A shard keeps the whole of each line that may reach its region, and the rows whose point lies in it. */
#ifndef GX_SHARD_H
#define GX_SHARD_H

#include "ogr/data/inputs.h"

typedef struct {
  geox_region region;
  uint64_t fingerprint; /* of the inputs, the options and all the regions */
} gx_shard;

/* Makes a first pass over the open inputs, and sets them to read only what the job's shard needs. If the job names a
 * plan, that is written when `is_planning`, and else read in place of the pass. */
geox_status gx_shard_plan(gx_context *context, gx_input *inputs, int input_count, bool is_planning, gx_shard *shard);

/* In place of that: sets the open inputs to keep only what may reach a region, which must outlive their reading. Only a
 * GeoPackage's index is used, since other formats need a first pass to bound their features. */
geox_status gx_narrow_to_region(gx_context *context, gx_input *inputs, int input_count, const geox_region *region);

#endif
