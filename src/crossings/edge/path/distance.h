/* How far points and other paths are from a path. Distances are chords, in metres. */
#ifndef GX_PATH_DISTANCE_H
#define GX_PATH_DISTANCE_H

#include "crossings/edge/path/path.h"

/* A path's nearest point to another. */
typedef struct {
  double fraction, distance;
  double offset; /* of that other point, to the left of the path's direction */
} gx_nearest;

/* The nearest between two fractions, going downhill from a guess. */
gx_nearest gx_descend(const gx_path *path, gx_vec point, double guess, double from, double to);
/* The nearest of all. The distance is infinite if it is surely over `limit`. */
gx_nearest gx_path_nearest(const gx_path *path, gx_vec point, double limit);

/* The distance between two spans' chords, and the fractions of those at which it is found. */
double gx_chords_apart(const gx_span *a, const gx_span *b, gx_contact *at);

/* These take fractions of two paths, at which the paths are close. */

/* Whether A stays within `limit` of B from one to the other. */
bool gx_stay_together(const gx_path *a, const gx_path *b, gx_contact one, gx_contact other, double limit);
/* Going on in these directions, 1 or -1, nearly side by side: whether B is on A's left, as A goes, when they part. */
bool gx_parts_to_left(const gx_path *a, const gx_path *b, gx_contact from, int direction_a, int direction_b);

#endif
