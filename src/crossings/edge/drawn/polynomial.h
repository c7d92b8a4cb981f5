/* Polynomials of low degree in a u that runs from -1 to 1, as their terms in rising powers. */
#ifndef GX_POLYNOMIAL_H
#define GX_POLYNOMIAL_H

#include <stddef.h>

enum { GX_MAX_TERMS = 9 };

/* Chebyshev's points, from -1 up to 1. */
double gx_chebyshev_point(int index, int count);
/* Each of these works in place on `count` numbers that lie `stride` apart. */
/* From values at those points to Chebyshev's series. */
void gx_to_series(double *values, int count, size_t stride);
void gx_series_to_powers(double *series, int count, size_t stride);

/* Where it turns, rising and inside (-1, 1). Returns how many. */
int gx_turning_points(const double *terms, int count, double turns[GX_MAX_TERMS]);

#endif
