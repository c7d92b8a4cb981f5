/* Plain loops over the lanes, which the compiler turns into vector code once for each instruction set. */
#include "crossings/edge/kernels.h"

#include <string.h>

#ifdef __x86_64__
#include <immintrin.h>
#endif

/* Gives what gx_box_around would; a vertex needs no clamping. Unused lanes get an empty box. */
GX_ALWAYS_INLINE void bound_axis(const gx_space *space, const double *restrict at, const double *restrict margins,
                                 int32_t edges, int32_t lanes, int axis, gx_edge_block *restrict block) {
  const double scale = space->units_per_metre, limit = GX_BOX_LIMIT / scale;
  int32_t *restrict low = block->boxes.low[axis], *restrict high = block->boxes.high[axis];
  int32_t lowest = INT32_MAX, highest = INT32_MIN;
#pragma GCC unroll 1
  for (int32_t i = 0; i < lanes; i++) {
    const int32_t least = (int32_t)(gx_max(gx_min(at[i], at[i + 1]) - margins[i], -limit) * scale) - 1;
    const int32_t most = (int32_t)(gx_min(gx_max(at[i], at[i + 1]) + margins[i], limit) * scale) + 1;
    const int32_t bottom = INT32_MAX ^ -(i < edges), top = ~bottom;
    low[i] = least > bottom ? least : bottom;
    high[i] = most < top ? most : top;
    lowest = low[i] < lowest ? low[i] : lowest;
    highest = high[i] > highest ? high[i] : highest;
  }
  for (int32_t i = lanes; i < GX_LANES; i++) {
    low[i] = INT32_MAX;
    high[i] = INT32_MIN;
  }
  block->box.low[axis] = lowest;
  block->box.high[axis] = highest;
}

/* `lanes` is a constant, at least `edges`. */
GX_ALWAYS_INLINE void bound_block(const gx_space *space, const double *restrict margins, unsigned edges, unsigned lanes,
                                  gx_edge_block *restrict block) {
  bound_axis(space, block->x, margins, (int32_t)edges, (int32_t)lanes, 0, block);
  bound_axis(space, block->y, margins, (int32_t)edges, (int32_t)lanes, 1, block);
  bound_axis(space, block->z, margins, (int32_t)edges, (int32_t)lanes, 2, block);
  block->edges = edges;
}

GX_ALWAYS_INLINE const geox_point *fill_lanes(const geox_point *points, unsigned edges,
                                              geox_point padded[GX_LANES + 1]) {
  for (unsigned i = 0; i <= GX_LANES; i++) padded[i] = points[i < edges ? i : edges];
  return padded;
}

GX_ALWAYS_INLINE void place_block(const gx_space *space, const geox_point *points, gx_edge_block *restrict block) {
  for (unsigned i = 0; i < GX_LANES; i++) {
    gx_vec at = gx_to_xyz(space, points[i]);
    block->x[i] = at.x;
    block->y[i] = at.y;
    block->z[i] = at.z;
  }
  block->x[GX_LANES] = block->x[GX_BLOCK_EDGES];
  block->y[GX_LANES] = block->y[GX_BLOCK_EDGES];
  block->z[GX_LANES] = block->z[GX_BLOCK_EDGES];
}

GX_ALWAYS_INLINE void bound_by_chords(const gx_space *space, unsigned edges, unsigned lanes,
                                      gx_edge_block *restrict block) {
  double margins[GX_LANES];
#pragma GCC unroll 1
  for (unsigned i = 0; i < lanes; i++) margins[i] = space->reach + gx_sag_of(space, gx_block_chord(block, i));
  bound_block(space, margins, edges, lanes, block);
}

GX_ALWAYS_INLINE void set_vertex(gx_edge_block *block, unsigned lane, gx_vec at) {
  block->x[lane] = at.x;
  block->y[lane] = at.y;
  block->z[lane] = at.z;
}

GX_ALWAYS_INLINE gx_vec vertex_from(const gx_space *space, const gx_vec *positions, const geox_point *points,
                                    unsigned i) {
  return positions ? positions[i] : (gx_vec){points[i].lon - space->middle.lon, points[i].lat - space->middle.lat, 0};
}

