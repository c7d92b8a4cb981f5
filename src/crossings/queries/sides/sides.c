/* The sides of a row. Left and right come from the two lines; for a ring, a point to each side tells which is inside.
 */
#include "base/error.h"
#include "crossings/edge/approach.h"
#include "crossings/queries/inside/areas.h"
#include "crossings/queries/options.h"
#include "crossings/queries/sides/left_or_right.h"
#include "crossings/scan/query.h"
#include "crossings/store/points.h"

enum { CURVE_SLOTS = 1 << 14 };

/* Radians. Edges that cross in mid-edge at a greater angle have their sides from their azimuths. */
static const double PLAIN_ANGLE = 0.1;

/* Where a ring's sides are sampled, in turn until they differ. */
static const struct {
  bool is_at_row;  /* if that is in mid-edge */
  double fraction; /* of the edge, otherwise: just past a corner, or away from any symmetry */
  double offset;   /* in least tolerances */
} SAMPLES[] = {{true, 1.0 / 64, 64}, {false, 0.382, 4}};

struct geox_sides {
  const geox_points *points; /* if they are A */
  gx_space space;
  gx_prepared_lines sets[2];
  const gx_prepared_lines *a, *b;
  gx_cache *cache;
  gx_areas areas;
};

const char *geox_side_name(geox_side side) {
  static const char *const NAMES[] = {NULL, "left", "right", "inside", "outside"};
  return (unsigned)side < GX_COUNT(NAMES) ? NAMES[side] : NULL;
}

void geox_sides_destroy(geox_sides *sides) {
  if (!sides) return;
  gx_areas_free(&sides->areas);
  gx_prepared_lines_free(&sides->sets[0]);
  gx_prepared_lines_free(&sides->sets[1]);
  gx_cache_destroy(sides->cache);
  free(sides);
}

static geox_status prepare(geox_sides *sides, const geox_search *search, const geox_search_options *options,
                           void *user) {
  const geox_lines *sets[] = {search->lines, search->other ? search->other : search->lines};
  sides->space = gx_search_space(sets[0], sets[1], options->snap, 0);
  sides->a = &sides->sets[0];
  sides->b = &sides->sets[search->other != NULL];
  for (gx_prepared_lines *set = sides->sets; set <= sides->b; set++) {
    *set = (gx_prepared_lines){
        .lines = sets[set - sides->sets], .space = &sides->space, .kernels = gx_kernels_for(GX_BEST_INSTRUCTIONS)};
    if (!gx_prepare_for_measuring(set)) return GEOX_ERROR_MEMORY;
  }
  if (!(sides->cache = gx_cache_create(CURVE_SLOTS))) return GEOX_ERROR_MEMORY;
  gx_interrupt interrupt;
  gx_interrupt_init(&interrupt, options->progress, user);
  gx_cache_heed(sides->cache, &interrupt);
  const geox_status status = gx_areas_build(&sides->areas, sides->cache, sides->b);
  gx_cache_heed(sides->cache, NULL);
  return status;
}

geox_status geox_sides_create(const geox_lines *lines, const geox_lines *other, const geox_search_options *options,
                              void *user, geox_sides **sides, geox_error *error) {
  if (!lines || !sides) return GX_NULL_ARGUMENT(error);
  *sides = NULL;
  geox_search_options defaults;
  geox_search_options_init(&defaults);
  if (!options) options = &defaults;
  const geox_search search = gx_search_of(lines, other);
  GX_TRY(gx_check_options(&search, &(geox_search_options){.snap = options->snap}, error));
  geox_sides *made = calloc(1, sizeof *made);
  const geox_status status = made ? prepare(made, &search, options, user) : GEOX_ERROR_MEMORY;
  if (status == GEOX_OK)
    *sides = made;
  else
    geox_sides_destroy(made);
  return gx_explain(status, error);
}

geox_status geox_sides_create_for_points(const geox_points *points, const geox_lines *lines,
                                         const geox_search_options *options, void *user, geox_sides **sides,
                                         geox_error *error) {
  if (!points || !lines) return GX_NULL_ARGUMENT(error);
  GX_TRY(gx_check_same_ground(points, lines, error));
  const geox_status status = geox_sides_create(lines, NULL, options, user, sides, error);
  if (sides && *sides) (*sides)->points = points;
  return status;
}

static geox_side side_in_area(geox_sides *sides, const gx_polyline *ring, geox_point point) {
  const uint32_t area = sides->areas.area_of_line[ring - sides->b->lines->lines.at];
  const double reach = gx_min(gx_target_at(&sides->space, point).noise, sides->space.tolerance);
  const gx_whereabouts found = gx_area_locate(&sides->areas, sides->cache, area, point, reach);
  return found == GX_ON_BOUNDARY ? GEOX_SIDE_NONE : found == GX_OUTSIDE ? GEOX_SIDE_OUTSIDE : GEOX_SIDE_INSIDE;
}

