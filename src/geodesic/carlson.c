/* By the duplication theorem, which draws the arguments together, and then a Taylor series about their mean.
 * All three integrals share the duplication steps. */
#include "geodesic/carlson.h"

#include "base/vector.h"

/* The series stop at degree 5, so a relative spread r leaves an error of about r^6: 1e-17 here. */
static const double SERIES_SPREAD = 0.0015;
/* Each step quarters the spread; arguments of order 1 need 6. */
enum { MAX_DUPLICATIONS = 16 };

/* RC(1, 1 + e). */
static double degenerate_integral(double e) {
  if (e == 0) return 1;
  double root = sqrt(fabs(e));
  return (e > 0 ? atan(root) : atanh(root)) / root;
}

static double first_kind_series(double x, double y, double z) {
  double mean = (x + y + z) / 3;
  double dx = 1 - x / mean, dy = 1 - y / mean, dz = -(dx + dy);
  double e2 = dx * dy - dz * dz, e3 = dx * dy * dz;
  return (1 + (e3 / 14 - e2 / 10 + e2 * e2 / 24 - 3 * e2 * e3 / 44)) / sqrt(mean);
}

static double third_kind_series(double x, double y, double z, double p) {
  double mean = (x + y + z + 2 * p) / 5;
  double dx = 1 - x / mean, dy = 1 - y / mean, dz = 1 - z / mean, dp = -(dx + dy + dz) / 2;
  double product = dx * dy * dz, dp2 = dp * dp;
  double e2 = dx * dy + dx * dz + dy * dz - 3 * dp2;
  double e3 = product + 2 * e2 * dp + 4 * dp2 * dp;
  double e4 = (2 * product + e2 * dp + 3 * dp2 * dp) * dp;
  double e5 = product * dp2;
  double terms = e3 / 6 - 3 * e2 / 14 + 9 * e2 * e2 / 88 - 3 * e4 / 22 - 9 * e2 * e3 / 52 + 3 * e5 / 26;
  return (1 + terms) / (mean * sqrt(mean));
}

gx_carlson gx_carlson_integrals(double x, double y, double z, double p) {
  const int wants_rj = p > 0;
  if (!wants_rj) p = z;
  double spread = gx_max(gx_max(x, y), gx_max(z, p)) - gx_min(gx_min(x, y), gx_min(z, p));
  double separation = (p - x) * (p - y) * (p - z);
  double weight = 1, rd = 0, rj = 0;
  for (int step = 0; step < MAX_DUPLICATIONS && spread * weight > SERIES_SPREAD * z; step++) {
    double root_x = sqrt(x), root_y = sqrt(y), root_z = sqrt(z);
    double shift = root_x * root_y + root_y * root_z + root_z * root_x;
    rd += 3 * weight / (root_z * (z + shift));
    if (wants_rj) {
      double root_p = sqrt(p);
      double d = (root_p + root_x) * (root_p + root_y) * (root_p + root_z);
      rj += 6 * weight / d * degenerate_integral(weight * weight * weight * separation / (d * d));
    }
    x = (x + shift) / 4;
    y = (y + shift) / 4;
    z = (z + shift) / 4;
    p = (p + shift) / 4;
    weight /= 4;
  }
  return (gx_carlson){.rf = first_kind_series(x, y, z),
                      .rd = rd + weight * third_kind_series(x, y, z, z),
                      .rj = wants_rj ? rj + weight * third_kind_series(x, y, z, p) : 0};
}
