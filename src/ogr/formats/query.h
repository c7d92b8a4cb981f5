/* Asking a dataset for one value. */
#ifndef GX_QUERY_H
#define GX_QUERY_H

#include <gdal.h>
#include <ogr_api.h>

/* Runs SQL for the first value of its first row. Empty if there is none. */
void gx_query_value(GDALDatasetH dataset, const char *sql, char *value, size_t size);

#endif
