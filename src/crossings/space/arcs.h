/* Bounds on the distance over the surface between two points, from their chord. All hold in a plane too. */
#ifndef GX_ARCS_H
#define GX_ARCS_H

#include "crossings/space/space.h"

/* The surface lies inside the sphere of its least curvature k that touches it at any point. So a chord c leaves it at
 * an angle whose sine is k c / 2 or more, and the arc is at least as long as on that sphere. */
static inline double gx_arc_at_least(const gx_space *space, double chord) {
  if (space->is_plane || chord <= space->short_chord) return chord;
  const geox_ellipsoid *body = space->ellipsoid;
  const double diameter = 2 * gx_max(body->a * body->a / body->b, body->b * body->b / body->a);
  return diameter * asin(gx_min(chord / diameter, 1));
}

/* By Schur's theorem no geodesic has a shorter chord than an equal arc of the greatest curvature. INFINITY for chords
 * so long that this says nothing. */
static inline double gx_arc_at_most(const gx_space *space, double chord) {
  if (space->is_plane) return chord;
  const double sine = chord * space->curvature / 2;
  return sine < 0.5 ? chord * (1 + sine * sine / 5) : sine < 0.96 ? 2 * asin(sine) / space->curvature : INFINITY;
}

#endif
