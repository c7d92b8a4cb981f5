/* Positions on a line, and steps along it. */
#ifndef GX_LINEAR_LOCATION_H
#define GX_LINEAR_LOCATION_H

#include "crossings/store/prepared_lines.h"

/* A position on a line. In normal form a vertex belongs to the edge that leaves it, or else to the last edge. */
typedef struct {
  gx_edge_id id;
  double along; /* metres along a geodesic, or the fraction of any other edge; exactly 0 at the edge's start, and
                   GX_AT_END at its end */
} gx_linear_location;

#define GX_AT_END INFINITY

static inline bool gx_same_edge(gx_edge_id a, gx_edge_id b) { return a.line == b.line && a.edge == b.edge; }
static inline bool gx_at_vertex(gx_linear_location location) {
  return location.along == 0 || location.along == GX_AT_END;
}
static inline uint32_t gx_vertex_of(gx_linear_location location) { return location.id.edge + (location.along != 0); }

/* For locations of one line, in normal form: negative, zero or positive as a comes before, at or after b. */
static inline int gx_location_order(gx_linear_location a, gx_linear_location b) {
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

/* Restates a location on the edge by which the line leaves it in a direction. False if the line ends there. */
static inline bool gx_location_leaving(gx_linear_location *location, int direction) {
  if (location->along != (direction > 0 ? GX_AT_END : 0)) return true;
  if (!gx_edge_step(&location->id, direction)) return false;
  location->along = direction > 0 ? 0 : GX_AT_END;
  return true;
}

static inline gx_linear_location gx_location_normalized(gx_linear_location location) {
  gx_location_leaving(&location, 1);
  return location;
}

static inline bool gx_location_ends_line(gx_linear_location location) {
  const gx_polyline *line = location.id.line;
  return !line->closed && ((location.along == 0 && location.id.edge == line->first) ||
                           (location.along == GX_AT_END && location.id.edge == gx_last_edge(line)));
}

/* The end of a line that lies in direction 1 or -1. */
static inline gx_linear_location gx_line_end(gx_edge_id id, int direction) {
  id.edge = direction > 0 ? gx_last_edge(id.line) : id.line->first;
  return (gx_linear_location){id, direction > 0 ? GX_AT_END : 0};
}

/* The location that a position of a row was made from. */
static inline gx_linear_location gx_location_of(const gx_prepared_lines *set, const geox_position *position) {
  const gx_polyline *line = &set->lines->lines.at[position->line];
  gx_linear_location location = {{set, line, gx_edge_of_given(set->lines, line, position->edge)}, position->along};
  if (position->vertex) location.along = position->vertex == 2 ? GX_AT_END : 0;
  if (gx_on_seam(location.id)) gx_location_leaving(&location, -1);
  return location;
}

/* A pair of positions, one along each line, in normal form. */
typedef struct {
  gx_linear_location a, b;
} gx_meeting;

static inline bool gx_same_meeting(gx_meeting one, gx_meeting other) {
  return gx_location_order(one.a, other.a) == 0 && gx_location_order(one.b, other.b) == 0;
}

static inline gx_meeting gx_meeting_swapped(gx_meeting at) { return (gx_meeting){at.b, at.a}; }

#endif
