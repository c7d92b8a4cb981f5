/* Which file a table is in, where GDAL takes a folder or a zip of CSV files for one data set. */
#ifndef GX_CSV_TABLE_FILE_H
#define GX_CSV_TABLE_FILE_H

#include "ogr/formats/in_layer.h"

/* Puts the file in place of its folder, if the job can mean only one. That file is then read as if it were named. */
void gx_narrow_to_table(gx_in_dataset *dataset);

/* Returns `file`. */
const char *gx_file_of_table(const gx_in_layer *layer, char (*file)[PATH_MAX]);

#endif
