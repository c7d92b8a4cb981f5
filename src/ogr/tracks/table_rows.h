/* A pass over the rows of a table of fixes or points: by its cells if it is plain text, and else by GDAL's features. */
#ifndef GX_TABLE_ROWS_H
#define GX_TABLE_ROWS_H

#include "ogr/read/pass.h"
#include "ogr/tracks/fix_row.h"

/* It may keep the row's feature, and then sets that to NULL. */
typedef geox_status (*gx_row_taker)(gx_context *context, gx_reader *reader, gx_fix_row *row, void *user);

/* `layer` is the one that holds the rows, in the file in hand. In a table of text, blank rows and the row of units
 * pass any filter, since the ids of later rows depend on them. */
geox_status gx_each_table_row(gx_context *context, gx_reader *reader, OGRLayerH layer, bool needs_features,
                              gx_row_taker take, void *user);

#endif
