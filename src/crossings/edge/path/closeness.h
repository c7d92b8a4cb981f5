/* Where one edge is within a distance of another. Places are fractions of an edge, and distances are chords. */
#ifndef GX_CLOSENESS_H
#define GX_CLOSENESS_H

#include "crossings/edge/terms.h"

/* Metres. Distances that differ by less are equal: a projection is fitted no better. */
static const double GX_TIE = GX_LEAST_TOLERANCE / 10;

static const gx_range GX_WHOLE_EDGE = {0, 1}, GX_NO_RANGE = {INFINITY, -INFINITY};

typedef struct {
  gx_range along;          /* edge A */
  double gap, error_bound; /* its least distance from B is the first, give or take the second */
} gx_close_part;

typedef void (*gx_close_visitor)(const gx_close_part *part, void *user);

/* Visits parts, which may overlap, that make up all of A's range `among` that is within `limit` of B. */
void gx_visit_close_parts(gx_cache *cache, const gx_edge *a, const gx_edge *b, gx_range among, double limit,
                          gx_close_visitor visit, void *user);

typedef struct {
  gx_contact at;
  double gap;
} gx_closest;

/* In a tie, the first along A. The gap is infinite if it is surely over `limit`. */
gx_closest gx_find_closest(gx_cache *cache, const gx_edge *a, const gx_edge *b, gx_range among, double limit);

/* Makes locations of closest points, and returns the distance between them over the surface. */
double gx_settle_closest(gx_cache *cache, const gx_edge *a, const gx_edge *b, gx_contact at, gx_meeting *locations);

/* The part of an edge, round its nearest point, that is within `limit` of a point. */
gx_range gx_part_near_point(gx_cache *cache, const gx_edge *edge, gx_vec point, double limit);

/* A chord that no path of this length over the surface exceeds. */
double gx_chord_for(const gx_space *space, double length);

#endif
