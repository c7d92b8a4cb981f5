#include "geodesic/spacing.h"

#include "geodesic/basic.h"

/* These lengths only steer searches that keep a margin of 7e-4 half circuits, so 1e-9 of one is ample. */
static const double LENGTH_TOLERANCE = 1e-9;
/* Below this |f| a geodesic crosses itself at too fine an angle to locate, and o_c is within f of pi a. */
static const double NEARLY_SPHERICAL = 1e-6;
/* 30 golden sections leave 5e-5 degrees, and an extremum is flat to the square of that. */
enum { MAX_STEPS = 30, GOLDEN_SECTIONS = 30 };

/* Northward from a latitude, the distance at which M21 vanishes, or M12 if `forward`. By the secant method. */
static double parallel_distance(const geox_ellipsoid *ellipsoid, double lat, bool forward) {
  const double half_circuit = gx_half_circuit(ellipsoid);
  gx_geodesic_line meridian;
  gx_geodesic_line_init(&meridian, ellipsoid, (geox_geodesic){lat, 0, 0});
  double previous = 0, previous_scale = 1, distance = half_circuit / 2;
  for (int i = 0; i < MAX_STEPS && fabs(distance - previous) > LENGTH_TOLERANCE * half_circuit; i++) {
    gx_spread spread;
    gx_geodesic_line_position(&meridian, distance, &spread);
    double scale = forward ? spread.scale_12 : spread.scale_21;
    double step = scale * (distance - previous) / (previous_scale - scale);
    previous = distance;
    previous_scale = scale;
    distance += step;
  }
  return distance;
}

double gx_polar_conjugate_length(const geox_ellipsoid *ellipsoid) { return 2 * parallel_distance(ellipsoid, 90, true); }

double gx_polar_parallel_length(const geox_ellipsoid *ellipsoid) {
  const double golden = (sqrt(5) - 1) / 2, sign = ellipsoid->f < 0 ? 1 : -1; /* least if prolate, else greatest */
  double outer = 0, far = 90, inner = golden * far;
  double best = parallel_distance(ellipsoid, inner, false);
  for (int i = 0; i < GOLDEN_SECTIONS; i++) {
    double probe = outer + golden * (inner - outer), distance = parallel_distance(ellipsoid, probe, false);
    if (sign * distance < sign * best) {
      far = inner;
      inner = probe;
      best = distance;
    } else {
      outer = far;
      far = probe;
    }
  }
  return 2 * best;
}

/* How much further a geodesic from the equator is from its self-crossing than from its conjugate point. */
static double self_crossing_excess(const geox_ellipsoid *ellipsoid, double azimuth, double *conjugate) {
  gx_geodesic_line line;
  gx_geodesic_line_init(&line, ellipsoid, (geox_geodesic){0, 0, azimuth});
  *conjugate = gx_next_conjugate(&line, 0, 1);
  gx_hit crossing = gx_basic(&(gx_pair){.x = &line, .y = &line}, (gx_hit){1.5 * *conjugate, -0.5 * *conjugate, 0});
  return fabs(crossing.x) + fabs(crossing.y) - 2 * *conjugate;
}

double gx_oblique_conjugate_length(const geox_ellipsoid *ellipsoid) {
  if (fabs(ellipsoid->f) < NEARLY_SPHERICAL) return GX_PI * ellipsoid->a;
  double conjugate = 0, previous = 44, azimuth = 46;
  double previous_excess = self_crossing_excess(ellipsoid, previous, &conjugate);
  for (int i = 0; i < MAX_STEPS; i++) {
    double excess = self_crossing_excess(ellipsoid, azimuth, &conjugate);
    if (fabs(excess) <= LENGTH_TOLERANCE * conjugate || excess == previous_excess) break;
    double next = azimuth - excess * (azimuth - previous) / (excess - previous_excess);
    previous = azimuth;
    previous_excess = excess;
    azimuth = gx_clamp(next, 30, 60);
  }
  return conjugate;
}

geox_spacing gx_compute_spacing(const geox_ellipsoid *ellipsoid) {
  double equatorial = GX_PI * ellipsoid->b, polar = gx_polar_conjugate_length(ellipsoid);
  double meridian = 2 * gx_solve_inverse(ellipsoid, (geox_point){0, 0}, (geox_point){90, 0}, NULL).length;
  bool oblate = ellipsoid->f >= 0;
  return (geox_spacing){.half_min_spacing = oblate ? equatorial : polar,
                        .max_closest_distance = oblate ? polar : equatorial,
                        .half_max_spacing = oblate ? gx_oblique_conjugate_length(ellipsoid) : meridian,
                        .capture_radius = oblate ? equatorial : gx_polar_parallel_length(ellipsoid),
                        .max_segment_length = meridian};
}
