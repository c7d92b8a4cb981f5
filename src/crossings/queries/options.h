/* The options of a search: their defaults and their limits. */
#ifndef GX_SEARCH_OPTIONS_H
#define GX_SEARCH_OPTIONS_H

#include "crossings/scan/search.h"

/* Refuses options that are out of range, or that do not suit the sets. */
geox_status gx_check_options(const geox_search *search, const geox_search_options *options, geox_error *error);

#endif
