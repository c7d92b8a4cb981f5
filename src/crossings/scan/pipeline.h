/* Sharing the edge blocks of A among threads, and handing their rows to the caller in order. */
#ifndef GX_PIPELINE_H
#define GX_PIPELINE_H

#include "crossings/scan/worker.h"

/* Calls visit on this thread. Returns GEOX_OK, GEOX_STOPPED or GEOX_ERROR_MEMORY. */
geox_status gx_run_pipeline(const gx_query *query, geox_row_visitor visit, void *user);

#endif