GX_ALWAYS_INLINE void set_vertices(const gx_space *space, const gx_vec *positions, const geox_point *points,
                                   unsigned edges, unsigned lanes, gx_edge_block *restrict block) {
  const gx_vec last = vertex_from(space, positions, points, edges);
  for (unsigned i = lanes; i <= GX_LANES; i++) set_vertex(block, i, last);
  for (unsigned i = 0; i < lanes; i++)
    set_vertex(block, i, vertex_from(space, positions, points, i < edges ? i : edges));
}

GX_ALWAYS_INLINE void load_lanes(const gx_space *space, const gx_vec *positions, const geox_point *points,
                                 unsigned edges, unsigned lanes, gx_edge_block *restrict block) {
  set_vertices(space, positions, points, edges, lanes, block);
  double reaches[GX_LANES];
  for (unsigned i = 0; i < lanes; i++) reaches[i] = space->reach;
  if (positions)
    bound_by_chords(space, edges, lanes, block);
  else
    bound_block(space, reaches, edges, lanes, block);
}

/* From positions or, if that is NULL, from points in flat bounds. A short block uses only the lanes that it needs. */
GX_ALWAYS_INLINE void load_unconverted(const gx_space *shared, const gx_vec *positions, const geox_point *points,
                                       unsigned edges, gx_edge_block *restrict block) {
  const gx_space space = *shared;
  if (edges <= GX_LANES / 4)
    load_lanes(&space, positions, points, edges, GX_LANES / 4, block);
  else if (edges <= GX_LANES / 2)
    load_lanes(&space, positions, points, edges, GX_LANES / 2, block);
  else
    load_lanes(&space, positions, points, edges, GX_LANES, block);
}

GX_ALWAYS_INLINE void load(const gx_space *shared, const geox_point *points, unsigned edges,
                           gx_edge_block *restrict block) {
  const gx_space space = *shared; /* a copy cannot alias the block */
  geox_point padded[GX_LANES + 1];
  place_block(&space, edges < GX_BLOCK_EDGES ? fill_lanes(points, edges, padded) : points, block);
  bound_by_chords(&space, edges, GX_LANES, block);
}

GX_ALWAYS_INLINE void place(const gx_space *shared, const geox_point *points, size_t count,
                            gx_vec *restrict positions) {
  const gx_space space = *shared;
  for (size_t i = 0; i < count; i++) positions[i] = gx_to_xyz(&space, points[i]);
}

/* `is_rhumb` and `lanes` are constants. */
GX_ALWAYS_INLINE void bound_by_strays(const gx_space *space, bool is_rhumb, const geox_point *at, unsigned edges,
                                      unsigned lanes, gx_edge_block *restrict block) {
  double margins[GX_LANES];
  uint64_t bent = 0;
#pragma GCC unroll 1
  for (uint64_t i = 0; i < lanes; i++) {
    margins[i] = space->reach + gx_stray_of(space, is_rhumb, at[i], at[i + 1]);
    bent |= (uint64_t)gx_is_bent(margins[i], gx_block_chord(block, (unsigned)i)) << i;
  }
  block->bent = (unsigned)bent & ((1U << edges) - 1);
  bound_block(space, margins, edges, lanes, block);
}

GX_ALWAYS_INLINE void load_stray_lanes(const gx_space *space, bool is_rhumb, const geox_point *points,
                                       const gx_vec *positions, unsigned edges, unsigned lanes,
                                       gx_edge_block *restrict block) {
  geox_point at[GX_LANES + 1];
  if (edges == GX_BLOCK_EDGES) {
    memcpy(at, points, GX_LANES * sizeof *at);
    at[GX_LANES] = points[edges];
  } else {
    for (unsigned i = 0; i <= lanes; i++) at[i] = points[i < edges ? i : edges];
  }
  if (positions)
    set_vertices(space, positions, NULL, edges, lanes, block);
  else
    place_block(space, at, block);
  if (is_rhumb)
    bound_by_strays(space, true, at, edges, lanes, block);
  else
    bound_by_strays(space, false, at, edges, lanes, block);
}

GX_ALWAYS_INLINE void load_strays(const gx_space *shared, bool is_rhumb, const geox_point *points,
                                  const gx_vec *positions, unsigned edges, gx_edge_block *restrict block) {
  const gx_space space = *shared;
  if (positions && edges <= GX_LANES / 4)
    load_stray_lanes(&space, is_rhumb, points, positions, edges, GX_LANES / 4, block);
  else
    load_stray_lanes(&space, is_rhumb, points, positions, edges, GX_LANES, block);
}

