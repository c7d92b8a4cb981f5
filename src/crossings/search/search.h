/* A whole search. */
#ifndef GX_SEARCH_H
#define GX_SEARCH_H

#include "crossings/edge/edge.h"

/* geox_find_crossings, with a limit on the instruction set. */
geox_status gx_find_crossings(const geox_lines *lines, const geox_lines *other, const geox_search_options *options,
                              gx_instructions instructions, geox_row_visitor visit, void *user, geox_error *error);

#endif
