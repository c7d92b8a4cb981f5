/* Opening and reading all of a job's inputs. */
#ifndef GX_LOADER_H
#define GX_LOADER_H

#include "ogr/data/inputs.h"

geox_status gx_inputs_open(gx_context *context, gx_inputs *inputs);
/* Reads them, side by side if the job may use two threads, and closes their files. */
geox_status gx_inputs_read(gx_context *context, gx_inputs *inputs);
void gx_inputs_free(gx_inputs *inputs);

#endif