/* The first of Gauss's two points, from 0 to 1. */
static const double GAUSS_NODE = 0.21132486540518713;

/* Whether an error of x^4 / 180 of a length may be over a rounding of the radius, where x is an edge's step of latitude
 * as a share of its way to the pole. Only near a pole is a short edge steep enough to need the first test. */
GX_ALWAYS_INLINE bool is_too_long_for_gauss(const gx_space *space, double latitude, double north, double length) {
  const double room = 90 - fabs(latitude);
  return (100 * fabs(north) > room) |
         (gx_square(north * north) * length > 180 * DBL_EPSILON * space->a * gx_square(room * room));
}

GX_ALWAYS_INLINE double speed_in_degrees(const gx_space *space, double latitude, double north, double east) {
  const gx_angle lat = gx_sincos(latitude);
  const double shrink = 1 / (1 - space->e2 * lat.sin * lat.sin);
  return sqrt(shrink * (gx_square(north * (1 - space->e2) * shrink) + gx_square(east * lat.cos)));
}

/* Gauss's two points err by under turn^4 / 4320 of the length, and the turn is under 2 x. */
GX_ALWAYS_INLINE double length_in_degrees(const gx_space *space, geox_point start, geox_point end) {
  const double north = end.lat - start.lat, east = end.lon - start.lon;
  return (speed_in_degrees(space, start.lat + north * GAUSS_NODE, north, east) +
          speed_in_degrees(space, end.lat - north * GAUSS_NODE, north, east)) *
         (space->a * GX_DEGREE / 2);
}

/* What a radian of latitude is worth, in radii along the meridian and in isometric latitude. */
typedef struct {
  double meridian, isometric;
} northing;

GX_ALWAYS_INLINE northing northing_at(const gx_space *space, double latitude) {
  const gx_angle lat = gx_sincos(latitude);
  const double shrink = 1 / (1 - space->e2 * lat.sin * lat.sin), flattened = (1 - space->e2) * shrink;
  return (northing){flattened * sqrt(shrink), flattened / (lat.cos + DBL_MIN)};
}

/* A rhumb line is as long as on Mercator's chart, times its step along the meridian over its step in isometric
 * latitude. Gauss's two points give each step to under x^4 / 180. */
GX_ALWAYS_INLINE double rhumb_length(const gx_space *space, geox_point start, geox_point end) {
  const double north = end.lat - start.lat, span = end.lon - start.lon;
  const northing one = northing_at(space, start.lat + north * GAUSS_NODE);
  const northing other = northing_at(space, end.lat - north * GAUSS_NODE);
  const double east = (span - 360 * gx_round(span * (1.0 / 360))) * 2 / (one.isometric + other.isometric);
  return sqrt(north * north + east * east) * (one.meridian + other.meridian) * (space->a * GX_DEGREE / 2);
}

/* `is_rhumb` is a constant. */
GX_ALWAYS_INLINE unsigned measure_drawn(const gx_space *shared, bool is_rhumb, const geox_point *points, unsigned edges,
                                        double *restrict lengths) {
  const gx_space space = *shared;
  geox_point at[GX_LANES + 1];
  fill_lanes(points, edges, at);
  uint64_t long_edges = 0;
  for (uint64_t i = 0; i < GX_LANES; i++) {
    lengths[i] = is_rhumb ? rhumb_length(&space, at[i], at[i + 1]) : length_in_degrees(&space, at[i], at[i + 1]);
    long_edges |= (uint64_t)is_too_long_for_gauss(&space, at[i].lat, at[i + 1].lat - at[i].lat, lengths[i]) << i;
  }
  return (unsigned)long_edges;
}

GX_ALWAYS_INLINE unsigned measure(const gx_space *shared, const gx_edge_block *block, double *restrict lengths) {
  const gx_space space = *shared;
  uint64_t long_edges = 0;
  for (uint64_t i = 0; i < GX_LANES; i++) {
    gx_vec start = {block->x[i], block->y[i], block->z[i]}, end = {block->x[i + 1], block->y[i + 1], block->z[i + 1]};
    lengths[i] = gx_short_length(&space, start, end);
    long_edges |= (uint64_t)(gx_chord(end, start) > space.short_chord) << i;
  }
  return (unsigned)long_edges;
}