/* Fills in what GEOX_SIDE_LEFT and GEOX_SIDE_RIGHT stand for, at a place on a ring. */
static void sample_ring(geox_sides *sides, gx_linear_location on_ring, geox_side meanings[3]) {
  const gx_space *space = &sides->space;
  for (size_t i = 0; i < GX_COUNT(SAMPLES); i++) {
    gx_linear_location sampled = on_ring;
    if (!SAMPLES[i].is_at_row || gx_at_vertex(on_ring))
      sampled.along = gx_edge_extent(sides->cache, on_ring.id) *
                      (on_ring.along == GX_AT_END ? 1 - SAMPLES[i].fraction : SAMPLES[i].fraction);
    const gx_motion at = gx_location_motion(sides->cache, &sampled);
    const double offset = SAMPLES[i].offset * gx_target_at(space, gx_point_at(space, at.position)).noise;
    const gx_vec left = gx_scale(gx_unit(gx_cross(gx_normal_at(space, at.position), at.velocity)), offset);
    const geox_side one = side_in_area(sides, on_ring.id.line, gx_point_at(space, gx_add(at.position, left)));
    const geox_side other = side_in_area(sides, on_ring.id.line, gx_point_at(space, gx_sub(at.position, left)));
    meanings[GEOX_SIDE_LEFT] = one;
    meanings[GEOX_SIDE_RIGHT] = other;
    if (one && other && one != other) return;
  }
}

/* The side of a ring that faces a point, from the ring's nearest place to it. */
static geox_side side_facing(geox_sides *sides, gx_linear_location on_ring, geox_point point) {
  const gx_target target = gx_target_at(&sides->space, point);
  const gx_vec from = gx_location_motion(sides->cache, &on_ring).position;
  const gx_way way = gx_way_to(&target, from);
  for (size_t i = 0; i < GX_COUNT(SAMPLES); i++) {
    const gx_vec step = gx_scale(way.heading, gx_min(0.5, SAMPLES[i].offset * target.noise / way.gap));
    const geox_side side = side_in_area(sides, on_ring.id.line, gx_point_at(&sides->space, gx_add(from, step)));
    if (side) return side;
  }
  return GEOX_SIDE_NONE;
}

static geox_side side_apart(geox_sides *sides, const geox_row *row, gx_linear_location on_b) {
  if (row->gap <= sides->space.tolerance) return GEOX_SIDE_NONE;
  /* The row of a point lies on the line, and any other row with a gap at A's place. */
  const geox_point point = sides->points ? sides->points->points.at[row->a.line] : row->point;
  if (!on_b.id.line->is_ring) return gx_side_of_point(sides->cache, point, on_b);
  const geox_side side = side_in_area(sides, on_b.id.line, point);
  /* Where a polygon is near itself, A is on its boundary, and the gap tells a neck from an inlet. */
  return side ? side : side_facing(sides, on_b, point);
}

static void sides_of_meeting(geox_sides *sides, const geox_row *row, gx_linear_location on_b, geox_side found[2]) {
  if (row->kind == GEOX_CROSS && !row->a.vertex && !row->b.vertex && row->angle * GX_DEGREE > PLAIN_ANGLE) {
    const bool goes_right = gx_sincos(row->a.azi - row->b.azi).sin > 0;
    found[goes_right] = GEOX_SIDE_RIGHT;
    found[!goes_right] = GEOX_SIDE_LEFT;
  } else {
    const gx_meeting at = {gx_location_of(sides->a, &row->a), on_b};
    for (int i = 0; i < 2; i++) found[i] = gx_side_of_line(sides->cache, at, row->gap > 0, i ? 1 : -1);
  }
  if (!on_b.id.line->is_ring || !(found[0] || found[1])) return;
  geox_side meanings[3] = {GEOX_SIDE_NONE};
  sample_ring(sides, on_b, meanings);
  for (int i = 0; i < 2; i++) found[i] = meanings[found[i]];
}

geox_status geox_sides_of_row(geox_sides *sides, const geox_row *row, geox_side *from, geox_side *to,
                              geox_error *error) {
  if (!sides || !row || !from || !to) return GX_NULL_ARGUMENT(error);
  *from = *to = GEOX_SIDE_NONE;
  /* A dangle has no line B, and nor has an encounter with a track that never moves. */
  if (row->b.line == UINT32_MAX) return GEOX_OK;
  const size_t count_a = sides->points ? sides->points->points.count : sides->a->lines->lines.count;
  if ((row->a.line >= count_a && (sides->points || row->kind != GEOX_ENCOUNTER)) ||
      row->b.line >= sides->b->lines->lines.count)
    return GX_FAIL(error, GEOX_ERROR_ARGUMENT, "the row is not of these sets");
  const gx_linear_location on_b = gx_location_of(sides->b, &row->b);
  geox_side found[2];
  if (sides->points || row->kind >= GEOX_NEAR)
    found[0] = found[1] = side_apart(sides, row, on_b);
  else
    sides_of_meeting(sides, row, on_b, found);
  if (gx_cache_has_failed(sides->cache)) return GX_NO_MEMORY(error);
  *from = found[0];
  *to = found[1];
  return GEOX_OK;
}
