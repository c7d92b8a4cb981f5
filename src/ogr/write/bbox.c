#include "ogr/write/bbox.h"

/* Halvings of an edge. After the first few, each part bends one way; the last leave under 2 um of the longest edge. */
enum { SURE_HALVINGS = 3, MAX_HALVINGS = 44 };
/* In radii. Across the last part, a course that moves further than this has jumped a cut in the map. */
static const double JUMP = 1e-9;

geox_status gx_bbox_check(gx_context *context, const gx_bbox *box, const gx_input *first) {
  const double turn = gx_turn_of(&first->transform);
  if (turn == 0 && box->west > box->east)
    return GX_REFUSE(context, GEOX_ERROR_ARGUMENT,
                     GX_OPTION("bbox") " needs its west below its east, since %s is not in degrees", first->layer.name);
  if (turn > 0 && gx_max(fabs(box->south), fabs(box->north)) > turn / 4)
    return GX_REFUSE(context, GEOX_ERROR_ARGUMENT,
                     GX_OPTION("bbox") " is out of range: its latitudes must be from -%g to %g, as %s has them; the "
                                       "order is west, south, east, north",
                               turn / 4, turn / 4, first->layer.name);
  if (turn > 0 && gx_max(fabs(box->west), fabs(box->east)) > turn / 2)
    return GX_REFUSE(context, GEOX_ERROR_ARGUMENT,
                     GX_OPTION("bbox") " is out of range: its longitudes must be from -%g to %g; to cross the "
                                       "antimeridian, give a west over its east",
                               turn / 2, turn / 2);
  return GEOX_OK;
}

static bool meets(const gx_bbox *box, double turn, const OGREnvelope *range) {
  if (range->MaxY < box->south || range->MinY > box->north) return false;
  if (turn == 0) return range->MaxX >= box->west && range->MinX <= box->east;
  /* Only the box is moved, and only if it must be, so that a point on its border is not rounded off it. */
  const double turns = floor((range->MaxX - box->west) / turn);
  for (int i = -1; i <= 1; i++) {
    const double west = box->west + (turns + i) * turn, east = box->east + (turns + i + (box->west > box->east)) * turn;
    if (range->MaxX >= west && range->MinX <= east) return true;
  }
  return false;
}

bool gx_bbox_holds(const gx_bbox *box, const gx_transform *map, geox_point placed) {
  const double turn = gx_turn_of(map);
  if (turn > 0 && fabs(placed.lat) == turn / 4) placed.lon = box->west;
  return meets(box, turn, &(OGREnvelope){placed.lon, placed.lon, placed.lat, placed.lat});
}

typedef struct {
  const gx_bbox *box;
  const gx_chart *chart;
  gx_course course; /* unless the edge is drawn truly */
} probe;

/* A parabola passes the range of its ends by at most its middle's offset from theirs. This allows twice that. */
static void bound_range(double from, double middle, double to, double *low, double *high) {
  const double margin = 2 * fabs(middle - (from + to) / 2);
  *low = gx_min(from, to) - margin;
  *high = gx_max(from, to) + margin;
}

/* NOLINTNEXTLINE(misc-no-recursion): at most MAX_HALVINGS deep */
static bool reaches(const probe *work, geox_point from, geox_point to, double along, int halvings) {
  const gx_transform *map = work->chart->map;
  const double halfway = along + ldexp(0.5, -halvings);
  geox_point middle = {(from.lat + to.lat) / 2, (from.lon + to.lon) / 2};
  if (!gx_is_drawn_truly(work->chart) && !gx_course_on_map(&work->course, halfway, &middle)) return false;
  if (gx_bbox_holds(work->box, map, middle)) return true;
  OGREnvelope range;
  bound_range(from.lon, middle.lon, to.lon, &range.MinX, &range.MaxX);
  bound_range(from.lat, middle.lat, to.lat, &range.MinY, &range.MaxY);
  if (halvings >= SURE_HALVINGS && !meets(work->box, gx_turn_of(map), &range)) return false;
  if (halvings == MAX_HALVINGS)
    return !work->chart->inputs->degrees ||
           hypot(to.lon - from.lon, to.lat - from.lat) * gx_metres_per_unit(map, 1) < JUMP;
  return reaches(work, from, middle, along, halvings + 1) || reaches(work, middle, to, halfway, halvings + 1);
}

bool gx_bbox_is_reached(const gx_bbox *box, const gx_chart *chart, geox_point from, geox_point to) {
  if (gx_bbox_holds(box, chart->map, from) || gx_bbox_holds(box, chart->map, to)) return true;
  probe work = {.box = box, .chart = chart};
  if (gx_is_drawn_truly(chart)) return reaches(&work, from, to, 0, SURE_HALVINGS);
  if (!gx_course_between(chart, from, to, &work.course)) return false;
  if (gx_turn_of(chart->map) > 0) {
    from.lon = work.course.first_x;
    to.lon = from.lon + work.course.x_swept;
  }
  return reaches(&work, from, to, 0, 0);
}
