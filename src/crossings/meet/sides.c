#include "crossings/meet/sides.h"

/* Rays closer than this (radians) are told apart by their vertices. The direction of a fitted curve is uncertain by
 * some tolerances over its length, under 1e-9; and a vertex's place is the verdict that its other edge will get. */
static const double GRAZING = 1e-3;

/* One way out of a contact. */
typedef struct {
  gx_edge edge;
  int direction;
  gx_vec origin, tangent;
} ray;

static ray ray_from(gx_cache *cache, gx_spot spot, int direction) {
  gx_spot_face(&spot, direction);
  ray out = {.edge = gx_edge_load(spot.id), .direction = direction};
  gx_motion at = gx_edge_at(cache, &out.edge, spot.along);
  out.origin = at.position;
  out.tangent = gx_scale(at.velocity, direction);
  return out;
}

static gx_vec tip_of(const ray *out) { return gx_edge_vertex(&out->edge, out->direction > 0); }

/* Anticlockwise, in radians from -pi to pi. */
static double turn_between(const ray *from, const ray *to) {
  gx_vec up = gx_unit(gx_upward(gx_space_for(&from->edge), from->origin));
  return atan2(gx_dot(gx_cross(from->tangent, to->tangent), up), gx_dot(from->tangent, to->tangent));
}

/* The shorter ray's tip is off the longer, or they would share a stretch. */
static bool grazes_on_left(gx_cache *cache, const ray *base, const ray *other) {
  if (gx_chord(tip_of(other), other->origin) <= gx_chord(tip_of(base), base->origin))
    return base->direction * gx_edge_offset(cache, &base->edge, tip_of(other)) > 0;
  return other->direction * gx_edge_offset(cache, &other->edge, tip_of(base)) < 0;
}

static double full_turn(double turn) { return turn < 0 ? turn + 2 * GX_PI : turn; }

/* A's left is the wedge anticlockwise from its way ahead to its way back. */
static bool is_on_left(gx_cache *cache, const ray *ahead, const ray *back, double wedge, const ray *other) {
  double from_ahead = turn_between(ahead, other);
  bool grazes_ahead = fabs(from_ahead) < GRAZING, grazes_back = fabs(turn_between(back, other)) < GRAZING;
  if (grazes_ahead && grazes_back) {
    bool between = grazes_on_left(cache, ahead, other) != grazes_on_left(cache, back, other);
    return between == (wedge < GX_PI);
  }
  if (grazes_ahead) return grazes_on_left(cache, ahead, other);
  if (grazes_back) return !grazes_on_left(cache, back, other);
  return full_turn(from_ahead) < wedge;
}

bool gx_changes_side(gx_cache *cache, gx_meeting at) {
  const ray ahead = ray_from(cache, at.a, 1), back = ray_from(cache, at.a, -1);
  const ray leaving = ray_from(cache, at.b, 1), arriving = ray_from(cache, at.b, -1);
  const double wedge = full_turn(turn_between(&ahead, &back));
  return is_on_left(cache, &ahead, &back, wedge, &leaving) != is_on_left(cache, &ahead, &back, wedge, &arriving);
}
