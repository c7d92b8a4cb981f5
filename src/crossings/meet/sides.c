#include "crossings/meet/sides.h"
#include "crossings/meet/seam.h"

static gx_ray ray_from(gx_cache *cache, gx_linear_location location, int direction) {
  if (!gx_location_leaving(&location, direction)) {
    location = gx_across_seam(location);
    direction = location.along == 0 ? 1 : -1;
  }
  gx_ray out = {.edge = gx_edge_load(location.id), .along = location.along, .direction = direction};
  gx_motion at = gx_edge_at(cache, &out.edge, location.along);
  out.origin = at.position;
  out.tangent = gx_scale(at.velocity, direction);
  return out;
}

/* Anticlockwise, in radians from -pi to pi. */
static double turn_between(const gx_ray *from, const gx_ray *to) {
  gx_vec up = gx_unit(gx_normal_at(gx_space_for(&from->edge), from->origin));
  return atan2(gx_dot(gx_cross(from->tangent, to->tangent), up), gx_dot(from->tangent, to->tangent));
}

static double full_turn(double turn) { return turn < 0 ? turn + 2 * GX_PI : turn; }

/* A's left is the wedge anticlockwise from its way ahead to its way back. */
static bool is_on_left(gx_cache *cache, const gx_ray *ahead, const gx_ray *back, double wedge, const gx_ray *other) {
  double from_ahead = turn_between(ahead, other);
  bool grazes_ahead = fabs(from_ahead) < gx_grazing_angle(ahead, other),
       grazes_back = fabs(turn_between(back, other)) < gx_grazing_angle(back, other);
  if (grazes_ahead && grazes_back) {
    bool between = gx_parts_on_left(cache, ahead, other) != gx_parts_on_left(cache, back, other);
    return between == (wedge < GX_PI);
  }
  if (grazes_ahead) return gx_parts_on_left(cache, ahead, other);
  if (grazes_back) return !gx_parts_on_left(cache, back, other);
  return full_turn(from_ahead) < wedge;
}

bool gx_changes_side(gx_cache *cache, gx_meeting at) {
  const gx_ray ahead = ray_from(cache, at.a, 1), back = ray_from(cache, at.a, -1);
  const gx_ray leaving = ray_from(cache, at.b, 1), arriving = ray_from(cache, at.b, -1);
  const double wedge = full_turn(turn_between(&ahead, &back));
  return is_on_left(cache, &ahead, &back, wedge, &leaving) != is_on_left(cache, &ahead, &back, wedge, &arriving);
}

bool gx_leaves_on_left(gx_cache *cache, gx_meeting at, int direction) {
  const gx_ray ahead = ray_from(cache, at.b, 1), back = ray_from(cache, at.b, -1);
  const gx_ray leaving = ray_from(cache, at.a, direction);
  return is_on_left(cache, &ahead, &back, full_turn(turn_between(&ahead, &back)), &leaving);
}
