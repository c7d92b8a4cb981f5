/* The near misses of the long lines of A, which all threads find together before any row is delivered. */
#ifndef GX_NEAR_LONG_LINES_H
#define GX_NEAR_LONG_LINES_H

#include "crossings/queries/near/line_search.h"

/* Starts zeroed. */
typedef struct {
  gx_long_lines a, b;       /* with one set, only b is used */
  gx_line_search *searches; /* of A's */
  size_t search_count;
} gx_long_misses;

/* Returns GEOX_OK, GEOX_STOPPED or GEOX_ERROR_MEMORY. The result must be freed in any case. */
geox_status gx_search_long_lines(const gx_query *query, gx_long_misses *found);
const gx_line_search *gx_long_line_misses(const gx_long_misses *found, const geox_search *search, gx_edge_id line);
void gx_long_misses_free(gx_long_misses *found);

#endif
