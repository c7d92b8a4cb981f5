/* Where one edge is within a distance of another. Places are fractions of an edge, and distances are chords. */
#ifndef GX_CLOSENESS_H
#define GX_CLOSENESS_H

#include "crossings/edge/path/distance.h"

/* Metres. Distances that differ by less are equal: a projection is fitted no better. */
static const double GX_TIE = GX_LEAST_TOLERANCE / 10;

static const gx_range GX_WHOLE_EDGE = {0, 1}, GX_NO_RANGE = {INFINITY, -INFINITY};

/* All or part of an edge, which may be a single point of it. Its path points to its edge, so it must not move. */
typedef struct {
  gx_edge edge;
  gx_path path;
  gx_span span;
} gx_piece;

static inline double gx_square_to_chord(const gx_span *span, gx_vec point) {
  const gx_vec step = gx_sub(span->end, span->start), offset = gx_sub(point, span->start);
  const double foot = gx_clamp(gx_dot(offset, step) / (gx_dot(step, step) + DBL_MIN), 0, 1);
  const gx_vec miss = gx_sub(offset, gx_scale(step, foot));
  return gx_dot(miss, miss);
}

/* No two points of the spans are closer than this. */
static inline double gx_least_apart(const gx_span *a, const gx_span *b) {
  gx_contact unused;
  return gx_chords_apart(a, b, &unused) - a->deviation - b->deviation;
}

/* True only if each point of A is within `limit` of B. An unbroken curve passes abreast of each point of its chord, so
 * the chord is as near the curve as the curve is to the chord. */
static inline bool gx_is_all_within(const gx_span *a, const gx_span *b, double limit) {
  const double room = limit - a->deviation - b->deviation;
  return room >= 0 && gx_square_to_chord(b, a->start) <= room * room && gx_square_to_chord(b, a->end) <= room * room;
}

/* The part of A that is within `limit` of B, or GX_NO_RANGE. False if they are too curved for their chords to say. */
bool gx_close_part_by_chords(const gx_span *a, const gx_span *b, bool are_geodesics, double limit, gx_range *part);

typedef struct {
  gx_range along; /* edge A */
} gx_close_part;

typedef void (*gx_close_visitor)(const gx_close_part *part, void *user);

/* Visits parts, which may overlap, that make up all of A that is within `limit` of B. */
void gx_visit_close_pieces(gx_cache *cache, const gx_piece *a, const gx_piece *b, double limit, gx_close_visitor visit,
                           void *user);
/* The same for the range `among` of one edge, and all of another. */
void gx_visit_close_parts(gx_cache *cache, const gx_edge *a, const gx_edge *b, gx_range among, double limit,
                          gx_close_visitor visit, void *user);

/* True only if the edges come within the tolerance nowhere but round what gx_cross_edges finds, and no vertex of one
 * can snap to the other. */
bool gx_are_close_only_at_crossings(const gx_edge *a, const gx_edge *b, const gx_edge_relation *relation);
/* The part of A round a crossing that is within the tolerance of B. False for a touch, or if the edges bend too much
 * there for their chords to say. */
bool gx_crossing_zone(gx_cache *cache, const gx_edge *a, const gx_edge *b, const gx_crossing *crossing, gx_range *zone);

typedef struct {
  gx_contact at;
  double gap;
} gx_closest;

/* Of gaps within `tie` of each other, the first along A. The gap is infinite if it is surely over `limit`. */
gx_closest gx_find_closest(gx_cache *cache, const gx_piece *a, const gx_piece *b, double limit, double tie);

/* The same for geodesics, or in a plane, with fractions of the spans. False if their chords do not settle it. */
bool gx_closest_by_chords(const gx_span *a, const gx_span *b, gx_closest *closest);

/* Makes locations of closest points, and returns the distance between them over the surface. */
double gx_settle_closest(gx_cache *cache, const gx_edge *a, const gx_edge *b, gx_contact at, gx_meeting *locations);

/* Whether some point of a span is further than `radius` from the centre. */
bool gx_leaves_ball(const gx_path *path, const gx_span *span, gx_vec centre, double radius);

/* A chord that no path of this length over the surface exceeds. */
double gx_chord_for(const gx_space *space, double length);

#endif
