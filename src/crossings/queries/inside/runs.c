#include "crossings/queries/inside/runs.h"

/* Two crossings of one border, by the rings on its two sides, are a tolerance over the sine of the angle apart at most.
 * They count as one meeting down to this sine. */
static const double LEAST_SINE = 0.01;
/* How far along a leg it is tested, until a point is clear of seams. Symmetric lines have their middles on those. */
static const double TESTED_AT[] = {0.382, 0.854, 0.09};
/* In tolerances. A leg that is nearer than this to the boundary is only a gap that rounding has left between marks. */
static const double SURELY_CLOSE = 0.5;

typedef enum {
  NO_RUN,
  RUN_OPEN,     /* the line was last inside, and has met nothing since */
  RUN_MAY_CLOSE /* it ends at run.to, unless more follows in this zone or after it */
} run_state;

typedef struct {
  const gx_areas *areas;
  gx_cache *cache;
  uint32_t area;
  gx_course course;
  gx_runs *runs;
  gx_place zone_start, zone_end; /* of the zone in hand, so far */
  const geox_row *meeting;       /* the latest in that zone, or NULL */
  run_state state;
  geox_section run;
} walk;

static gx_linear_location location_at(const walk *at, gx_place place) {
  gx_edge_id id = at->course.first;
  id.edge = place.edge > at->course.last_edge ? at->course.last_edge : place.edge;
  if (id.edge != place.edge) return (gx_linear_location){id, GX_AT_END};
  return (gx_linear_location){id, place.fraction == 0 ? 0 : place.fraction * gx_edge_extent(at->cache, id)};
}

static geox_row row_at(const walk *at, gx_place place) { return gx_row_of_a(at->cache, location_at(at, place)); }

static gx_whereabouts locate_leg(const walk *at, gx_place from, gx_place to) {
  const gx_space *space = at->areas->set->space;
  gx_whereabouts found = GX_ON_BOUNDARY;
  for (size_t i = 0; i < GX_COUNT(TESTED_AT); i++) {
    const double edges = from.fraction + (to.edge - from.edge + (to.fraction - from.fraction)) * TESTED_AT[i];
    const gx_linear_location location = location_at(at, (gx_place){from.edge + (uint32_t)edges, edges - floor(edges)});
    const geox_point point = gx_outline_point(space, gx_location_motion(at->cache, &location).position);
    const gx_whereabouts here = gx_area_locate(at->areas, at->cache, at->area, point, SURELY_CLOSE * space->tolerance);
    if (here == GX_INSIDE || here == GX_OUTSIDE) return here;
    if (here == GX_ON_SEAM) found = GX_INSIDE;
  }
  return found;
}

static bool close_run(walk *at) {
  if (at->state == NO_RUN) return true;
  if (at->state == RUN_OPEN) at->run.to = row_at(at, at->zone_end);
  at->state = NO_RUN;
  at->run.length = at->run.to.a.distance - at->run.from.a.distance;
  return GX_PUSH(*at->runs, at->run);
}

/* From the zone in hand to the start of the next. False if out of memory. */
static bool pass_leg(walk *at, gx_place to) {
  const gx_whereabouts side = locate_leg(at, at->zone_end, to);
  if (side == GX_ON_BOUNDARY) return true;
  if (side == GX_OUTSIDE && !close_run(at)) return false;
  if (side == GX_INSIDE) {
    if (at->state == NO_RUN) at->run.from = at->meeting ? *at->meeting : row_at(at, at->zone_start);
    at->state = RUN_OPEN;
  }
  at->meeting = NULL;
  at->zone_start = to;
  return true;
}

static double sine_of(const geox_row *row) {
  return row->kind == GEOX_CROSS ? gx_max(sin(row->angle * GX_DEGREE), LEAST_SINE) : 1;
}

static bool are_apart(const walk *at, const geox_row *from, const geox_row *to) {
  return (to->a.distance - from->a.distance) * gx_min(sine_of(from), sine_of(to)) > at->areas->set->space->tolerance;
}

static void pass_meeting(walk *at, const geox_row *meeting) {
  if (at->state == RUN_OPEN || (at->meeting && are_apart(at, at->meeting, meeting))) {
    if (at->state == NO_RUN) at->run.from = *at->meeting;
    at->run.to = *meeting;
    at->state = RUN_MAY_CLOSE;
  }
  at->meeting = meeting;
}

static bool pass_mark(walk *at, const gx_mark *mark) {
  if (gx_place_order(mark->from, at->zone_end) > 0 && !pass_leg(at, mark->from)) return false;
  if (gx_place_order(mark->to, at->zone_end) > 0) at->zone_end = mark->to;
  if (mark->meeting) pass_meeting(at, mark->meeting);
  return true;
}

geox_status gx_find_runs(const gx_areas *areas, gx_cache *cache, uint32_t area, gx_course course, const gx_mark *marks,
                         size_t count, gx_runs *runs) {
  const gx_place start = {course.first.edge, 0}, end = {course.last_edge + 1, 0};
  walk at = {areas, cache, area, course, runs, start, start, .run = {.feature = areas->features.at[area], .part = -1}};
  /* The course's own ends count as meetings, and stand for any that are at them. */
  const geox_row first = row_at(&at, start), last = row_at(&at, end);
  at.meeting = &first;
  for (size_t i = 0; i < count; i++) {
    if (gx_cache_is_interrupted(cache)) return GEOX_STOPPED;
    if (gx_place_order(marks[i].to, start) <= 0 || gx_place_order(marks[i].from, end) >= 0) continue;
    if (!pass_mark(&at, &marks[i])) return GEOX_ERROR_MEMORY;
  }
  return pass_mark(&at, &(gx_mark){area, end, end, &last}) && close_run(&at) ? GEOX_OK : GEOX_ERROR_MEMORY;
}
