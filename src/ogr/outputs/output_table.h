/* The layers that a job can write, one row each. */
#ifndef GX_OUTPUT_TABLE_H
#define GX_OUTPUT_TABLE_H

#include "ogr/run/run.h"

/* All that the job's outputs need, as GX_NEEDS_ values. */
unsigned gx_needs_of_outputs(const gx_settings *settings);
/* Why one of them cannot be written in shards, or NULL. */
const char *gx_why_outputs_refuse_shards(const gx_settings *settings);

/* Finds each output's format and place. */
geox_status gx_plan_outputs(gx_run *run);
/* After the questions: fills and finishes each layer. Ends the search as soon as no writer needs it. */
geox_status gx_write_layers(gx_run *run);

#endif
