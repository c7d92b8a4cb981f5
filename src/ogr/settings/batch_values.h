/* Reading the values of --xy, --bbox and --densify. */
#ifndef GX_BATCH_VALUES_H
#define GX_BATCH_VALUES_H

#include "ogr/settings/option_values.h"

gx_value_reader gx_read_xy, gx_read_bbox, gx_read_densify;

#endif
