#include "ogr/map/pen.h"

#include "base/vector.h"

/* Pixels. Nothing that far outside the frame can show, and the numbers stay short. */
static const double OFF_THE_MAP = -2 * GX_MAP_WIDTH;
/* Neither projection stretches a step by more than this, away from Equal Earth's poles. */
static const double MAX_STRETCH = 1.5;

static const double ANTIPODE_CAP = 5; /* degrees */

static void add_tenths(gx_text *path, long x, long y) {
  gx_text_add_real(path, (double)x / 10);
  gx_text_add(path, y < 0 ? "" : " ");
  gx_text_add_real(path, (double)y / 10);
}

static void move_to(gx_pen *pen, geox_point point) {
  const gx_pixel at = gx_view_project(pen->view, point.lat, point.lon);
  const bool was_down = pen->is_down;
  pen->is_owed = false;
  pen->drawn = point;
  pen->is_down = gx_view_holds(pen->view, at, OFF_THE_MAP);
  if (!pen->is_down) return;
  if (pen->ink && gx_view_holds(pen->view, at, 0)) {
    unsigned char *cell =
        &pen->ink[(size_t)(at.y / pen->tolerance) * (GX_MAP_WIDTH + 1) + (size_t)(at.x / pen->tolerance)];
    pen->has_inked |= !*cell;
    *cell = true;
  }
  const long x = lround(at.x * 10), y = lround(at.y * 10);
  if (was_down) {
    gx_text_add(pen->path, x < pen->x ? "" : " ");
    add_tenths(pen->path, x - pen->x, y - pen->y);
  } else {
    gx_text_add(pen->path, "M");
    add_tenths(pen->path, x, y);
    gx_text_add(pen->path, "l0 0");
  }
  pen->x = x;
  pen->y = y;
}

void gx_pen_draw(gx_pen *pen, double lat, double east) {
  pen->last = (geox_point){lat, east};
  /* Judged in degrees, so that what is left out is never projected. A parallel shrinks no faster than this. */
  const double shrink = pen->view->is_world ? 1 : gx_min(1, (90 - fabs(lat)) * GX_DEGREE);
  const double step2 = gx_square(lat - pen->drawn.lat) + gx_square((east - pen->drawn.lon) * shrink);
  pen->is_owed =
      pen->is_down && step2 * gx_square(GX_DEGREE * pen->view->scale * MAX_STRETCH) < gx_square(pen->tolerance);
  if (!pen->is_owed) move_to(pen, pen->last);
}

void gx_pen_lift(gx_pen *pen) {
  if (pen->is_owed) move_to(pen, pen->last);
  pen->is_down = false;
}

static bool is_near_antipode(const gx_view *view, double lat, double east) {
  if (fabs(lat + view->centre.lat) > ANTIPODE_CAP) return false;
  const double one = lat * GX_DEGREE, other = view->centre.lat * GX_DEGREE;
  return sin(one) * sin(other) + cos(one) * cos(other) * cos(east * GX_DEGREE) < -cos(ANTIPODE_CAP * GX_DEGREE);
}

void gx_pen_visit(geox_point point, void *user) {
  gx_pen *pen = user;
  const double east = gx_view_east(pen->view, point.lon), jump = fabs(east - pen->last.lon);
  /* Round the centre's antipode, which only a map of a box can have lines at, a short step would cross the frame. */
  if (!pen->view->is_world && is_near_antipode(pen->view, point.lat, east)) {
    gx_pen_lift(pen);
    return;
  }
  if (pen->view->is_world && pen->is_down && jump > 180) {
    const double side = copysign(180, pen->last.lon);
    const double lat =
        pen->last.lat + (point.lat - pen->last.lat) * (jump < 360 ? fabs(side - pen->last.lon) / (360 - jump) : 0);
    if (jump > 270) gx_pen_draw(pen, lat, side);
    gx_pen_lift(pen);
    if (jump > 270) gx_pen_draw(pen, lat, -side);
  } else if (pen->view->is_world && jump > 90) {
    gx_pen_lift(pen); /* over a pole, which this map draws as a line */
  }
  gx_pen_draw(pen, point.lat, east);
}
