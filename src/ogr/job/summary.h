/* The JSON summary of a run. */
#ifndef GX_SUMMARY_H
#define GX_SUMMARY_H

#include "ogr/shard/shard.h"

enum { GX_PHASES = GEOX_PHASE_WRITE + 1 };

typedef struct {
  const gx_input *inputs;
  int input_count;
  const geox_job_result *result;
  const double *seconds; /* by phase */
  const gx_shard *shard;
  int64_t overlaps, inside; /* lines written */
} gx_summary;

void gx_summary_format(const geox_job *job, const gx_summary *summary, gx_text *json);

#endif
