/* Dividing the globe into regions that each hold an equal share of a sample of vertices. */
#ifndef GX_PARTITION_H
#define GX_PARTITION_H

#include "base/array.h"

#include <geox/crossings.h>

/* Every so many vertices, at a spacing that doubles whenever the sample is full. Starts zeroed. */
typedef struct {
  GX_ARRAY(geox_point) points;
  uint64_t step, passed;
} gx_sample;

/* Each vertex stands for `weight` of them. False if out of memory. */
bool gx_sample_add(gx_sample *sample, const geox_point *points, size_t count, uint64_t weight);

/* Fills `count` regions, which hold every point once. Reorders the sample. */
void gx_partition(gx_sample *sample, geox_region *regions, size_t count);

#endif
