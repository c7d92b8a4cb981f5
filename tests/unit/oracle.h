/* The rows of two grid lines, by integer arithmetic and straight from their definition. */
#ifndef TESTS_ORACLE_H
#define TESTS_ORACLE_H

#include "unit/grid.h"

/* Appends the rows of lines[a] and lines[b], which may be one line. Sets kind, point, overlap and, for each position,
 * feature, edge and distance. A stretch with no ends has NaN for its distance along B. */
void oracle_rows(const grid_map *map, const grid_line *lines, int a, int b, gx_rows *rows);

#endif
