/* Text files that are not UTF-8, which GDAL is given a UTF-8 copy of. */
#ifndef GX_DECODE_H
#define GX_DECODE_H

#include "ogr/formats/format.h"

/* For UTF-16 and UTF-32, and for an encoding that the job names where the format is text that declares none. */
geox_status gx_decode_input(gx_context *context, gx_in_dataset *dataset);

#endif
