#include "crossings/edge/drawn/projected.h"

#include "base/error.h"
#include "crossings/edge/drawn/polynomial.h"

/* In radii. Over a tile of 50 km and its border, the terms of degree 6 are under 1e-17 times the projection's sixth
 * derivative. */
static const double TILE = 1.0 / 128;
static const double BORDER = 0.25; /* of a tile; so also the longest edge that it holds */
/* In radii: 0.1 um on the Earth, twice the noise of an inverse projection that has been refined against the forward
 * one. */
static const double FIT_ERROR = 1.6e-14;
/* A term under this (10 nm) is noise, which would spoil the direction of a short edge. */
static const double NOISE = 1.6e-15;
/* Halving a smooth curve takes 2^7 off its error. If it takes far less, what is left is the projection's own noise.
 * Beside a pole, an arcsine can make that as large as the square root of a rounding. In radii. */
static const double LEAST_GAIN = 4, MAX_NOISE = 3e-8;
static const double MAX_TILES_OUT = 1e9;
/* Where a map is singular no fit settles. Past this many, each part of an edge may err more than the one before. */
enum { EXACT_FITS = 256, MAX_HALVINGS = 40, FIRST_SLOTS = 64 };

static size_t slot_of(const gx_projection_fit *projection_fit, int32_t x, int32_t y) {
  size_t slot = (size_t)(((uint64_t)(uint32_t)x << 32 | (uint32_t)y) * 0x9E3779B97F4A7C15U >> 33);
  for (;; slot++) {
    const uint32_t held = projection_fit->slots[slot &= projection_fit->slot_count - 1];
    if (!held || (projection_fit->tiles.at[held - 1].x == x && projection_fit->tiles.at[held - 1].y == y)) return slot;
  }
}

static int32_t tile_number(const gx_projection_fit *projection_fit, double at) {
  const double place = at / projection_fit->tile_size;
  return (int32_t)place - (place < (int32_t)place); /* without SSE4, floor would be a slow call */
}

static const gx_tile *tile_of(const gx_projection_fit *projection_fit, geox_point point) {
  return &projection_fit->tiles.at[projection_fit->slots[slot_of(projection_fit, tile_number(projection_fit, point.lon),
                                                                 tile_number(projection_fit, point.lat))] -
                                   1];
}

const gx_tile *gx_tile_of_edge(const gx_projection_fit *projection_fit, geox_point from, geox_point to) {
  if (gx_max(fabs(to.lon - from.lon), fabs(to.lat - from.lat)) > BORDER * projection_fit->tile_size) return NULL;
  const gx_tile *tile = tile_of(projection_fit, from);
  return !projection_fit->has_irregular || (tile->is_regular && tile_of(projection_fit, to)->is_regular) ? tile : NULL;
}

static gx_motion horner(const gx_vec *terms, int count, double u) {
  gx_motion at = {terms[count - 1], {0, 0, 0}};
  for (int k = count - 2; k >= 0; k--) {
    at.velocity = gx_add(gx_scale(at.velocity, u), at.position);
    at.position = gx_add(gx_scale(at.position, u), terms[k]);
  }
  return at;
}

/* Terms of total degree 6 or more are left out. */
gx_motion gx_tile_at(const gx_tile *tile, geox_point point, geox_point step) {
  const double u = (point.lon - tile->centre.lon) * tile->per_unit, v = (point.lat - tile->centre.lat) * tile->per_unit;
  gx_vec position = {0, 0, 0}, by_u = position, by_v = position;
#pragma GCC unroll 6
  for (int k = GX_TILE_TERMS - 1; k >= 0; k--) {
    const gx_motion row = horner(tile->terms[k], GX_TILE_TERMS - k, u);
    by_v = gx_add(gx_scale(by_v, v), position);
    by_u = gx_add(gx_scale(by_u, v), row.velocity);
    position = gx_add(gx_scale(position, v), row.position);
  }
  return (gx_motion){gx_add(tile->origin, position),
                     gx_add(gx_scale(by_u, step.lon * tile->per_unit), gx_scale(by_v, step.lat * tile->per_unit))};
}

