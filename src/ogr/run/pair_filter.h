/* --same and --differ. */
#ifndef GX_PAIR_FILTER_H
#define GX_PAIR_FILTER_H

#include "ogr/data/attributes.h"

typedef struct {
  const gx_attributes *a, *b;
  size_t same_count; /* the filters after these want values that differ */
  gx_text texts[2];
} gx_pair_filter;

/* Check the texts for a failed allocation afterwards. */
bool gx_pair_passes(gx_pair_filter *filter, int64_t record_a, int64_t record_b);

#endif
