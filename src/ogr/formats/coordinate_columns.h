/* The columns of a table that hold its points' coordinates. */
#ifndef GX_COORDINATE_COLUMNS_H
#define GX_COORDINATE_COLUMNS_H

#include "ogr/formats/in_layer.h"

/* Gives their places among the names. False if there is no such pair. */
bool gx_find_coordinates(char **names, int *x, int *y);
bool gx_find_coordinate_fields(OGRLayerH layer, int *x, int *y);

#endif
