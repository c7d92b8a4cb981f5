/* The work and the error of a million closest intersections on WGS 84, beside the paper's figures. */
#include "geodesic/ellipsoid.h"
#include "geodesic/intersect.h"
#include "support/random.h"

#include <stdio.h>

enum { CASES = 1000000 };

static int compare_gaps(const void *a, const void *b) { return GX_ORDER(*(const double *)a, *(const double *)b); }

int main(void) {
  static double gaps[CASES];
  geox_ellipsoid wgs84;
  gx_ellipsoid_init(&wgs84, GEOX_WGS84_RADIUS, GEOX_WGS84_FLATTENING, 0);
  random_state random = 2308;
  const gx_hit origin = {0, 0, 0};
  double inverse_solutions = 0, basic_runs = 0, accepted = 0;
  for (int i = 0; i < CASES; i++) {
    gx_geodesic_line x, y;
    gx_geodesic_line_init(&x, &wgs84, random_geodesic(&random));
    gx_geodesic_line_init(&y, &wgs84, random_geodesic(&random));
    gx_pair pair = {.x = &x, .y = &y};
    const gx_hit hit = gx_closest(&pair, origin);
    inverse_solutions += pair.inverse_solutions;
    basic_runs += pair.basic_runs;
    accepted += pair.basic_runs == 1 && gx_hit_distance(hit, origin) < wgs84.spacing.half_min_spacing;
    gaps[i] = 1e9 * gx_solve_inverse(&wgs84, gx_point_of(gx_geodesic_line_position(&x, hit.x, NULL)),
                                     gx_point_of(gx_geodesic_line_position(&y, hit.y, NULL)), NULL)
                        .length;
  }
  qsort(gaps, CASES, sizeof *gaps, compare_gaps);
  printf("\n| Figure | geox | The paper |\n|---|---|---|\n");
  printf("| Inverse solutions per closest intersection | %.2f | 3.16 |\n", inverse_solutions / CASES);
  printf("| First answers accepted at once | %.2f%% | 99.55%% |\n", 100 * accepted / CASES);
  printf("| Basic runs per call | %.4f | 1.0056 |\n", basic_runs / CASES);
  printf("| Gap between the two computed points | median %.1f nm, greatest %.1f nm | about 25 nm |\n", gaps[CASES / 2],
         gaps[CASES - 1]);
  return 0;
}
