#include "geodesic/ellipsoid.h"

#include "base/error.h"
#include "geodesic/spacing.h"

#include <stdlib.h>

/* PROJ's sixth-order series is exact to rounding up to this |f|. */
static const double MAX_SERIES_FLATTENING = 1.0 / 50;
/* The paper's bounds on the spacing of intersections hold in this range. */
static const double MIN_FLATTENING = -1.0 / 4, MAX_FLATTENING = 1.0 / 5;
/* Keeps the fourth power of any length inside the range of a double. */
static const double MIN_RADIUS = 1e-30, MAX_RADIUS = 1e30;

const char *geox_version(void) { return GEOX_VERSION_TEXT; }

/* atanh(e) / e, continued to imaginary e. */
static double area_factor(double e2) {
  if (e2 == 0) return 1;
  double e = sqrt(fabs(e2));
  return (e2 > 0 ? atanh(e) : atan(e)) / e;
}

void gx_ellipsoid_init(geox_ellipsoid *ellipsoid, double radius, double flattening, unsigned flags) {
  double a = radius, b = radius * (1 - flattening), e2 = flattening * (2 - flattening);
  /* The principal curvatures are a/b^2 and 1/a on the equator, where they differ most, and b/a^2 at the poles.
   * A geodesic's torsion is at most half their difference. */
  *ellipsoid =
      (geox_ellipsoid){.a = a,
                       .b = b,
                       .f = flattening,
                       .e2 = e2,
                       .second_e2 = e2 / gx_square(1 - flattening),
                       .authalic_radius = sqrt((a * a + b * b * area_factor(e2)) / 2),
                       .max_curvature = gx_max(a / (b * b), b / (a * a)),
                       .max_torsion = fabs(a / (b * b) - 1 / a) / 2,
                       .elliptic = (flags & GEOX_ELLIPSOID_ELLIPTIC) || fabs(flattening) > MAX_SERIES_FLATTENING};
  geod_init(&ellipsoid->series, radius, flattening);
  ellipsoid->spacing = gx_compute_spacing(ellipsoid);
}

geox_status geox_ellipsoid_create(double radius, double flattening, unsigned flags, geox_ellipsoid **ellipsoid,
                                  geox_error *error) {
  if (!ellipsoid) return GX_NULL_ARGUMENT(error);
  *ellipsoid = NULL;
  if (!(radius >= MIN_RADIUS && radius <= MAX_RADIUS))
    return GX_FAIL(error, GEOX_ERROR_ARGUMENT, "equatorial radius %g is not between %g and %g", radius, MIN_RADIUS,
                   MAX_RADIUS);
  if (!(flattening >= MIN_FLATTENING && flattening <= MAX_FLATTENING))
    return GX_FAIL(error, GEOX_ERROR_ARGUMENT, "flattening %.12g is not between -1/4 and 1/5%s", flattening,
                   flattening > 5 ? " (for an inverse flattening N, write 1/N)" : "");
  if (flags & ~GEOX_ELLIPSOID_ELLIPTIC) return GX_FAIL(error, GEOX_ERROR_ARGUMENT, "unknown flags %#x", flags);
  *ellipsoid = malloc(sizeof **ellipsoid);
  if (!*ellipsoid) return GX_NO_MEMORY(error);
  gx_ellipsoid_init(*ellipsoid, radius, flattening, flags);
  return GEOX_OK;
}

void geox_ellipsoid_destroy(geox_ellipsoid *ellipsoid) { free(ellipsoid); }

geox_status geox_ellipsoid_spacing(const geox_ellipsoid *ellipsoid, geox_spacing *spacing, geox_error *error) {
  if (!ellipsoid || !spacing) return GX_NULL_ARGUMENT(error);
  *spacing = ellipsoid->spacing;
  return GEOX_OK;
}
