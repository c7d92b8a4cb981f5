/* Any edge as a curve in x, y, z, by the fraction of it from 0 to 1, with a bound on how it bends. */
#ifndef GX_PATH_H
#define GX_PATH_H

#include "crossings/edge/terms.h"

typedef struct {
  gx_chart chart;
  const gx_space *space;
  geox_point from, to, step; /* in the chart; Mercator's has both axes in degrees */
  const void *map;           /* for a projection, */
  const gx_tile *tile;       /* with either this */
  const gx_edge_fit *fits;   /* or these */
  size_t fit_count;
  gx_cache *cache; /* for a geodesic, */
  const gx_edge *edge;
  double length;
} gx_path;

/* For an edge that is no geodesic. */
gx_path gx_drawn_path(gx_edge_id id);
gx_path gx_path_of(gx_cache *cache, const gx_edge *edge);

/* True only if a point, in degrees, is over `reach` metres from a path in degrees or in Mercator's chart. */
bool gx_chart_clears_point(const gx_path *path, geox_point point, double reach);

gx_motion gx_path_at(const gx_path *path, double fraction);
/* A bound on the second derivative between two fractions; metres. */
double gx_path_bend(const gx_path *path, double from, double to);
/* Metres from its start. */
double gx_path_length(const gx_path *path, double to);

static inline bool gx_share_chart(const gx_path *a, const gx_path *b) {
  return a->chart == b->chart && a->chart != GX_NO_CHART && a->map == b->map && !a->space->map_repeats;
}

static inline geox_point gx_chart_at(const gx_path *path, double fraction) {
  return (geox_point){path->from.lat + path->step.lat * fraction, path->from.lon + path->step.lon * fraction};
}

/* To and from the `along` of a gx_linear_location. */
static inline double gx_fraction_of(const gx_path *path, double along) {
  return gx_min(path->chart == GX_NO_CHART ? along / path->length : along, 1);
}

static inline double gx_along_of(const gx_path *path, double fraction) {
  return fraction >= 1 ? GX_AT_END : path->chart == GX_NO_CHART ? fraction * path->length : fraction;
}

/* Part of a path. It is within `deviation` of its chord, since a curve of bend B over a unit range is within B / 8. */
typedef struct {
  double from, to;
  gx_vec start, end;
  double chord, deviation;
} gx_span;

gx_span gx_span_of(const gx_path *path, double from, double to);
void gx_halve_span(const gx_path *path, const gx_span *span, gx_span halves[2]);

/* Radians: its velocity differs from its chord by at most B / 2. */
static inline double gx_span_cone(const gx_span *span) { return 4 * span->deviation / (span->chord + DBL_MIN); }

/* True if halving it would show nothing: it is flat to within rounding, or at a point where its map is singular. */
static inline bool gx_span_is_tiny(const gx_span *span) {
  return span->deviation <= GX_LEAST_TOLERANCE / 64 || span->to - span->from <= GX_RELATIVE_TOLERANCE;
}

#endif
