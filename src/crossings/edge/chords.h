/* What edges' chords settle alone, with no oriented box or curve. In a network that is most of what is asked. */
#ifndef GX_CHORDS_H
#define GX_CHORDS_H

#include "crossings/edge/kernels.h"
#include "crossings/store/linear_location.h"

/* True if edges stay within a known sag of their chords, as geodesics do, and any edge in flat bounds. */
static inline bool gx_keeps_near_chords(const gx_prepared_lines *set) {
  return set->lines->chart == GX_NO_CHART || set->space->is_flat;
}

/* False if two consecutive edges of a set meet nowhere but at their vertex. */
static inline bool gx_chords_may_fold(const gx_prepared_lines *set, gx_vec in, gx_vec out) {
  return !gx_keeps_near_chords(set) || gx_may_fold(set->space, in, out);
}

/* Takes the chords into a vertex and out of it. True only if neither edge's far end is within reach of the other. */
static inline bool gx_chords_part(const gx_space *space, gx_vec in, gx_vec out) {
  const bool are_long = gx_min(gx_dot(in, in), gx_dot(out, out)) > gx_square(2 * space->reach);
  return are_long & !gx_may_fold(space, in, out);
}

/* True only if the chord `other` lies wholly to one side of `own`, by more than a margin. */
static inline bool gx_chord_is_beside_by(const gx_space *space, const gx_vec own[2], const gx_vec other[2],
                                         double margin) {
  const gx_vec left = gx_cross(space->is_flat ? (gx_vec){0, 0, 1} : own[0], gx_sub(own[1], own[0]));
  const double start = gx_dot(gx_sub(other[0], own[0]), left), end = gx_dot(gx_sub(other[1], own[0]), left);
  return (start * end > 0) & (gx_min(start * start, end * end) > margin * margin * gx_dot(left, left));
}

/* True only if the edge `other` lies wholly to one side of `own`, and out of its reach. Both keep near their chords. */
static inline bool gx_chord_is_beside(const gx_space *space, const gx_vec own[2], const gx_vec other[2]) {
  return gx_chord_is_beside_by(space, own, other,
                               space->reach + gx_sag_of(space, gx_sub(own[1], own[0])) +
                                   gx_sag_of(space, gx_sub(other[1], other[0])));
}

/* For the edge that starts at a vertex in mid-line: true only if it and the one before part at once. */
bool gx_parts_at_start(gx_edge_id leaving);

/* A plain node is a vertex of both lines from which all their edges part at once: it is on no stretch or seam, and no
 * end overshoots it. */
typedef enum { GX_NO_PLAIN_NODE, GX_PLAIN_NODE, GX_PLAIN_CROSSING /* where B also changes side */ } gx_node_type;

/* For a contact. GX_NO_PLAIN_NODE says only that the chords do not settle it. */
gx_node_type gx_classify_node(const gx_meeting *at);

#endif
