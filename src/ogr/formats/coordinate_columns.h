/* The columns of a table that hold its points' coordinates. */
#ifndef GX_COORDINATE_COLUMNS_H
#define GX_COORDINATE_COLUMNS_H

#include "ogr/formats/coordinate_names.h"
#include "ogr/formats/in_layer.h"

/* Gives their places among the names. False if there is no such pair, or it is in doubt. */
bool gx_find_coordinates(char **names, int *x, int *y);
bool gx_find_coordinate_fields(OGRLayerH layer, int *x, int *y);

/* For a table with no such pair: the column that holds both. False unless there is just one. */
bool gx_find_position_field(OGRLayerH layer, int *field, gx_coordinate_role *role);

/* True if a line of cells reads like the header of a table of points, though it may have no pair that is sure. */
bool gx_may_name_coordinates(char **names);
/* Adds the names of the fields that might hold coordinates. */
void gx_list_coordinate_candidates(OGRLayerH layer, gx_text *list);

/* True if the input has --xy, and these names include its first column. */
bool gx_has_xy_column(const gx_input_settings *options, char **names);
bool gx_has_xy_field(const gx_input_settings *options, OGRLayerH layer);

#endif
