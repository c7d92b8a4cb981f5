/* Tables as loggers and spreadsheets lay them out: with a title, any separator, or one column. */
#ifndef GX_CSV_LAYOUT_H
#define GX_CSV_LAYOUT_H

#include "ogr/formats/format.h"

/* Where GDAL would misread the table, puts a plain copy in its place. */
geox_status gx_tidy_table(gx_context *context, gx_in_dataset *dataset);

#endif
