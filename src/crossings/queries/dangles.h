/* Ends at which no row lies. B is never before A, so an end is settled once the rows have passed it. */
#ifndef GX_DANGLES_H
#define GX_DANGLES_H

#include "crossings/scan/worker.h"

/* As gx_run_pipeline, with the dangles put in among the rows. */
geox_status gx_run_with_dangles(const gx_search *search, geox_row_visitor visit, void *user);

#endif
