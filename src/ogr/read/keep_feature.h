/* Adding the feature in hand to its input's lines and attributes. */
#ifndef GX_KEEP_FEATURE_H
#define GX_KEEP_FEATURE_H

#include "ogr/read/pass.h"

/* A gx_feature_handler. */
geox_status gx_keep_feature(gx_reader *reader, void *user, geox_error *error);

#endif
