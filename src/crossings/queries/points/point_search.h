/* Points against the index of a set of lines, and the rows that they give. */
#ifndef GX_POINT_SEARCH_H
#define GX_POINT_SEARCH_H

#include "crossings/rows/row.h"
#include "crossings/scan/query.h"
#include "crossings/store/points.h"

struct geox_point_search {
  const geox_points *points;
  /* The lines are B of this search. Its A is an empty set of geodesics, which keeps bounds in metres round the body and
   * not on the lines' own map, where the points have no coordinates. */
  geox_search lines;
  geox_lines no_lines;
};

/* One question put to it. It must not move. */
typedef struct {
  const geox_points *points;
  const geox_search *search;
  geox_search_options options; /* with the number of threads settled, and GEOX_NEAR among the kinds if it is sought */
  geox_point_options point_options;
  gx_interrupt interrupt;
  void *user;
} gx_point_query;

/* Checks the options, either of which may be NULL, and indexes the lines if that is yet to do. */
geox_status gx_point_query_open(gx_point_query *query, geox_point_search *search, const geox_search_options *options,
                                const geox_point_options *point_options, void *user, geox_error *error);

/* A row of a point and a line, at under half the size of a geox_row. */
typedef struct {
  geox_position on_line;
  geox_point where;
  double gap;
  uint32_t point;
  geox_kind kind;
} gx_point_row;

/* The location must be in normal form. */
gx_point_row gx_point_row_at(gx_cache *cache, geox_kind kind, uint32_t point, gx_linear_location at, double gap);
/* By the options' bounds on Z, M, the angle and being noded. */
bool gx_point_row_passes(const gx_point_query *query, const gx_point_row *row);
geox_row gx_point_row_in_full(const gx_point_query *query, const gx_point_row *row);
/* With the point as A, and no B. */
geox_row gx_row_of_point(const geox_points *points, uint32_t point);

static inline bool gx_is_in_region(const gx_point_query *query, geox_point point) {
  return !query->options.region || gx_region_holds(query->options.region, point);
}

#endif
