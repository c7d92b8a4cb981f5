/* What is asked about edges, and answered, whatever curve they follow. */
#ifndef GX_TERMS_H
#define GX_TERMS_H

#include "crossings/store/linear_location.h"

typedef struct {
  gx_edge_id id;
  gx_oriented_box obb;
} gx_edge;

static inline const gx_space *gx_space_for(const gx_edge *edge) { return edge->id.set->space; }
static inline gx_vec gx_edge_vertex(const gx_edge *edge, bool end) {
  return end ? edge->obb.arc.end : edge->obb.arc.start;
}

/* One thread's store of what is costly to work out again. */
typedef struct gx_cache gx_cache;

/* True once the work that uses this cache is to stop. Cheap enough for an inner loop. */
bool gx_cache_is_interrupted(gx_cache *cache);

typedef struct {
  gx_vec position, velocity;
} gx_motion;

/* A vertex's place against an edge. */
typedef struct {
  double distance; /* metres, as a chord; INFINITY if surely out of reach */
  double along;    /* of the edge's nearest point, as in gx_linear_location */
  int side;        /* 1 left, -1 right, 0 if unknown or not abreast of the edge */
} gx_proximity;

/* Positions along edges A and B, as in gx_linear_location. */
typedef struct {
  double a, b;
} gx_contact;

typedef struct {
  gx_proximity a[2], b[2]; /* of A's vertices against edge B, and of B's against edge A */
  gx_contact contacts[8];  /* a vertex can be at both ends of an edge that goes right round */
  int contact_count;
} gx_edge_relation;

typedef struct {
  gx_contact along;
  gx_vec point, direction_a, direction_b;
  bool is_touch;
} gx_crossing;

/* Of two edges. Such gentle curves cross a few times at most. */
enum { GX_MAX_CROSSINGS = 16 };

/* One way out of a contact. */
typedef struct {
  gx_edge edge;
  double along;
  int direction;
  gx_vec origin, tangent;
} gx_ray;

#endif
