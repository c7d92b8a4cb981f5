/* The JSON summary of a run. */
#ifndef GX_SUMMARY_H
#define GX_SUMMARY_H

#include "ogr/run/run.h"

/* Stages it, for the commit. */
geox_status gx_write_summary(gx_run *run);

#endif
