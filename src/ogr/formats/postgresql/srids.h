/* The SRID of what is read from PostGIS. Where a column may hold any, GDAL takes the first row's for all, and drops
 * each row's own. So the server is asked for them, and a mixture is refused. Neither function asks under --crs. */
#ifndef GX_POSTGRESQL_SRIDS_H
#define GX_POSTGRESQL_SRIDS_H

#include "ogr/formats/format.h"

/* Each sets the layer's CRS, where the rows' one SRID tells it. */
geox_status gx_pg_check_table_srids(gx_context *context, gx_in_layer *layer);
geox_status gx_pg_check_query_srids(gx_context *context, gx_in_layer *layer);

#endif
