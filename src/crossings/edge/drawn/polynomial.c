#include "crossings/edge/drawn/polynomial.h"

#include "crossings/space/space.h"

/* Halvings. A value at a turn is then right to 2^-60 of the polynomial's range. */
enum { BISECTIONS = 32 };

double gx_chebyshev_point(int index, int count) { return -gx_sincos(180.0 * index / (count - 1)).cos; }

void gx_to_series(double *values, int count, size_t stride) {
  const int degree = count - 1;
  double series[GX_MAX_TERMS] = {0};
  for (int j = 0; j < count; j++) {
    const double u = gx_chebyshev_point(j, count), value = values[(size_t)j * stride] * (j % degree ? 2 : 1) / degree;
    double before = u, now = 1;
    for (int k = 0; k < count; k++) {
      series[k] += value * now;
      const double next = 2 * u * now - before;
      before = now;
      now = next;
    }
  }
  for (int k = 0; k < count; k++) values[(size_t)k * stride] = series[k] / (k % degree ? 1 : 2);
}

/* By T(k+1) = 2 u T(k) - T(k-1). */
void gx_series_to_powers(double *series, int count, size_t stride) {
  double rows[2][GX_MAX_TERMS + 1] = {{1}, {0, 1}}, powers[GX_MAX_TERMS] = {0};
  for (int k = 0; k < count; k++)
    for (int j = k; j >= 0; j -= 2) {
      double *term = &rows[k % 2][j];
      if (k >= 2) *term = (j ? 2 * rows[1 - k % 2][j - 1] : 0) - *term;
      powers[j] += series[(size_t)k * stride] * *term;
    }
  for (int k = 0; k < count; k++) series[(size_t)k * stride] = powers[k];
}

static bool is_positive(const double *terms, int count, double u) {
  double value = 0;
  while (count) value = value * u + terms[--count];
  return value > 0;
}

/* The slope has at most one root between two of its own turns. */
int gx_turning_points(const double *terms, int count, double turns[GX_MAX_TERMS]) {
  if (count <= 2) return 0;
  double slope[GX_MAX_TERMS] = {0}, bounds[GX_MAX_TERMS] = {0};
  for (int k = 1; k < count; k++) slope[k - 1] = k * terms[k];
  const int inner = gx_turning_points(slope, count - 1, bounds);
  int found = 0;
  for (int i = 0; i <= inner; i++) {
    double low = i ? bounds[i - 1] : -1, high = i < inner ? bounds[i] : 1;
    const bool rises = is_positive(slope, count - 1, high);
    if (is_positive(slope, count - 1, low) == rises) continue;
    for (int step = 0; step < BISECTIONS; step++) {
      const double middle = (low + high) / 2;
      *(is_positive(slope, count - 1, middle) == rises ? &high : &low) = middle;
    }
    turns[found++] = (low + high) / 2;
  }
  return found;
}