gx_motion gx_edge_fit_at(const gx_edge_fit *fit, double fraction) {
  const double rate = 2 / (fit->to - fit->from);
  const gx_motion at = horner(fit->terms, GX_FIT_TERMS, (fraction - fit->from) * rate - 1);
  return (gx_motion){gx_add(fit->start, at.position), gx_scale(at.velocity, rate)};
}

gx_vec gx_projected_vertex(const geox_lines *lines, uint32_t vertex) {
  const gx_projection_fit *projection_fit = &lines->projection_fit;
  const gx_tile *tile = tile_of(projection_fit, lines->points.at[vertex]);
  if (tile->is_regular) return gx_tile_at(tile, lines->points.at[vertex], (geox_point){0, 0}).position;
  /* Edges on an irregular tile are fitted one by one. */
  const size_t next = GX_FIRST_FROM(projection_fit->fits, vertex);
  return next && projection_fit->fits.at[next - 1].edge + 1 == vertex ? projection_fit->fits.at[next - 1].end
                                                                      : projection_fit->fits.at[next].start;
}

/* Overwrites the points. */
static bool sample(const geox_lines *lines, const gx_space *space, geox_point *points, size_t count,
                   gx_vec *positions) {
  if (!lines->options.to_degrees(points, count, lines->options.user)) return false;
  for (size_t i = 0; i < count; i++) {
    if (!(fabs(points[i].lat) <= 90 && isfinite(points[i].lon))) return false;
    positions[i] = gx_to_xyz(space, (geox_point){points[i].lat, remainder(points[i].lon, 360)});
  }
  return true;
}

static void each_axis(void (*change)(double *, int, size_t), gx_vec *values, int count, size_t stride) {
  double plain[3][GX_MAX_TERMS];
  for (int i = 0; i < count; i++) {
    plain[0][i] = values[(size_t)i * stride].x;
    plain[1][i] = values[(size_t)i * stride].y;
    plain[2][i] = values[(size_t)i * stride].z;
  }
  for (int axis = 0; axis < 3; axis++) change(plain[axis], count, 1);
  for (int i = 0; i < count; i++) values[(size_t)i * stride] = (gx_vec){plain[0][i], plain[1][i], plain[2][i]};
}

static void each_way(void (*change)(double *, int, size_t), gx_vec *grid) {
  for (size_t i = 0; i < GX_TILE_TERMS; i++) each_axis(change, grid + i * GX_TILE_TERMS, GX_TILE_TERMS, 1);
  for (size_t i = 0; i < GX_TILE_TERMS; i++) each_axis(change, grid + i, GX_TILE_TERMS, GX_TILE_TERMS);
}

/* At the centre, the least scale is the area scale over the greatest scale. The bend bounds how much it changes over
 * the tile. */
static void bound_tile(gx_tile *tile) {
  for (int j = 0; j < GX_TILE_TERMS; j++)
    for (int i = 0; i + j < GX_TILE_TERMS; i++) tile->bend += (i + j) * (i + j - 1) * gx_norm(tile->terms[j][i]);
  const gx_vec by_u = tile->terms[0][1], by_v = tile->terms[1][0];
  const double least = gx_norm(gx_cross(by_u, by_v)) / sqrt(gx_dot(by_u, by_u) + gx_dot(by_v, by_v));
  tile->is_regular = least > 4 * tile->bend;
  tile->least_scale = (least - 2 * tile->bend) * tile->per_unit;
  tile->bend *= gx_square(tile->per_unit);
}

