#include "crossings/edge/drawn/orientation.h"

#include <float.h>
#include <math.h>

/* Each product has three roundings and their difference one: under 2 epsilon of their sizes. */
static const double FILTER = 2 * DBL_EPSILON;
enum { PRODUCTS = 6 };

/* Adds to a sum of doubles that do not overlap and rise in size, losing nothing. */
static void add_exactly(double *parts, int count, double term) {
  for (int i = 0; i < count; i++) {
    const double sum = term + parts[i], taken = sum - term;
    parts[i] = (term - (sum - taken)) + (parts[i] - taken);
    term = sum;
  }
  parts[count] = term;
}

double gx_orientation(geox_point from, geox_point to, geox_point point) {
  const double one = (to.lon - from.lon) * (point.lat - from.lat), other = (to.lat - from.lat) * (point.lon - from.lon);
  if (fabs(one - other) > FILTER * (fabs(one) + fabs(other))) return one - other;
  const double factors[PRODUCTS][2] = {{from.lon, to.lat},   {-from.lat, to.lon},   {to.lon, point.lat},
                                       {-to.lat, point.lon}, {point.lon, from.lat}, {-point.lat, from.lon}};
  double parts[2 * PRODUCTS], sum = 0;
  for (int i = 0; i < PRODUCTS; i++) {
    const double product = factors[i][0] * factors[i][1];
    add_exactly(parts, 2 * i, fma(factors[i][0], factors[i][1], -product));
    add_exactly(parts, 2 * i + 1, product);
  }
  for (int i = 0; i < 2 * PRODUCTS; i++) sum += parts[i];
  return sum;
}
