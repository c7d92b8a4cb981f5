/* Geometry of one edge, and positions on a line. */
#ifndef GX_EDGE_H
#define GX_EDGE_H

#include "crossings/curve.h"
#include "crossings/layout.h"

typedef struct {
  gx_edge_id id;
  gx_hull hull;
} gx_edge;

/* A position on a line. In normal form a vertex belongs to the edge that leaves it, or else to the last edge. */
typedef struct {
  gx_edge_id id;
  double along; /* metres; exactly 0 at the edge's start, and GX_AT_END at its end */
} gx_spot;

#define GX_AT_END INFINITY

/* One thread's store of what is costly to work out again. */
typedef struct gx_cache gx_cache;

/* slots is a power of two, at least 2. NULL if out of memory. */
gx_cache *gx_cache_create(size_t slots);
void gx_cache_destroy(gx_cache *cache);

static inline const gx_space *gx_space_for(const gx_edge *edge) { return edge->id.set->space; }
static inline gx_vec gx_edge_vertex(const gx_edge *edge, bool end) {
  return end ? edge->hull.arc.end : edge->hull.arc.start;
}

static inline gx_edge gx_edge_load(gx_edge_id id) {
  const gx_space *space = id.set->space;
  const geox_point *ends = gx_edge_ends(id);
  return (gx_edge){id, gx_hull_of(space, gx_to_xyz(space, ends[0]), gx_to_xyz(space, ends[1]))};
}

static inline bool gx_same_edge(gx_edge_id a, gx_edge_id b) { return a.line == b.line && a.edge == b.edge; }
static inline bool gx_at_vertex(gx_spot spot) { return spot.along == 0 || spot.along == GX_AT_END; }
static inline geox_point gx_spot_vertex(gx_spot spot) { return gx_edge_ends(spot.id)[spot.along != 0]; }

/* For spots of one line, in normal form: negative, zero or positive as a comes before, at or after b. */
static inline int gx_spot_order(gx_spot a, gx_spot b) {
  return a.id.edge != b.id.edge ? GX_ORDER(a.id.edge, b.id.edge) : GX_ORDER(a.along, b.along);
}

/* Moves to the next edge in direction 1 or -1, round a ring if need be. False at the end of the line. */
static inline bool gx_edge_step(gx_edge_id *id, int direction) {
  const uint32_t first = id->line->first, last = gx_last_edge(id->line);
  if (id->edge != (direction > 0 ? last : first))
    id->edge += (uint32_t)direction;
  else if (id->line->closed)
    id->edge = direction > 0 ? first : last;
  else
    return false;
  return true;
}

/* Restates a spot on the edge by which the line leaves it in a direction. False if the line ends there. */
static inline bool gx_spot_face(gx_spot *spot, int direction) {
  if (spot->along != (direction > 0 ? GX_AT_END : 0)) return true;
  if (!gx_edge_step(&spot->id, direction)) return false;
  spot->along = direction > 0 ? 0 : GX_AT_END;
  return true;
}

static inline gx_spot gx_spot_normal(gx_spot spot) {
  gx_spot_face(&spot, 1);
  return spot;
}

static inline bool gx_spot_ends_line(gx_spot spot) {
  const gx_polyline *line = spot.id.line;
  return !line->closed && ((spot.along == 0 && spot.id.edge == line->first) ||
                           (spot.along == GX_AT_END && spot.id.edge == gx_last_edge(line)));
}

/* The end of a line that lies in direction 1 or -1. */
static inline gx_spot gx_line_end(gx_edge_id id, int direction) {
  id.edge = direction > 0 ? gx_last_edge(id.line) : id.line->first;
  return (gx_spot){id, direction > 0 ? GX_AT_END : 0};
}

/* The result is scratch, or lives in the cache until two more curves have been asked for. */
const gx_curve *gx_edge_curve(gx_cache *cache, const gx_edge *edge, gx_curve *scratch);
/* The point, and the direction of travel (of any length). */
gx_motion gx_edge_at(gx_cache *cache, const gx_edge *edge, double along);
/* Metres from the start of the line. */
double gx_spot_distance(gx_cache *cache, gx_spot spot);

/* The point of an edge nearest to a given one. Metres. */
typedef struct {
  double along;  /* from 0 to the length */
  double offset; /* of the given point, to the left of the geodesic */
  double beyond; /* how far past an end it lies; 0 if abreast of the edge */
  double length; /* of the edge */
} gx_projection;

/* Errs by under torsion * offset^2, which is a nanometre at 1 m on the Earth. */
gx_projection gx_edge_project(gx_cache *cache, const gx_edge *edge, gx_vec point);

/* True only if the box is out of the edge's reach. For boxes that a long edge's hull is too wide to clear. */
bool gx_edge_clears_box(gx_cache *cache, const gx_edge *edge, const gx_box *box);

static inline double gx_edge_solve(gx_edge_id id, gx_line *line) {
  const geox_point *ends = gx_edge_ends(id);
  return gx_line_through(line, id.set->space->ellipsoid, (geox_segment){ends[0], ends[1]});
}

/* A Newton step this small leaves an error of its square over the radius: far below rounding. Radians. */
static const double GX_LAST_STEP = 1e-11;

#endif
