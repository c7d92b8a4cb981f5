#include "unit/near_oracle.h"

enum { PARTS = 4, NODES = 9, MAX_PIECES = 64, SECTIONS = 32, LEAVING_SAMPLES = 16 };
/* Part of the limit. The sections find a crossing to well within it. */
static const double MEETING = 1e-4;

/* Its places run from 0 to the number of pieces. */
typedef struct {
  const chart *map;
  const geox_point *points;
  int pieces;
  bool is_ring;
  double nodes[NODES];
  gx_vec values[MAX_PIECES][NODES];
} curve;

static geox_point exact_point(const curve *line, double place) {
  const int edge = (int)fmin(place, line->pieces - 1) / PARTS;
  return chart_between(line->map, line->points + edge, place / PARTS - edge);
}

static void fit_curve(curve *line, const chart *map, const sketch *drawn, size_t number) {
  const size_t edges = drawn->ends.at[number] - sketch_start(drawn, number) - 1;
  const geox_point *points = drawn->points.at + sketch_start(drawn, number);
  if (edges * PARTS > MAX_PIECES) abort();
  *line = (curve){.map = map, .points = points, .pieces = (int)edges * PARTS};
  line->is_ring = points->lat == points[edges].lat && points->lon == points[edges].lon;
  const gx_space space = gx_space_of(body(WGS84), 0);
  for (int k = 0; k < NODES; k++) line->nodes[k] = (1 - cos(GX_PI * k / (NODES - 1))) / 2;
  for (int i = 0; i < line->pieces * NODES; i++) {
    const int piece = i / NODES;
    const geox_point at = exact_point(line, piece + line->nodes[i % NODES]);
    line->values[piece][i % NODES] = map->is_plane ? (gx_vec){at.lon, at.lat, 0} : gx_to_xyz(&space, at);
  }
}

/* By the barycentric formula. */
static gx_vec position(const curve *line, double place) {
  if (line->is_ring) place = fmod(place + line->pieces, line->pieces);
  place = gx_clamp(place, 0, line->pieces);
  const int piece = (int)gx_min(place, line->pieces - 1);
  const gx_vec *values = line->values[piece];
  gx_vec sum = {0, 0, 0};
  double total = 0;
  for (int k = 0; k < NODES; k++) {
    const double from_node = place - piece - line->nodes[k];
    if (from_node == 0) return values[k];
    const double weight = (k % 2 ? -1 : 1) * (k % (NODES - 1) ? 1 : 0.5) / from_node;
    sum = gx_add(sum, gx_scale(gx_sub(values[k], values[0]), weight));
    total += weight;
  }
  return gx_add(values[0], gx_scale(sum, 1 / total));
}

typedef struct {
  double s, t, gap;
} approach;

typedef struct {
  const curve *a, *b;
  double limit;
  int i, j; /* the pieces in hand */
  double s; /* and the place of A */
  gx_vec at;
} cell;

static approach closer(approach one, approach other) { return other.gap < one.gap ? other : one; }

static approach least_along(cell pair, int piece, approach (*measure)(const cell *, double)) {
  static const double GOLDEN = 0.6180339887498949;
  double low = piece, high = piece + 1;
  const approach ends = closer(measure(&pair, low), measure(&pair, high));
  approach left = measure(&pair, high - GOLDEN), right = measure(&pair, low + GOLDEN);
  for (int step = 0; step < SECTIONS; step++) {
    if (left.gap < right.gap) {
      high = low + GOLDEN * (high - low);
      right = left;
      left = measure(&pair, high - GOLDEN * (high - low));
    } else {
      low = high - GOLDEN * (high - low);
      left = right;
      right = measure(&pair, low + GOLDEN * (high - low));
    }
  }
  return closer(ends, closer(left, right));
}

static approach to_place(const cell *pair, double t) {
  return (approach){pair->s, t, gx_chord(pair->at, position(pair->b, t))};
}

static approach to_piece(const cell *pair, double s) {
  return least_along((cell){.b = pair->b, .s = s, .at = position(pair->a, s)}, pair->j, to_place);
}

/* A piece keeps within 0.6 of its chord's length of its middle. */
static approach least_in(cell pair) {
  const gx_vec *a = pair.a->values[pair.i], *b = pair.b->values[pair.j];
  const double reach = 0.6 * (gx_chord(a[0], a[NODES - 1]) + gx_chord(b[0], b[NODES - 1])) + pair.limit;
  return gx_chord(a[NODES / 2], b[NODES / 2]) > reach ? (approach){.gap = INFINITY}
                                                      : least_along(pair, pair.i, to_piece);
}

static void add_miss(const cell *pair, approach best, expected_miss miss, expected_misses *misses) {
  if (best.gap <= MEETING * pair->limit || best.gap > pair->limit) return;
  miss.gap = pair->a->map->is_plane ? best.gap
                                    : apart(body(WGS84), exact_point(pair->a, best.s), exact_point(pair->b, best.t));
  if (!GX_PUSH(*misses, miss)) abort();
}

static double end_of_run(const cell *pair, double inside, double outside) {
  if (to_piece(pair, outside).gap <= pair->limit) return outside;
  for (int step = 0; step < SECTIONS; step++) {
    const double middle = (inside + outside) / 2;
    *(to_piece(pair, middle).gap <= pair->limit ? &inside : &outside) = middle;
  }
  return inside;
}

