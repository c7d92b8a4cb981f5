/* A sort that reports progress as it goes, so that a job can be stopped in the middle of it. */
#ifndef GX_PACED_SORT_H
#define GX_PACED_SORT_H

#include "ogr/context/context.h"

/* As gx_sort_with. Unless it returns GEOX_OK, the items are undefined. */
geox_status gx_paced_sort(gx_context *context, uint32_t *items, size_t count,
                          int (*compare)(const void *, const void *, void *), void *user);

#endif
