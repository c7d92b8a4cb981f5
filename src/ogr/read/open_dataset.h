/* Opening an input with GDAL, in the way that its format needs. */
#ifndef GX_OPEN_DATASET_H
#define GX_OPEN_DATASET_H

#include "ogr/formats/format.h"

/* If `same_file` is not NULL it has opened the same path, and a pipe is not read again. */
geox_status gx_dataset_open(gx_context *context, const gx_input_settings *input, const gx_in_dataset *same_file,
                            gx_in_dataset *dataset);
void gx_dataset_close(gx_in_dataset *dataset);
/* Call once it is closed. */
void gx_dataset_free(gx_in_dataset *dataset);

#endif
