/* What a first pass finds, and a file that spares each shard that pass. */
#ifndef GX_PLAN_H
#define GX_PLAN_H

#include "ogr/data/inputs.h"

/* In the layer's own coordinates. */
typedef struct {
  OGREnvelope extent;
  double greatest_size; /* the width or height of any feature; infinite if only a sample was seen */
  bool has_stale_index;
} gx_layer_facts;

typedef struct {
  uint64_t fingerprint;
  gx_layer_facts layers[2];
  geox_region *regions; /* one for each of the job's shards */
} gx_plan;

/* Writes the file that --plan names. It replaces nothing but another plan. */
geox_status gx_plan_save(gx_context *context, gx_input *inputs, int input_count, const gx_plan *plan);

/* Sets the plan's fingerprint. If the files' names, sizes and times and the options prove that it was made for this
 * job, it `is_proved`: the rest is filled in, and the inputs are told what the pass would have. */
geox_status gx_plan_load(gx_context *context, gx_input *inputs, int input_count, gx_plan *plan, bool *is_proved);

geox_status gx_plan_refuse(gx_context *context);

#endif
