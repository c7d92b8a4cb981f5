/* The rings of a face, as a GIS wants them: none touches itself, and each shell is followed by its holes. */
#ifndef GX_RINGS_H
#define GX_RINGS_H

#include "crossings/faces/assembly.h"

/* Starts zeroed but for its assembly, and serves one face after another, each once. */
typedef struct {
  const gx_assembly *assembly;
  GX_ARRAY(geox_ring) rings;
  GX_ARRAY(geox_point) points;
  geox_point tear; /* degrees: after GEOX_ERROR_DATA, a point of the face near where the caller's map fails */
  /* Scratch. */
  GX_ARRAY(size_t) starts;  /* of each ring among the points */
  GX_ARRAY(uint32_t) trail; /* vertices */
  uint32_t *place_in_trail; /* for each vertex */
  bool *is_walked;          /* for each half-edge */
} gx_ring_tracer;

geox_status gx_trace_rings(gx_ring_tracer *tracer, uint32_t face);
void gx_ring_tracer_free(gx_ring_tracer *tracer);

#endif
