/* A job's one or two inputs, brought onto one datum and one ellipsoid. */
#ifndef GX_INPUTS_H
#define GX_INPUTS_H

#include "ogr/source.h"

/* Starts zeroed. */
typedef struct {
  gx_source sources[2];
  int count;
  geox_input other; /* the job's, with its path filled in */
  OGRSpatialReferenceH degrees;
  geox_ellipsoid *ellipsoid;
  double radius;
} gx_inputs;

static inline bool gx_has_other(const geox_job *job) { return job->other.path || job->other.layer; }

geox_status gx_inputs_open(gx_context *context, gx_inputs *inputs);
/* Reads them, side by side if the job may use two threads, and closes their files. */
geox_status gx_inputs_read(gx_context *context, gx_inputs *inputs);
void gx_inputs_free(gx_inputs *inputs);

#endif