/* The polynomial has fewer terms than there are samples, so its error at the samples is a real check. */
static void fit_tile(const geox_lines *lines, const gx_space *space, gx_tile *tile) {
  enum { SAMPLES = GX_TILE_TERMS * GX_TILE_TERMS };
  geox_point points[SAMPLES], spoilt[SAMPLES];
  gx_vec positions[SAMPLES], grid[SAMPLES];
  for (int i = 0; i < SAMPLES; i++)
    spoilt[i] = points[i] =
        (geox_point){tile->centre.lat + gx_chebyshev_point(i / GX_TILE_TERMS, GX_TILE_TERMS) / tile->per_unit,
                     tile->centre.lon + gx_chebyshev_point(i % GX_TILE_TERMS, GX_TILE_TERMS) / tile->per_unit};
  if (!sample(lines, space, spoilt, SAMPLES, positions)) return;
  tile->origin = positions[0];
  for (int i = 0; i < SAMPLES; i++) grid[i] = gx_sub(positions[i], tile->origin);
  each_way(gx_to_series, grid);
  for (int i = 0; i < SAMPLES; i++)
    if (i / GX_TILE_TERMS + i % GX_TILE_TERMS >= GX_TILE_TERMS) grid[i] = (gx_vec){0, 0, 0};
  each_way(gx_series_to_powers, grid);
  memcpy(tile->terms, grid, sizeof grid);
  bound_tile(tile);
  for (int i = 0; i < SAMPLES; i++)
    tile->is_regular &= gx_chord(gx_tile_at(tile, points[i], points[i]).position, positions[i]) <= FIT_ERROR * space->a;
  /* The samples cannot show a term of degree 6 in u or v alone. */
  spoilt[0] = tile->centre;
  tile->is_regular = tile->is_regular && sample(lines, space, spoilt, 1, positions) &&
                     gx_chord(gx_add(tile->origin, tile->terms[0][0]), positions[0]) <= FIT_ERROR * space->a;
}

static bool make_room(gx_projection_fit *projection_fit) {
  if (!GX_RESERVE(projection_fit->tiles, 1)) return false;
  if (2 * projection_fit->tiles.count < projection_fit->slot_count) return true;
  const size_t count = projection_fit->slot_count ? 2 * projection_fit->slot_count : FIRST_SLOTS;
  uint32_t *slots = calloc(count, sizeof *slots);
  if (!slots) return false;
  free(projection_fit->slots);
  projection_fit->slots = slots;
  projection_fit->slot_count = count;
  for (uint32_t i = 0; i < projection_fit->tiles.count; i++)
    slots[slot_of(projection_fit, projection_fit->tiles.at[i].x, projection_fit->tiles.at[i].y)] = i + 1;
  return true;
}

geox_status gx_need_tile(geox_lines *lines, const gx_space *space, geox_point point, const gx_tile **tile) {
  gx_projection_fit *projection_fit = &lines->projection_fit;
  const double size = projection_fit->tile_size = TILE * space->a / lines->options.unit;
  if (fabs(point.lon) + fabs(point.lat) > MAX_TILES_OUT * size) return GEOX_ERROR_DATA;
  if (!make_room(projection_fit)) return GEOX_ERROR_MEMORY;
  const int32_t x = tile_number(projection_fit, point.lon), y = tile_number(projection_fit, point.lat);
  uint32_t *slot = &projection_fit->slots[slot_of(projection_fit, x, y)];
  if (!*slot) {
    gx_tile *made = &projection_fit->tiles.at[projection_fit->tiles.count++];
    *made = (gx_tile){
        .x = x, .y = y, .centre = {(y + 0.5) * size, (x + 0.5) * size}, .per_unit = 1 / ((0.5 + BORDER) * size)};
    *slot = (uint32_t)projection_fit->tiles.count;
    fit_tile(lines, space, made);
    projection_fit->has_irregular |= !made->is_regular;
    if (made->is_regular) projection_fit->least_scale = gx_min(projection_fit->least_scale, made->least_scale);
  }
  *tile = &projection_fit->tiles.at[*slot - 1];
  return GEOX_OK;
}

geox_status gx_locate(geox_lines *lines, const gx_space *space, geox_point point, gx_vec *position) {
  const gx_tile *tile = NULL;
  GX_TRY(gx_need_tile(lines, space, point, &tile));
  if (!tile->is_regular) return sample(lines, space, &point, 1, position) ? GEOX_OK : GEOX_ERROR_DATA;
  *position = gx_tile_at(tile, point, (geox_point){0, 0}).position;
  return GEOX_OK;
}

typedef struct {
  geox_lines *lines;
  const gx_space *space;
  uint32_t edge;
  geox_point from, to;
  size_t first_fit;
} fitting;

