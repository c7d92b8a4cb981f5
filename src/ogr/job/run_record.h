/* The summary's record of a run: each function adds one member's value, on one line or in lines of its own. */
#ifndef GX_RUN_RECORD_H
#define GX_RUN_RECORD_H

#include "ogr/run/run.h"

void gx_record_started(const gx_run *run, gx_text *json);
void gx_record_options(const gx_run *run, gx_text *json);
void gx_record_outputs(const gx_run *run, gx_text *json);
void gx_record_warnings(const gx_run *run, gx_text *json);

#endif
