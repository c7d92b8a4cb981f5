/* How a set of lines is stored: 16 bytes a vertex, and nothing derived. */
#ifndef GX_LINES_H
#define GX_LINES_H

#include "base/array.h"
#include "crossings/space/run.h"

#include <geox/crossings.h>

#define GX_NO_VALUES SIZE_MAX

typedef struct {
  int64_t feature;
  size_t z, m;    /* where its values start, one for each point given; or GX_NO_VALUES */
  uint32_t first; /* vertex. An edge is numbered as the vertex that starts it */
  uint32_t edges; /* at least 1 */
  uint32_t first_run;
  uint32_t given; /* points, with their repeats */
  int32_t part;
  bool closed; /* its last vertex is then a copy of its first */
} gx_polyline;

/* Up to and including a vertex, how many repeats its line has dropped. */
typedef struct {
  uint32_t vertex, dropped;
} gx_repeats;

struct geox_lines {
  geox_ellipsoid ellipsoid;
  GX_ARRAY(geox_point) points; /* |lon| <= 360 */
  GX_ARRAY(gx_polyline) lines;
  GX_ARRAY(gx_repeats) repeats;
  GX_ARRAY(double) values;
};

static inline uint32_t gx_last_edge(const gx_polyline *line) { return line->first + line->edges - 1; }
static inline uint32_t gx_run_count(const gx_polyline *line) { return (line->edges + GX_RUN_EDGES - 1) / GX_RUN_EDGES; }

/* The index, among the points given, of the last copy of the vertex that starts an edge. */
uint32_t gx_given_index(const geox_lines *lines, const gx_polyline *line, uint32_t edge);

/* These take back what has been copied in: all but the first points, or a line and all after it. */
void gx_keep_points(geox_lines *lines, size_t count);
void gx_drop_from(geox_lines *lines, const gx_polyline *line);

#endif
