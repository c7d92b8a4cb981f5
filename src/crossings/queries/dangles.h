/* Ends at which no row lies. B is never before A, so an end is settled once the rows have passed it. */
#ifndef GX_DANGLES_H
#define GX_DANGLES_H

#include "crossings/scan/query.h"

/* Visits the handler's rows that the options keep, with the dangles put in among them. */
geox_status gx_find_with_dangles(geox_search *search, const gx_handler *handler, const geox_search_options *options,
                                 gx_interrupt *interrupt, geox_row_visitor visit, void *user);

#endif
