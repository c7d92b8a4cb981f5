/* The closest intersection, and the next closest. Each start answers for one L1 circle round it. */
#include "geodesic/intersect.h"

typedef struct {
  gx_hit at[8];
  bool excluded[8];
  int count;
  double radius; /* of the circle that each answers for */
} starts;

/* No other intersection lies within 2 t1 of one that is known. */
static void exclude_near(starts *plan, const geox_ellipsoid *ellipsoid, gx_hit known) {
  double reach = 2 * ellipsoid->spacing.half_min_spacing - plan->radius - gx_safety_margin(ellipsoid);
  for (int i = 0; i < plan->count; i++) plan->excluded[i] |= gx_hit_distance(known, plan->at[i]) < reach;
}

gx_hit gx_closest(gx_pair *pair, gx_hit origin) {
  const geox_ellipsoid *ellipsoid = pair->x->ellipsoid;
  const double d = ellipsoid->spacing.max_closest_distance / 2, x = origin.x, y = origin.y;
  starts plan = {
      .at = {{x, y, 0}, {x + d, y, 0}, {x - d, y, 0}, {x, y + d, 0}, {x, y - d, 0}}, .count = 5, .radius = d};
  gx_hit best = {INFINITY, 0, 0};
  for (int i = 0; i < plan.count; i++) {
    if (plan.excluded[i]) continue;
    gx_hit hit = gx_centre_coincident(gx_basic(pair, plan.at[i]), origin);
    double distance = gx_hit_distance(hit, origin);
    if (distance < ellipsoid->spacing.half_min_spacing) return hit;
    if (distance < gx_hit_distance(best, origin)) best = hit;
    exclude_near(&plan, ellipsoid, hit);
  }
  return best;
}

/* Of two that are equally near but for noise, keeps the one found first, so that symmetric cases are repeatable. */
static void keep_nearer(gx_hit *best, gx_hit hit) {
  const gx_hit origin = {0, 0, 0};
  if (gx_hit_distance(hit, origin) * (1 + GX_SOLVER_NOISE) < gx_hit_distance(*best, origin)) *best = hit;
}

gx_hit gx_next(gx_pair *pair) {
  const geox_ellipsoid *ellipsoid = pair->x->ellipsoid;
  const gx_hit origin = {0, 0, 0};
  const double d = 2 * ellipsoid->spacing.half_max_spacing / 3;
  starts plan = {.at = {{-d, -d, 0},
                        {-d, d, 0},
                        {d, -d, 0},
                        {d, d, 0},
                        {-2 * d, 0, 0},
                        {0, 2 * d, 0},
                        {2 * d, 0, 0},
                        {0, -2 * d, 0}},
                 .count = 8,
                 .radius = d};
  gx_hit best = {INFINITY, 0, 0};
  int coincidence = gx_basic(pair, origin).coincidence;
  for (int direction = -1; coincidence && direction <= 1; direction += 2) {
    double conjugate = gx_next_conjugate(pair->x, 0, direction);
    keep_nearer(&best, (gx_hit){conjugate, coincidence * conjugate, coincidence});
  }
  for (int i = 0; i < plan.count; i++) {
    if (plan.excluded[i]) continue;
    gx_hit hit = gx_centre_coincident(gx_basic(pair, plan.at[i]), origin);
    if (gx_hit_distance(hit, origin) < gx_safety_margin(ellipsoid)) {
      /* Lines that only just part at the origin can look coincident further on: that start then stands for the
       * conjugate point on its side. */
      if (coincidence || !hit.coincidence) continue;
      double conjugate = gx_next_conjugate(pair->x, 0, plan.at[i].x + hit.coincidence * plan.at[i].y < 0 ? -1 : 1);
      hit = (gx_hit){conjugate, hit.coincidence * conjugate, hit.coincidence};
    }
    keep_nearer(&best, hit);
    exclude_near(&plan, ellipsoid, hit);
  }
  return best;
}
