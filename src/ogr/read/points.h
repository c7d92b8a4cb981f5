/* An input that holds only points: reading them from geometries or from a table's columns, and keeping them. */
#ifndef GX_READ_POINTS_H
#define GX_READ_POINTS_H

#include "ogr/read/pass.h"

/* Hands on each feature, with each of its points as a part, in degrees. */
geox_status gx_pass_points(gx_context *context, gx_reader *reader, gx_feature_handler handle, void *user);

/* After a pass for lines: true if it met points and nothing else, so that the layer is to be read again for those. */
bool gx_found_only_points(const gx_input *input);

/* The handler that adds a feature's points to its input. */
geox_status gx_keep_point_feature(gx_reader *reader, void *user, geox_error *error);

#endif
