/* Finding an input as people name it: a file, a folder, a zip, a pipe or a connection. */
#ifndef GX_LOCATE_H
#define GX_LOCATE_H

#include "ogr/formats/format.h"

/* Sets the dataset's path. */
geox_status gx_locate_input(gx_context *context, gx_in_dataset *dataset);

#endif
