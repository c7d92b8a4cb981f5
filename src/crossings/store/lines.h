/* How a set of lines is stored: 16 bytes a vertex, and nothing derived. */
#ifndef GX_LINES_H
#define GX_LINES_H

#include "base/array.h"
#include "crossings/space/edge_block.h"
#include "crossings/store/projection_fit.h"
#include "crossings/store/verbatim.h"

#include <geox/crossings.h>

#define GX_NO_VALUES SIZE_MAX

typedef struct {
  int64_t feature;
  size_t z, m;    /* where its values start, one for each point given; or GX_NO_VALUES */
  uint32_t first; /* vertex. An edge is numbered as the vertex that starts it */
  uint32_t edges; /* at least 1 */
  uint32_t first_block;
  uint32_t given; /* points, with their repeats */
  int32_t part;
  bool closed; /* its last vertex is then where its first is */
  bool has_seams, is_ring;
} gx_polyline;

/* Up to and including a vertex, how many repeats its line has dropped. */
typedef struct {
  uint32_t vertex, dropped;
} gx_repeats;

/* What the edges are straight in. */
typedef enum { GX_NO_CHART /* geodesics */, GX_DEGREES, GX_MERCATOR, GX_PROJECTED, GX_PLANE } gx_chart;

/* A vertex that its edge leaves from another place on the map, as along the top of a map in degrees. */
typedef struct {
  uint32_t vertex;
  geox_point to;
} gx_jump;

struct geox_lines {
  gx_chart chart;
  geox_lines_options options;
  geox_ellipsoid ellipsoid;
  GX_ARRAY(geox_point) points; /* as given; but |lon| <= 360 unless edges are straight */
  GX_ARRAY(gx_polyline) lines;
  GX_ARRAY(gx_repeats) repeats;
  GX_ARRAY(double) values;
  GX_ARRAY(uint32_t) seams; /* edges, rising */
  gx_verbatim verbatim;
  /* For straight edges. */
  GX_ARRAY(gx_jump) jumps;
  geox_point low, high; /* of all points ever added */
  gx_projection_fit projection_fit;
};

static inline uint32_t gx_last_edge(const gx_polyline *line) { return line->first + line->edges - 1; }
static inline uint32_t gx_block_count(const gx_polyline *line) {
  return (line->edges + GX_BLOCK_EDGES - 1) / GX_BLOCK_EDGES;
}

/* The index, among the points given, of the last copy of the vertex that starts an edge. */
uint32_t gx_given_index(const geox_lines *lines, const gx_polyline *line, uint32_t edge);

/* The last edge that starts at or before one of the points given. */
uint32_t gx_edge_of_given(const geox_lines *lines, const gx_polyline *line, uint32_t given);
/* In an array whose items start with rising 32-bit keys: the place of the first that is `key` or more. */
size_t gx_first_from(const void *items, size_t count, size_t size, uint32_t key);
#define GX_FIRST_FROM(array, key) gx_first_from((array).at, (array).count, sizeof *(array).at, key)

static inline bool gx_is_straight(const geox_lines *lines) { return lines->options.edges == GEOX_EDGES_STRAIGHT; }

static inline bool gx_are_on_one_map(const geox_lines *lines, const geox_lines *other) {
  return lines->chart == other->chart &&
         (lines == other || (lines->options.map && lines->options.map == other->options.map));
}

static inline bool gx_is_seam(const geox_lines *lines, const gx_polyline *line, uint32_t edge) {
  const size_t place = line->has_seams ? GX_FIRST_FROM(lines->seams, edge) : SIZE_MAX;
  return place < lines->seams.count && lines->seams.at[place] == edge;
}

/* For a projection: whether a box on it is nearly as wide as the equator. */
static inline bool gx_may_go_round(const geox_lines *lines, geox_point low, geox_point high) {
  return gx_max(high.lon - low.lon, high.lat - low.lat) * lines->options.unit > 6 * lines->ellipsoid.a;
}

/* Where on the map an edge starts. */
static inline geox_point gx_drawn_start(const geox_lines *lines, uint32_t edge) {
  const size_t place = lines->jumps.count ? GX_FIRST_FROM(lines->jumps, edge) : SIZE_MAX;
  return place < lines->jumps.count && lines->jumps.at[place].vertex == edge ? lines->jumps.at[place].to
                                                                             : lines->points.at[edge];
}

/* The surface that a set lies on, or its plane. */
gx_space gx_space_of_lines(const geox_lines *lines, double tolerance, double snap);

/* Records how many repeats its line has dropped up to the last vertex. False if out of memory. */
bool gx_note_repeat(geox_lines *lines, uint32_t dropped);
/* These take back what has been copied in: all but the first points, or a line and all after it. */
void gx_keep_points(geox_lines *lines, size_t count);
void gx_drop_from(geox_lines *lines, const gx_polyline *line);

#endif
