/* The columns that --xy names, and the lines that a table's rows make of them. */
#ifndef GX_XY_COLUMNS_H
#define GX_XY_COLUMNS_H

#include "ogr/formats/in_layer.h"
#include "ogr/tracks/number_column.h"

/* Makes the columns stand in for any geometry that the layer has. Two of them are the x and y of its fixes. */
geox_status gx_xy_choose(gx_context *context, gx_in_layer *layer);

/* For a table with no geometry and no --xy. Returns an error that suggests the likely columns. */
geox_status gx_refuse_without_geometry(gx_context *context, const gx_in_layer *layer);

/* A pair of empty cells is no vertex. `numbers` has one member for each column. The line is NULL if the row has no
 * vertex. Destroy it even after a failure. */
geox_status gx_xy_line_of(const gx_in_layer *layer, OGRFeatureH row, gx_number_column *numbers, OGRGeometryH *line,
                          geox_error *error);

/* After a pass: refuses numbers whose comma or point may mark thousands, since it was read as a decimal mark. */
geox_status gx_xy_check_marks(gx_context *context, const gx_in_layer *layer, const gx_number_column *numbers);

#endif
