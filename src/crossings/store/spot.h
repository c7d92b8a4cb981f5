/* Positions on a line, and steps along it. */
#ifndef GX_SPOT_H
#define GX_SPOT_H

#include "crossings/store/runs.h"

/* A position on a line. In normal form a vertex belongs to the edge that leaves it, or else to the last edge. */
typedef struct {
  gx_edge_id id;
  double along; /* metres along a geodesic, or the fraction of any other edge; exactly 0 at the edge's start, and
                   GX_AT_END at its end */
} gx_spot;

#define GX_AT_END INFINITY

static inline bool gx_same_edge(gx_edge_id a, gx_edge_id b) { return a.line == b.line && a.edge == b.edge; }
static inline bool gx_at_vertex(gx_spot spot) { return spot.along == 0 || spot.along == GX_AT_END; }
static inline uint32_t gx_vertex_of(gx_spot spot) { return spot.id.edge + (spot.along != 0); }

/* For spots of one line, in normal form: negative, zero or positive as a comes before, at or after b. */
static inline int gx_spot_order(gx_spot a, gx_spot b) {
  return a.id.edge != b.id.edge ? GX_ORDER(a.id.edge, b.id.edge) : GX_ORDER(a.along, b.along);
}

/* Moves to the next edge in direction 1 or -1, round a ring if need be. False at the end of the line, or at a seam. */
static inline bool gx_edge_step(gx_edge_id *id, int direction) {
  const uint32_t first = id->line->first, last = gx_last_edge(id->line);
  const bool is_at_end = id->edge == (direction > 0 ? last : first);
  const uint32_t next = !is_at_end ? id->edge + (uint32_t)direction : direction > 0 ? first : last;
  if ((is_at_end && !id->line->closed) || gx_is_seam(id->set->lines, id->line, next)) return false;
  id->edge = next;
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

/* The spot that a position of a row was made from. */
static inline gx_spot gx_spot_of(const gx_layout *set, const geox_position *position) {
  const gx_polyline *line = &set->lines->lines.at[position->line];
  gx_spot spot = {{set, line, gx_edge_of_given(set->lines, line, position->edge)}, position->along};
  if (position->vertex) spot.along = position->vertex == 2 ? GX_AT_END : 0;
  if (gx_on_seam(spot.id)) gx_spot_face(&spot, -1);
  return spot;
}

/* A pair of positions, one along each line, in normal form. */
typedef struct {
  gx_spot a, b;
} gx_meeting;

static inline bool gx_same_meeting(gx_meeting one, gx_meeting other) {
  return gx_spot_order(one.a, other.a) == 0 && gx_spot_order(one.b, other.b) == 0;
}

static inline gx_meeting gx_meeting_swapped(gx_meeting at) { return (gx_meeting){at.b, at.a}; }

#endif