/* Drops the highest terms that are noise, and keeps the ends where they are. */
static void finish_fit(gx_edge_fit *fit, double noise) {
  for (int k = GX_FIT_TERMS - 1; k >= 2 && gx_norm(fit->terms[k]) <= noise; k--) {
    fit->terms[k % 2] = gx_add(fit->terms[k % 2], fit->terms[k]);
    fit->terms[k] = (gx_vec){0, 0, 0};
  }
  each_axis(gx_series_to_powers, fit->terms, GX_FIT_TERMS, 1);
  for (int k = 2; k < GX_FIT_TERMS; k++) fit->bend += k * (k - 1) * gx_norm(fit->terms[k]);
  fit->bend *= gx_square(2 / (fit->to - fit->from));
}

/* Gives the fit as a Chebyshev series. False if that part of the edge is off the map. */
static bool try_fit(const fitting *work, double from, double to, gx_edge_fit *fit) {
  *fit = (gx_edge_fit){.edge = work->edge, .from = from, .to = to};
  geox_point points[GX_FIT_TERMS];
  for (int i = 0; i < GX_FIT_TERMS; i++) {
    const double at = from + (to - from) * (gx_chebyshev_point(i, GX_FIT_TERMS) + 1) / 2;
    points[i] = at == 1 ? work->to
                        : (geox_point){work->from.lat + (work->to.lat - work->from.lat) * at,
                                       work->from.lon + (work->to.lon - work->from.lon) * at};
  }
  if (!sample(work->lines, work->space, points, GX_FIT_TERMS, fit->terms)) return false;
  fit->start = fit->terms[0];
  fit->end = fit->terms[GX_FIT_TERMS - 1];
  for (int i = 0; i < GX_FIT_TERMS; i++) fit->terms[i] = gx_sub(fit->terms[i], fit->start);
  each_axis(gx_to_series, fit->terms, GX_FIT_TERMS, 1);
  return true;
}

static double error_of(const gx_edge_fit *fit) {
  return gx_max(gx_norm(fit->terms[GX_FIT_TERMS - 1]), gx_norm(fit->terms[GX_FIT_TERMS - 2]));
}

/* Its points will be put back on the ellipsoid, which bends it by up to the curvature times its speed squared. It also
 * meets its neighbours at a kink, of up to its error times its degree squared (Markov's inequality). */
static void mark_rough(const gx_space *space, gx_edge_fit *fit, double error) {
  double speed = 0;
  for (int k = 1; k < GX_FIT_TERMS; k++) speed += k * gx_norm(fit->terms[k]);
  const double kink = gx_square(GX_FIT_TERMS - 1) * error;
  fit->is_rough = true;
  fit->bend += (space->curvature * gx_square(speed) + kink) * gx_square(2 / (fit->to - fit->from));
}

static geox_status refine(const fitting *work, gx_edge_fit *fit, int halvings) {
  gx_projection_fit *projection_fit = &work->lines->projection_fit;
  const double made = (double)(projection_fit->fits.count - work->first_fit), error = error_of(fit),
               middle = (fit->from + fit->to) / 2;
  double noise = NOISE * work->space->a;
  if (error > FIT_ERROR * work->space->a * exp2(gx_max(0, made - EXACT_FITS) / 16) && halvings < MAX_HALVINGS) {
    gx_edge_fit halves[2];
    if (!try_fit(work, fit->from, middle, &halves[0]) || !try_fit(work, middle, fit->to, &halves[1]))
      return GEOX_ERROR_DATA;
    if (error > MAX_NOISE * work->space->a || gx_max(error_of(&halves[0]), error_of(&halves[1])) < error / LEAST_GAIN) {
      GX_TRY(refine(work, &halves[0], halvings + 1));
      return refine(work, &halves[1], halvings + 1);
    }
    noise = 2 * error;
  }
  finish_fit(fit, noise);
  if (error > FIT_ERROR * work->space->a) mark_rough(work->space, fit, error);
  return GX_PUSH(projection_fit->fits, *fit) ? GEOX_OK : GEOX_ERROR_MEMORY;
}

geox_status gx_fit_edge(geox_lines *lines, const gx_space *space, uint32_t edge, geox_point from, geox_point to) {
  if (gx_tile_of_edge(&lines->projection_fit, from, to)) return GEOX_OK;
  const fitting work = {lines, space, edge, from, to, lines->projection_fit.fits.count};
  gx_edge_fit whole;
  return try_fit(&work, 0, 1, &whole) ? refine(&work, &whole, 0) : GEOX_ERROR_DATA;
}
