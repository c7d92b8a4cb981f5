/* The times and values of tracks' points. */
#ifndef GX_CHANNELS_H
#define GX_CHANNELS_H

#include "ogr/common/context.h"

/* Starts zeroed. The time, if there is one, is channel 0. */
typedef struct {
  bool has_time;
  bool is_dated; /* its seconds are since 1970 */
  char **names;  /* of the values */
  size_t count;
  GX_ARRAY(double) values; /* `count` for each point given */
  GX_ARRAY(size_t) starts; /* of each line's, among those */
} gx_channels;

/* -1 if there is none. */
static inline int gx_channel_named(const gx_channels *channels, const char *name) {
  const int place = CSLFindString(channels->names, name);
  return place < 0 ? -1 : channels->has_time + place;
}

/* `part` is of the position's edge. At a vertex it is the value there alone, so that a null beside it does not spread.
 */
static inline double gx_channel_at(const gx_channels *channels, size_t channel, const geox_position *at, double part) {
  const double *from = channels->values.at + channels->starts.at[at->line] + at->edge * channels->count + channel,
               *to = from + channels->count;
  return at->vertex == 2 ? *to : at->vertex ? *from : *from + (*to - *from) * part;
}

static inline double gx_time_at(const gx_channels *channels, const geox_lines *lines, const geox_position *at) {
  return gx_channel_at(channels, 0, at, geox_lines_part_before(lines, at));
}

static inline void gx_channels_free(gx_channels *channels) {
  CSLDestroy(channels->names);
  free(channels->values.at);
  free(channels->starts.at);
}

#endif