/* By gx_may_fold or, if space is NULL, by gx_unbent_may_fold. `lanes` is a constant. */
GX_ALWAYS_INLINE unsigned fold_lanes(const gx_space *space, const gx_edge_block *block, unsigned lanes) {
  double x[GX_LANES + 1], y[GX_LANES + 1], z[GX_LANES + 1];
  x[lanes] = y[lanes] = z[lanes] = 0;
#pragma GCC unroll 1
  for (unsigned i = 0; i < lanes; i++) {
    gx_vec chord = gx_block_chord(block, i);
    x[i] = chord.x;
    y[i] = chord.y;
    z[i] = chord.z;
  }
  uint64_t mask = 0;
#pragma GCC unroll 1
  for (uint64_t i = 0; i < lanes; i++) {
    const gx_vec in = {x[i], y[i], z[i]}, out = {x[i + 1], y[i + 1], z[i + 1]};
    mask |= (uint64_t)(space ? gx_may_fold(space, in, out) : gx_unbent_may_fold(in, out)) << i;
  }
  return (unsigned)mask;
}

GX_ALWAYS_INLINE unsigned folds(const gx_space *shared, const gx_edge_block *block) {
  const gx_space space = *shared;
  return block->edges <= GX_LANES / 4 ? fold_lanes(&space, block, GX_LANES / 4) : fold_lanes(&space, block, GX_LANES);
}

GX_ALWAYS_INLINE unsigned unbent_folds(const gx_edge_block *block) {
  const unsigned sharp =
      block->edges <= GX_LANES / 4 ? fold_lanes(NULL, block, GX_LANES / 4) : fold_lanes(NULL, block, GX_LANES);
  return (sharp | block->bent | block->bent >> 1) & ((1U << (block->edges - 1)) - 1);
}

/* Most nodes have few children that overlap, so those places are filled without a branch. */
GX_ALWAYS_INLINE size_t descend(unsigned (*overlaps)(const gx_boxes *, const gx_box *), const gx_boxes *level,
                                const gx_box *shared, const gx_frontier *parents, gx_frontier *restrict children) {
  enum { USUAL_CHILDREN = 4 };
  const gx_box box = *shared;
  size_t count = 0;
  for (size_t i = 0; i < parents->count && count <= GX_MAX_FRONTIER; i++) {
    const uint32_t first = parents->at[i] * GX_LANES;
    unsigned lanes = overlaps(&level[parents->at[i]], &box);
    uint32_t *next = children->at + count;
    count += (size_t)__builtin_popcount(lanes);
    do {
      for (int k = 0; k < USUAL_CHILDREN; k++, lanes &= lanes - 1)
        *next++ = first + (uint32_t)__builtin_ctz(lanes | 1U << GX_LANES);
    } while (lanes);
  }
  return count;
}

static inline unsigned portable_overlaps(const gx_boxes *boxes, const gx_box *box) {
  static const uint32_t BITS[GX_LANES] = {1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768};
  uint32_t mask = 0;
#pragma GCC unroll 1
  for (int i = 0; i < GX_LANES; i++) {
    uint32_t hit = 1;
    for (int k = 0; k < 3; k++) hit &= (boxes->low[k][i] <= box->high[k]) & (boxes->high[k][i] >= box->low[k]);
    mask |= BITS[i] & -hit;
  }
  return mask;
}

#ifdef __x86_64__
#define AVX2 __attribute__((target("avx2")))
#define AVX512 __attribute__((target("avx512f,avx512dq,avx512vl")))

/* Compilers do not find the instructions that turn comparisons into a mask. */
AVX2 static inline unsigned avx2_overlaps(const gx_boxes *boxes, const gx_box *box) {
  unsigned misses = 0;
  for (int first = 0; first < GX_LANES; first += GX_LANES / 2) {
    __m256i miss = _mm256_setzero_si256();
    for (int k = 0; k < 3; k++) {
      const __m256i low = _mm256_loadu_si256((const void *)&boxes->low[k][first]),
                    high = _mm256_loadu_si256((const void *)&boxes->high[k][first]);
      miss = _mm256_or_si256(miss, _mm256_cmpgt_epi32(low, _mm256_set1_epi32(box->high[k])));
      miss = _mm256_or_si256(miss, _mm256_cmpgt_epi32(_mm256_set1_epi32(box->low[k]), high));
    }
    misses |= (unsigned)_mm256_movemask_ps(_mm256_castsi256_ps(miss)) << first;
  }
  return misses ^ ((1U << GX_LANES) - 1);
}

