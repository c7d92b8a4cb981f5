/* The layer of --faces. */
#ifndef GX_FACES_OUTPUT_H
#define GX_FACES_OUTPUT_H

#include "ogr/run/run.h"

/* Why the options of faces do not go with the others, or NULL. */
const char *gx_fault_in_faces(const gx_settings *settings);

geox_status gx_write_faces(gx_run *run, gx_out_layer *layer);

#endif
