/* A whole search. */
#ifndef GX_SEARCH_H
#define GX_SEARCH_H

#include "crossings/scan/worker.h"

/* Checks the options, and lays out and indexes the sets. The search must not move, and be closed even on failure. */
geox_status gx_search_open(gx_search *search, const geox_lines *lines, const geox_lines *other,
                           const geox_search_options *options, gx_instructions instructions, geox_error *error);

/* Returns the status, and explains it if it is one that a pipeline gives. */
geox_status gx_search_close(gx_search *search, geox_status status, geox_error *error);

/* geox_find_crossings, with a limit on the instruction set. */
geox_status gx_find_crossings(const geox_lines *lines, const geox_lines *other, const geox_search_options *options,
                              gx_instructions instructions, geox_row_visitor visit, void *user, geox_error *error);

#endif
