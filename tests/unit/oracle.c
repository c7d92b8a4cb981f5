/* Both lines get a stop wherever they meet either. Two steps between stops are then either the same or apart. */
#include "unit/oracle.h"

/* The least common multiple of 1 to 32, the cross products on the grid, so that every meeting is at whole numbers. */
static const int64_t SCALE = 144403552893600;
enum { MAX_STOPS = 2 * MAX_GRID_POINTS * MAX_GRID_POINTS };

typedef struct {
  grid_point at;  /* scaled */
  grid_point way; /* of the edge that leaves it, not scaled */
  uint32_t edge;
  geox_point on_globe;
  double distance;
} stop;

typedef struct {
  stop stops[MAX_STOPS];
  int count; /* a ring's last stop, which repeats its first, is not counted */
  bool closed;
  double length;
} route;

static grid_point minus(grid_point a, grid_point b) { return (grid_point){a.x - b.x, a.y - b.y}; }
static int64_t cross(grid_point a, grid_point b) { return a.x * b.y - a.y * b.x; }
static bool same(grid_point a, grid_point b) { return a.x == b.x && a.y == b.y; }

static int compare_fractions(const void *a, const void *b) {
  return GX_ORDER(*(const int64_t *)a, *(const int64_t *)b);
}

/* How far along an edge, out of SCALE, a line has a vertex or passes through. */
static int meetings_along(grid_point from, grid_point way, const grid_line *other, int64_t *fractions) {
  int count = 0;
  for (int i = 0; i < other->count; i++) {
    const grid_point to_vertex = minus(other->at[i], from);
    const grid_point across = minus(other->at[i + 1 < other->count ? i + 1 : i], other->at[i]);
    if (cross(to_vertex, way) == 0) {
      fractions[count++] = way.x ? SCALE / way.x * to_vertex.x : SCALE / way.y * to_vertex.y;
    } else if (cross(way, across)) {
      const int64_t unit = SCALE / cross(way, across), along_other = unit * cross(to_vertex, way);
      if (along_other > 0 && along_other < SCALE) fractions[count++] = unit * cross(to_vertex, across);
    }
  }

  return count;
}

static void add_stop(const grid_map *map, route *made, stop added, int64_t fraction) {
  added.at = (grid_point){added.at.x * SCALE + added.way.x * fraction, added.at.y * SCALE + added.way.y * fraction};
  const stop *last = made->count ? &made->stops[made->count - 1] : NULL;
  if (last && same(last->at, added.at)) return;
  added.on_globe = grid_to_globe(map, (double)added.at.x / (double)SCALE, (double)added.at.y / (double)SCALE);
  made->length = added.distance = last ? last->distance + apart(map->on, last->on_globe, added.on_globe) : 0;
  made->stops[made->count++] = added;
}

static void plan_route(const grid_map *map, const grid_line *line, const grid_line *other, route *made) {
  made->count = 0;
  stop last_edge = {0};
  for (int i = 0; i + 1 < line->count; i++) {
    if (same(line->at[i], line->at[i + 1])) continue;
    last_edge = (stop){.at = line->at[i], .way = minus(line->at[i + 1], line->at[i]), .edge = (uint32_t)i};
    int64_t fractions[2 * MAX_GRID_POINTS];
    int count = meetings_along(last_edge.at, last_edge.way, line, fractions);
    count += meetings_along(last_edge.at, last_edge.way, other, fractions + count);
    qsort(fractions, (size_t)count, sizeof *fractions, compare_fractions);
    for (int k = 0; k < count; k++)
      if (fractions[k] >= 0 && fractions[k] < SCALE) add_stop(map, made, last_edge, fractions[k]);
  }
  add_stop(map, made, last_edge, SCALE);
  made->closed = same(line->at[0], line->at[line->count - 1]);
  made->count -= made->closed;
}

/* -1 past an end. */
static int neighbour(const route *along, int index, int direction) {
  const int next = index + direction;
  if (along->closed) return (next + along->count) % along->count;
  return next < along->count ? next : -1;
}

typedef struct {
  int a, b;
} pair;

typedef struct {
  const route *a, *b;
  geox_row blank;
  bool on_a_loop[MAX_STOPS][MAX_STOPS][2];
  gx_rows *rows;
} survey;

/* Moves on if the lines do so together. A line is not together with the very step that it is taking. */
static bool advance(const survey *found, pair *at, int direction_a, int direction_b) {
  const pair next = {neighbour(found->a, at->a, direction_a), neighbour(found->b, at->b, direction_b)};
  if (next.a < 0 || next.b < 0 || !same(found->a->stops[next.a].at, found->b->stops[next.b].at)) return false;
  if (found->a == found->b && (direction_a > 0 ? at->a : next.a) == (direction_b > 0 ? at->b : next.b)) return false;
  *at = next;
  return true;
}

static double step_length(const route *along, int from, int direction) {
  const int first = direction > 0 ? from : neighbour(along, from, -1);
  return along->stops[first + 1].distance - along->stops[first].distance;
}

