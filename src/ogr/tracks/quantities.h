/* The times and values of tracks' points. */
#ifndef GX_QUANTITIES_H
#define GX_QUANTITIES_H

#include "ogr/context/context.h"

/* Starts zeroed. The time, if there is one, is quantity 0. */
typedef struct {
  bool has_time;
  bool is_dated; /* its seconds are since 1970 */
  char **names;  /* of the values */
  size_t count;
  GX_ARRAY(double) values; /* `count` for each point given */
  GX_ARRAY(size_t) starts; /* of each line's, among those */
} gx_quantities;

/* -1 if there is none. */
static inline int gx_quantity_named(const gx_quantities *quantities, const char *name) {
  const int place = CSLFindString(quantities->names, name);
  return place < 0 ? -1 : quantities->has_time + place;
}

/* `part` is of the position's edge. At a vertex it is the value there alone, so that a null beside it does not spread.
 */
static inline double gx_quantity_at(const gx_quantities *quantities, size_t quantity, const geox_position *at,
                                    double part) {
  const double *from =
                   quantities->values.at + quantities->starts.at[at->line] + at->edge * quantities->count + quantity,
               *to = from + quantities->count;
  return at->vertex == 2 ? *to : at->vertex ? *from : *from + (*to - *from) * part;
}

static inline double gx_time_at(const gx_quantities *quantities, const geox_lines *lines, const geox_position *at) {
  return gx_quantity_at(quantities, 0, at, geox_lines_part_before(lines, at));
}

static inline void gx_quantities_free(gx_quantities *quantities) {
  CSLDestroy(quantities->names);
  free(quantities->values.at);
  free(quantities->starts.at);
}

#endif
