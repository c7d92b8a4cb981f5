/* The rows of points that are B. They are found point by point, so they are held until they can go line by line. */
#ifndef GX_LINE_ORDER_H
#define GX_LINE_ORDER_H

#include "crossings/queries/points/point_search.h"

typedef GX_ARRAY(gx_point_row) gx_point_rows;

/* Visits rows that were listed in the order of their points, in the manual's order, with a dangle for each end of a
 * line at which none lies. Returns GEOX_OK, GEOX_STOPPED or GEOX_ERROR_MEMORY. */
geox_status gx_visit_in_line_order(gx_point_query *query, const gx_point_rows *rows, geox_row_visitor visit,
                                   void *user);

#endif
