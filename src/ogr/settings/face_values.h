/* The values of the options that choose faces and their rows. */
#ifndef GX_FACE_VALUES_H
#define GX_FACE_VALUES_H

#include "ogr/settings/option_values.h"

/* A list of covers, as a GEOX_COVER_BIT for each; and a gx_face_rows. */
gx_value_reader gx_read_covers, gx_read_face_rows;

#endif
