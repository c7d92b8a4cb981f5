/* A pass over a layer of points, which gathers them and then hands on each track as one feature. */
#ifndef GX_GATHER_H
#define GX_GATHER_H

#include "ogr/read/pass.h"

geox_status gx_pass_tracks(gx_context *context, gx_reader *reader, gx_feature_handler handle, void *user);

#endif
