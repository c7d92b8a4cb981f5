/* How two edges meet.
 *
 * A vertex's place against an edge depends on those two alone, so both of the vertex's edges get the same verdict.
 * Edges with a vertex on the other are in contact, and have no other crossing. Any other crossing is more than the
 * tolerance from all four vertices, which is far more than the error in finding it. So none is lost or found twice. */
#ifndef GX_MEET_H
#define GX_MEET_H

#include "crossings/edge.h"

/* A vertex's place against an edge. */
typedef struct {
  double distance; /* metres, as a chord; INFINITY if surely out of reach */
  double along;    /* of the edge's nearest point, as in gx_spot */
  int side;        /* 1 left, -1 right, 0 if unknown or not abreast of the edge */
} gx_place;

gx_place gx_place_vertex(gx_cache *cache, const gx_edge *edge, gx_vec vertex);

/* Positions along edges A and B, as in gx_spot. */
typedef struct {
  double a, b;
} gx_contact;

typedef struct {
  gx_place a[2], b[2]; /* of A's vertices against edge B, and of B's against edge A */
  gx_contact contacts[4];
  int contact_count;
} gx_approach;

void gx_approach_edges(gx_cache *cache, const gx_edge *a, const gx_edge *b, gx_approach *approach);

typedef struct {
  gx_contact along;
  gx_vec point, direction_a, direction_b;
} gx_crossing;

/* For edges with no contact. */
bool gx_cross_edges(gx_cache *cache, const gx_edge *a, const gx_edge *b, const gx_approach *approach,
                    gx_crossing *crossing);

/* A pair of positions, one along each line, in normal form. */
typedef struct {
  gx_spot a, b;
} gx_meeting;

static inline bool gx_same_meeting(gx_meeting one, gx_meeting other) {
  return gx_spot_order(one.a, other.a) == 0 && gx_spot_order(one.b, other.b) == 0;
}

static inline gx_meeting gx_meeting_swapped(gx_meeting at) { return (gx_meeting){at.b, at.a}; }

#endif
