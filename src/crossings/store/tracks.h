/* How a set of tracks is stored: a time for each fix, beside the lines that hold their courses. */
#ifndef GX_STORE_TRACKS_H
#define GX_STORE_TRACKS_H

#include "crossings/store/lines.h"

#include <geox/tracks.h>

#define GX_NO_LINE UINT32_MAX

typedef struct {
  int64_t feature;
  int32_t part;
  uint32_t line;         /* GX_NO_LINE if it never moves */
  uint32_t first, count; /* among the times. One that stands at all times has two, which are infinite */
  /* Only for one that never moves. */
  geox_point place; /* in degrees, or in the plane */
  size_t z, m;      /* where its values start among the set's own; or GX_NO_VALUES */
} gx_track;

struct geox_tracks {
  geox_lines *lines;
  GX_ARRAY(gx_track) tracks;
  GX_ARRAY(uint32_t) track_of_line;
  GX_ARRAY(double) times, values;
};

static inline const gx_polyline *gx_course_of(const geox_tracks *set, const gx_track *track) {
  return track->line == GX_NO_LINE ? NULL : &set->lines->lines.at[track->line];
}

static inline bool gx_stands_for_ever(const geox_tracks *set, const gx_track *track) {
  return set->times.at[track->first] == -INFINITY;
}

/* Of a track that never moves, without its Z and M. */
static inline geox_position gx_standing_position(const gx_track *track) {
  return (geox_position){.feature = track->feature, .line = GX_NO_LINE, .part = track->part, .vertex = 1, .azi = NAN};
}

typedef enum { GX_Z, GX_M } gx_ordinate;

/* One for each fix, or NULL. */
const double *gx_track_values(const geox_tracks *set, const gx_track *track, gx_ordinate which);
/* Gives a position the Z and M that its track has at a moment. */
void gx_set_values_at(const geox_tracks *set, const geox_moment *moment, geox_position *position);

/* The first and the last of a track's fixes at one vertex of its line. */
typedef struct {
  uint32_t first, last;
} gx_stop;

gx_stop gx_stop_at(const geox_lines *lines, const gx_polyline *line, uint32_t vertex);

#endif
