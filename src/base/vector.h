/* Vectors in Earth-centred x, y, z, and small numeric helpers. */
#ifndef GX_VECTOR_H
#define GX_VECTOR_H

#include <math.h>
#include <stdbool.h>

#define GX_PI 3.14159265358979323846
#define GX_DEGREE (GX_PI / 180)

typedef struct {
  double x, y, z;
} gx_vec;

/* Unlike fmin and fmax these compile to one instruction. Not for NaN. */
static inline double gx_min(double a, double b) { return a < b ? a : b; }
static inline double gx_max(double a, double b) { return a > b ? a : b; }
static inline double gx_clamp(double x, double low, double high) { return gx_min(gx_max(x, low), high); }
static inline double gx_square(double x) { return x * x; }

static inline gx_vec gx_add(gx_vec a, gx_vec b) { return (gx_vec){a.x + b.x, a.y + b.y, a.z + b.z}; }
static inline gx_vec gx_sub(gx_vec a, gx_vec b) { return (gx_vec){a.x - b.x, a.y - b.y, a.z - b.z}; }
static inline gx_vec gx_scale(gx_vec a, double k) { return (gx_vec){a.x * k, a.y * k, a.z * k}; }
static inline double gx_dot(gx_vec a, gx_vec b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
static inline gx_vec gx_cross(gx_vec a, gx_vec b) {
  return (gx_vec){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}
static inline bool gx_is_same_vector(gx_vec a, gx_vec b) { return (a.x == b.x) & (a.y == b.y) & (a.z == b.z); }
static inline double gx_norm(gx_vec a) { return sqrt(gx_dot(a, a)); }
static inline gx_vec gx_unit(gx_vec a) { return gx_scale(a, 1 / gx_norm(a)); }
static inline double gx_chord(gx_vec a, gx_vec b) { return gx_norm(gx_sub(a, b)); }

#endif
