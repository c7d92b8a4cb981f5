/* Carlson's symmetric elliptic integrals. */
#ifndef GX_CARLSON_H
#define GX_CARLSON_H

typedef struct {
  double rf; /* RF(x, y, z) */
  double rd; /* RD(x, y, z) */
  double rj; /* RJ(x, y, z, p) */
} gx_carlson;

/* x >= 0 and y, z, p > 0. With p = 0, rj is not computed. */
gx_carlson gx_carlson_integrals(double x, double y, double z, double p);

#endif
