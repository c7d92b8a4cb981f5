/* The nearest point of a geodesic: the paper's second appendix. */
#ifndef GX_INTERCEPT_H
#define GX_INTERCEPT_H

#include "geodesic/solver.h"

/* A point of a line, seen in relation to a target. */
typedef struct {
  double along, distance; /* metres along the line, and from there to the target */
  geox_geodesic position;
  gx_angle bearing; /* of the target, clockwise from the line's direction: A in the paper */
  gx_spread spread; /* towards the target */
} gx_foot;

/* The nearest point on the circuit centred `around` metres along the line. */
gx_foot gx_foot_near(const gx_geodesic_line *line, geox_point target, double around);
/* The nearest point between 0 and length. */
gx_foot gx_foot_within(const gx_geodesic_line *line, geox_point target, double length);

#endif