typedef struct {
  gx_range places;
  approach best;
} run;

static int by_start(const void *left, const void *right) {
  return GX_ORDER(((const run *)left)->places.low, ((const run *)right)->places.low);
}

static void add_misses_between(cell pair, expected_miss miss, expected_misses *misses) {
  static run runs[MAX_PIECES * MAX_PIECES];
  size_t count = 0, joined = 0;
  for (pair.i = 0; pair.i < pair.a->pieces; pair.i++)
    for (pair.j = 0; pair.j < pair.b->pieces; pair.j++) {
      const approach best = least_in(pair);
      if (best.gap <= pair.limit)
        runs[count++] = (run){{end_of_run(&pair, best.s, pair.i), end_of_run(&pair, best.s, pair.i + 1)}, best};
    }
  qsort(runs, count, sizeof *runs, by_start);
  for (size_t k = 0; k < count; k++) {
    run *last = joined && runs[k].places.low <= runs[joined - 1].places.high ? &runs[joined - 1] : NULL;
    if (last)
      *last = (run){{last->places.low, fmax(last->places.high, runs[k].places.high)}, closer(last->best, runs[k].best)};
    else
      runs[joined++] = runs[k];
  }
  if (pair.a->is_ring && joined > 1 && runs->places.low == 0 && runs[joined - 1].places.high == pair.a->pieces)
    runs->best = closer(runs->best, runs[--joined].best);
  for (size_t k = 0; k < joined; k++) add_miss(&pair, runs[k].best, miss, misses);
}

static bool leaves(const cell *pair, double from, double to, double centre) {
  for (int i = (int)ceil(from * LEAVING_SAMPLES); i < to * LEAVING_SAMPLES; i++)
    if (gx_chord(position(pair->a, (double)i / LEAVING_SAMPLES), position(pair->a, centre)) > pair->limit) return true;
  return false;
}

static bool counts(const cell *pair, approach at) {
  static const double STEP = 1e-4, NOISE_IN_GAP = 1e-8;
  const curve *line = pair->a;
  for (int i = 0; i < 4; i++) {
    const double step = i % 2 ? STEP : -STEP, moved = (i < 2 ? at.s : at.t) + step, other = i < 2 ? at.t : at.s;
    if (gx_chord(position(line, moved), position(line, other)) < at.gap - NOISE_IN_GAP) return false;
  }
  const double round = at.s + line->pieces;
  return leaves(pair, at.s, at.t, at.s) && leaves(pair, at.s, at.t, at.t) &&
         (!line->is_ring || (leaves(pair, at.t, round, at.s) && leaves(pair, at.t, round, at.t)));
}

static bool is_near_piece(cell pair, int joint, int piece, double limit) {
  pair.j = piece;
  return to_piece(&pair, joint).gap <= limit;
}

/* Floods a set of cells, through each side that holds a close pair. A meeting has a gap of 0. */
static approach flood(cell pair, bool seen[MAX_PIECES][MAX_PIECES]) {
  const int pieces = pair.a->pieces, one = (pair.i + pieces) % pieces, other = (pair.j + pieces) % pieces;
  approach best = {.gap = INFINITY};
  if (!pair.a->is_ring && (one != pair.i || other != pair.j)) return best;
  const int i = pair.i = one < other ? one : other, j = pair.j = one + other - i;
  if (seen[i][j]) return best;
  seen[i][j] = true;
  const bool wraps = pair.a->is_ring && j - i == pieces - 1;
  const double meeting = MEETING * pair.limit;
  if (j == i + 1 || wraps) {
    if (is_near_piece(pair, i + wraps, j, meeting) || is_near_piece(pair, j + !wraps, i, meeting)) best.gap = 0;
  } else if (j > i) {
    const approach own = least_in(pair);
    if (own.gap <= meeting || counts(&pair, own)) best = own;
  }
  for (int side = 0; side < 4; side++) {
    const int step = side % 2 ? 1 : -1;
    if (is_near_piece(pair, (side < 2 ? i : j) + side % 2, side < 2 ? j : i, pair.limit)) {
      cell next = pair;
      *(side < 2 ? &next.i : &next.j) += step;
      best = closer(best, flood(next, seen));
    }
  }
  return best;
}

static void add_own_misses(cell pair, expected_miss miss, expected_misses *misses) {
  bool seen[MAX_PIECES][MAX_PIECES] = {{false}};
  for (pair.i = 0; pair.i < pair.a->pieces; pair.i++)
    for (pair.j = pair.i; pair.j < pair.a->pieces; pair.j++)
      if (!seen[pair.i][pair.j] && least_in(pair).gap <= pair.limit) add_miss(&pair, flood(pair, seen), miss, misses);
}

expected_misses near_misses_by_force(const chart *map, const sketch *drawn, double limit) {
  static curve a, b;
  expected_misses misses = {0};
  for (size_t i = 0; i < drawn->ends.count; i++) {
    fit_curve(&a, map, drawn, i);
    add_own_misses((cell){.a = &a, .b = &a, .limit = limit}, (expected_miss){i, i, 0}, &misses);
    for (size_t k = i + 1; k < drawn->ends.count; k++) {
      fit_curve(&b, map, drawn, k);
      add_misses_between((cell){.a = &a, .b = &b, .limit = limit}, (expected_miss){i, k, 0}, &misses);
    }
  }
  return misses;
}