static geox_row *add_row(survey *found, geox_kind kind, pair at, double overlap) {
  geox_row row = found->blank;
  row.kind = kind;
  row.point = found->a->stops[at.a].on_globe;
  row.a.edge = found->a->stops[at.a].edge;
  row.b.edge = found->b->stops[at.b].edge;
  row.a.distance = found->a->stops[at.a].distance;
  row.b.distance = found->b->stops[at.b].distance;
  row.overlap = overlap;
  if (!collect_row(&row, found->rows)) abort();
  return &found->rows->at[found->rows->count - 1];
}

static pair in_order(const survey *found, pair at) {
  return found->a == found->b && at.a > at.b ? (pair){at.b, at.a} : at;
}

static void add_stretch_end(survey *found, pair at, int direction_a, int direction_b) {
  double length = 0;
  pair far = at;
  for (int from = far.a; advance(found, &far, direction_a, direction_b); from = far.a) {
    length += step_length(found->a, from, direction_a);
    if (found->a == found->b && far.a == far.b) break; /* the turn */
  }
  far = in_order(found, far);
  /* Where a ring runs back along itself, A's direction says nothing, and the earlier end is the start. */
  const bool runs_back = found->a == found->b && found->a->closed && direction_a != direction_b;
  const bool is_start = runs_back ? at.a < far.a || (at.a == far.a && at.b < far.b) : direction_a > 0;
  add_row(found, is_start ? GEOX_OVERLAP_START : GEOX_OVERLAP_END, at, length);
}

static void add_if_loop(survey *found, pair start, int direction_b) {
  if (start.a != 0 || found->on_a_loop[start.a][start.b][direction_b > 0]) return;
  double length = 0;
  pair at = start;
  for (int from = at.a; advance(found, &at, 1, direction_b); from = at.a) {
    length += step_length(found->a, from, 1);
    if (found->a == found->b && at.a == at.b) return;
    const pair seen = in_order(found, at);
    found->on_a_loop[seen.a][seen.b][direction_b > 0] = true;
    if (seen.a != start.a || seen.b != start.b) continue;
    add_row(found, GEOX_OVERLAP_START, start, length)->b.distance = NAN;
    add_row(found, GEOX_OVERLAP_END, start, length)->b.distance = NAN;
    return;
  }
}

static grid_point ray(const route *along, int index, int direction) {
  const grid_point way = along->stops[direction > 0 ? index : neighbour(along, index, -1)].way;
  return (grid_point){way.x * direction, way.y * direction};
}

/* Strictly between `from` and `to`, going anticlockwise. No ray lies along another of the other line. */
static bool in_wedge(grid_point from, grid_point to, grid_point tested) {
  const bool after_from = cross(from, tested) > 0, before_to = cross(tested, to) > 0;
  return cross(from, to) >= 0 ? after_from && before_to : after_from || before_to;
}

static geox_kind kind_at(const survey *found, pair at) {
  const int ends = (neighbour(found->a, at.a, 1) < 0 || neighbour(found->a, at.a, -1) < 0) +
                   (neighbour(found->b, at.b, 1) < 0 || neighbour(found->b, at.b, -1) < 0);
  if (ends) return ends == 2 ? GEOX_END : GEOX_JUNCTION;
  const grid_point ahead = ray(found->a, at.a, 1), back = ray(found->a, at.a, -1);
  return in_wedge(ahead, back, ray(found->b, at.b, 1)) != in_wedge(ahead, back, ray(found->b, at.b, -1)) ? GEOX_CROSS
                                                                                                         : GEOX_TOUCH;
}

static void add_meeting(survey *found, pair at) {
  if (found->a == found->b && at.a == at.b) {
    if (advance(found, &(pair){at.a, at.b}, -1, 1)) add_stretch_end(found, at, -1, 1);
    return;
  }
  bool on_stretch = false;
  for (int direction_b = -1; direction_b <= 1; direction_b += 2) {
    const bool ahead = advance(found, &(pair){at.a, at.b}, 1, direction_b),
               behind = advance(found, &(pair){at.a, at.b}, -1, -direction_b);
    on_stretch |= ahead || behind;
    if (ahead && behind) add_if_loop(found, at, direction_b);
    if (ahead != behind) add_stretch_end(found, at, ahead ? 1 : -1, ahead ? direction_b : -direction_b);
  }
  if (!on_stretch) add_row(found, kind_at(found, at), at, NAN);
}

void oracle_rows(const grid_map *map, const grid_line *lines, int a, int b, gx_rows *rows) {
  route routes[2];
  plan_route(map, &lines[a], &lines[b], &routes[0]);
  plan_route(map, &lines[b], &lines[a], &routes[1]);
  survey found = {.a = &routes[0], .b = &routes[a != b], .blank = {.a.feature = a, .b.feature = b}, .rows = rows};
  for (int i = 0; i < found.a->count; i++)
    for (int k = a == b ? i : 0; k < found.b->count; k++)
      if (same(found.a->stops[i].at, found.b->stops[k].at)) add_meeting(&found, (pair){i, k});
}
