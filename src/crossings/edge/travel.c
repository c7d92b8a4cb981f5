#include "crossings/edge/travel.h"

/* Newton's method needs three or four. The rest are for halving, where a map is singular. */
enum { MAX_STEPS = 60 };
/* Part of the edge. A Newton step this small leaves an error of about its square: under rounding. */
static const double LAST_STEP = 1e-8;

void gx_travel_start(gx_travel *travel, gx_cache *cache, gx_edge_id id, const gx_vec ends[2]) {
  travel->edge.id = id;
  if (gx_is_geodesic(id)) gx_edge_between(id, ends[0], ends[1], &travel->edge);
  travel->path = gx_path_of(cache, &travel->edge);
  travel->length = gx_path_length(&travel->path, 1);
}

static double fraction_at(const gx_travel *travel, double part) {
  const gx_path *path = &travel->path;
  if (path->chart == GX_NO_CHART || path->chart == GX_PLANE || part <= 0 || part >= 1) return part;
  double low = 0, high = 1, fraction = part;
  for (int i = 0; i < MAX_STEPS; i++) {
    const double excess = gx_path_length(path, fraction) - part * travel->length;
    const double next = fraction - excess / gx_norm(gx_path_at(path, fraction).velocity);
    if (fabs(next - fraction) <= LAST_STEP) return gx_clamp(next, 0, 1);
    *(excess > 0 ? &high : &low) = fraction;
    fraction = next > low && next < high ? next : (low + high) / 2;
  }
  return fraction;
}

gx_travel_point gx_travel_at(const gx_travel *travel, double part) {
  const double fraction = fraction_at(travel, part);
  const gx_motion at = gx_path_at(&travel->path, fraction);
  const double speed = gx_norm(at.velocity);
  return (gx_travel_point){{at.position, gx_scale(at.velocity, speed > 0 ? travel->length / speed : 0)}, fraction};
}

/* A curve whose second derivative is at most B over a unit range keeps within B / 8 of its chord. Its length keeps
 * within B / 8 of an even pace too, unless it is a geodesic, whose pace is even already. */
static double stray_on(const gx_path *path, double from, double to) {
  return gx_path_bend(path, from, to) * gx_square(to - from) / (path->chart == GX_NO_CHART ? 8 : 4);
}

double gx_travel_stray(const gx_travel *travel, double from, double to) { return stray_on(&travel->path, from, to); }

double gx_edge_stray(gx_edge_id id, const gx_vec ends[2]) {
  if (!gx_is_geodesic(id)) {
    const gx_path path = gx_drawn_path(id);
    return stray_on(&path, 0, 1);
  }
  /* Up to half a radius, an arc is under 1.02 of its chord. */
  const gx_space *space = id.set->space;
  const double chord = gx_chord(ends[0], ends[1]);
  const double length = chord * space->curvature <= 0.5 ? 1.02 * chord : gx_geodesic_length(space, gx_edge_ends(id));
  return space->curvature * gx_square(length) / 8;
}