AVX512 static inline unsigned avx512_overlaps(const gx_boxes *boxes, const gx_box *box) {
  unsigned hits = ~0U;
  for (int k = 0; k < 3; k++)
    hits &= (unsigned)_mm512_mask_cmple_epi32_mask(
        _mm512_cmpge_epi32_mask(_mm512_loadu_si512(boxes->high[k]), _mm512_set1_epi32(box->low[k])),
        _mm512_loadu_si512(boxes->low[k]), _mm512_set1_epi32(box->high[k]));
  return hits;
}
#endif

/* NOLINTBEGIN(bugprone-macro-parentheses): attributes cannot be parenthesised */
#define DEFINE_KERNELS(name, attributes)                                                                               \
  attributes static void name##_load(const gx_space *space, const geox_point *points, unsigned edges,                  \
                                     gx_edge_block *block) {                                                           \
    load(space, points, edges, block);                                                                                 \
  }                                                                                                                    \
  attributes static void name##_load_flat(const gx_space *space, const geox_point *points, unsigned edges,             \
                                          gx_edge_block *block) {                                                      \
    load_unconverted(space, NULL, points, edges, block);                                                               \
  }                                                                                                                    \
  attributes static void name##_load_strays(const gx_space *space, bool is_rhumb, const geox_point *points,            \
                                            const gx_vec *positions, unsigned edges, gx_edge_block *block) {           \
    load_strays(space, is_rhumb, points, positions, edges, block);                                                     \
  }                                                                                                                    \
  attributes static unsigned name##_unbent_folds(const gx_edge_block *block) { return unbent_folds(block); }           \
  attributes static unsigned name##_measure_drawn(const gx_space *space, bool is_rhumb, const geox_point *points,      \
                                                  unsigned edges, double lengths[GX_LANES]) {                          \
    return is_rhumb ? measure_drawn(space, true, points, edges, lengths)                                               \
                    : measure_drawn(space, false, points, edges, lengths);                                             \
  }                                                                                                                    \
  attributes static unsigned name##_measure(const gx_space *space, const gx_edge_block *block,                         \
                                            double lengths[GX_LANES]) {                                                \
    return measure(space, block, lengths);                                                                             \
  }                                                                                                                    \
  attributes __attribute__((nonnull)) static void name##_load_xyz(const gx_space *space, const gx_vec *positions,      \
                                                                  unsigned edges, gx_edge_block *block) {              \
    load_unconverted(space, positions, NULL, edges, block);                                                            \
  }                                                                                                                    \
  attributes static void name##_place(const gx_space *space, const geox_point *points, size_t count,                   \
                                      gx_vec *positions) {                                                             \
    place(space, points, count, positions);                                                                            \
  }                                                                                                                    \
  attributes static unsigned name##_folds(const gx_space *space, const gx_edge_block *block) {                         \
    return folds(space, block);                                                                                        \
  }                                                                                                                    \
  attributes static void name##_descend(const gx_boxes *level, const gx_box *box, const gx_frontier *parents,          \
                                        gx_frontier *children) {                                                       \
    children->count = descend(name##_overlaps, level, box, parents, children);                                         \
  }                                                                                                                    \
  static const gx_kernels                                                                                              \
      name##_kernels = {name##_load,         name##_load_xyz,      name##_place,   name##_load_flat,                   \
                        name##_load_strays,  name##_measure_drawn, name##_measure, name##_folds,                       \
                        name##_unbent_folds, name##_overlaps,      name##_descend};
/* NOLINTEND(bugprone-macro-parentheses) */

DEFINE_KERNELS(portable, )
#ifdef __x86_64__
DEFINE_KERNELS(avx2, AVX2)
DEFINE_KERNELS(avx512, AVX512)
#endif

const gx_kernels *gx_kernels_for(gx_instructions limit) {
#ifdef __x86_64__
  if (limit >= GX_AVX512 && __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl"))
    return &avx512_kernels;
  if (limit >= GX_AVX2 && __builtin_cpu_supports("avx2")) return &avx2_kernels;
#endif
  (void)limit;
  return &portable_kernels;
}
