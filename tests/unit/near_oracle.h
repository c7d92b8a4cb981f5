/* Near misses by brute force: every pair of quarters of edges is searched by golden section, with no bound or index,
 * on curves that are interpolated from PROJ's points. For snap 0, and for lines with no level stretch. */
#ifndef TESTS_NEAR_ORACLE_H
#define TESTS_NEAR_ORACLE_H

#include "unit/charts.h"

typedef struct {
  size_t line_a, line_b;
  double gap;
} expected_miss;

typedef GX_ARRAY(expected_miss) expected_misses;

/* For one set of lines in degrees, or in the plane, with no repeated points. The caller frees the result. */
expected_misses near_misses_by_force(const chart *map, const sketch *drawn, double limit);

#endif
