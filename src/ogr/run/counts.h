/* What a run counts beside its rows. Each count is a member of the summary, and geox_job_result_count gives it. */
#ifndef GX_COUNTS_H
#define GX_COUNTS_H

#include <geox/ogr.h>

/* Ends with NULL. In the order of the summary. */
extern const char *const GX_COUNT_NAMES[];

/* The name must be one of those. */
void gx_set_count(geox_job_result *result, const char *name, uint64_t count);

#endif
