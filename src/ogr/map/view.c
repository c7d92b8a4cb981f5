/* Data within one hemisphere get an azimuthal projection about their middle, which has no cut. Others get Equal Earth,
 * cut where they leave the widest gap. Both keep areas. */
#include "ogr/map/view.h"

#include "base/vector.h"
#include "ogr/map/box.h"

#include <cpl_string.h>

/* Degrees. At 80 from its centre an azimuthal map stretches shapes by 1.7, as Equal Earth does at its rim. */
static const double MAX_AZIMUTHAL_RADIUS = 80, SURVEY_STEP = 2;
/* A pole within this part of the data's radius becomes the centre, so that the meridians fan out evenly. */
static const double POLAR_PULL = 0.25;
/* The frame's height over its width, the room left round the data, and the least width in radii (6 cm on the Earth). */
static const double LEAST_SHAPE = 0.4, GREATEST_SHAPE = 0.8, PADDING = 1.1, LEAST_WIDTH = 1e-8;
/* Degrees. A bare plane is drawn on a patch of the globe this wide, which is flat to a millionth of a pixel. */
static const double PATCH = 0.005;
enum { CENTRING_STEPS = 200, MERIDIANS = 360 };

geox_point gx_view_degrees(const gx_view *view, geox_point point) {
  if (view->patch_scale == 0) return point;
  return (geox_point){(point.lat - view->patch_middle.lat) * view->patch_scale,
                      (point.lon - view->patch_middle.lon) * view->patch_scale};
}

/* Degrees of arc, at the most. */
static double size_of_edge(const gx_inputs *inputs, const gx_input *input, const geox_point ends[2]) {
  if (!inputs->degrees) return 0;
  const double size = fabs(ends[1].lat - ends[0].lat) + fabs(ends[1].lon - ends[0].lon);
  return gx_is_on_own_map(input) ? size * gx_metres_per_unit(&input->transform, 1) / GX_DEGREE : size;
}

static size_t parts_of_edge(const gx_view *view, const gx_input *input, const geox_point ends[2], double step) {
  return (size_t)gx_clamp(ceil(size_of_edge(view->inputs, input, ends) / step), 1, GX_MAP_WIDTH);
}

void gx_trace_line(const gx_view *view, const gx_input *input, size_t line, double step, gx_point_visitor visit,
                   void *user) {
  if (view->reach > 0 && !geox_lines_may_reach(input->lines, line, &view->hub, view->reach)) return;
  size_t count = 0;
  const geox_point *vertices = geox_lines_points(input->lines, line, &count);
  geox_point points[GX_MAP_WIDTH + 1];
  for (size_t i = 0; i + 1 < count && !*view->context->stop; i++) {
    const size_t parts = parts_of_edge(view, input, vertices + i, step);
    gx_pace(view->context, parts);
    if (parts > 1 || gx_is_on_own_map(input))
      geox_lines_trace(input->lines, line, i, points, parts + 1);
    else
      memcpy(points, vertices + i, 2 * sizeof *points);
    for (size_t k = i > 0; k <= parts; k++) visit(gx_view_degrees(view, points[k]), user);
  }
}

/* In edges from the start of its line, as the set has it without repeats. */
static double place_on_line(const gx_input *input, const geox_position *at) {
  const gx_part *part = &input->vertices.parts.at[at->line];
  const geox_point *given = input->vertices.points.at + part->first;
  size_t count = 0, edge = at->edge;
  geox_lines_points(input->lines, at->line, &count);
  for (size_t i = 0; count < part->count && i < at->edge; i++)
    edge -= given[i].lat == given[i + 1].lat && given[i].lon == given[i + 1].lon;
  const double within =
      at->vertex || input->edges == GEOX_EDGES_GEODESIC ? geox_lines_part_before(input->lines, at) : at->along;
  return gx_min((double)edge + within, (double)count - 1);
}

void gx_trace_section(const gx_view *view, const geox_section *section, double step, gx_point_visitor visit,
                      void *user) {
  const gx_input *input = &view->inputs->at[0];
  if (input->points) {
    visit(gx_view_degrees(view, section->from.point), user);
    return;
  }
  const size_t line = section->from.a.line;
  const double from = place_on_line(input, &section->from.a), to = place_on_line(input, &section->to.a);
  geox_point points[GX_MAP_WIDTH + 1];
  visit(gx_view_degrees(view, section->from.point), user);
  for (size_t i = (size_t)from; (double)i < to && !*view->context->stop; i++) {
    const size_t parts = parts_of_edge(view, input, geox_lines_points(input->lines, line, NULL) + i, step);
    gx_pace(view->context, parts);
    geox_lines_trace(input->lines, line, i, points, parts + 1);
    for (size_t k = 1; k <= parts; k++) {
      const double place = (double)i + (double)k / (double)parts;
      if (place > from && place < to) visit(gx_view_degrees(view, points[k]), user);
    }
  }
  visit(gx_view_degrees(view, section->to.point), user);
}

geox_point gx_dot_at(const gx_input *input, size_t index) {
  geox_site site;
  return geox_points_get(input->points, index, &site) ? site.point : input->standing.at[index].point;
}

void gx_trace_link(const gx_view *view, geox_segment link, double step, gx_point_visitor visit, void *user) {
  const geox_ellipsoid *body = view->inputs->ellipsoid;
  geox_geodesic start, at;
  double length = 0;
  visit(gx_view_degrees(view, link.start), user);
  if (body && geox_segment_solve(body, &link, &start, &length, NULL) == GEOX_OK) {
    const int parts = (int)gx_min(ceil(length / view->inputs->radius / GX_DEGREE / step), GX_MAP_WIDTH);
    for (int i = 1; i < parts && geox_geodesic_advance(body, &start, length * i / parts, &at, NULL) == GEOX_OK; i++)
      visit((geox_point){at.lat, at.lon}, user);
  }
  visit(gx_view_degrees(view, link.end), user);
}

/* Visits a grid over the box, border included. False if there is no box, or none of the grid is a place. */
static bool trace_box(const gx_view *view, gx_point_visitor visit, void *user) {
  enum { ROWS = 16 };
  bool has_place = false;
  geox_point point;
  for (int row = 0; row <= ROWS && view->context->settings->bbox.is_given; row++)
    for (int column = 0; column <= GX_BOX_STEPS; column++) {
      if (!gx_point_in_box(view->context, view->inputs, (double)column / GX_BOX_STEPS, (double)row / ROWS, &point))
        continue;
      has_place = true;
      visit(gx_view_degrees(view, point), user);
    }
  return has_place;
}

/* What the frame must hold: the box, or else the data. */
static void trace_all(const gx_view *view, gx_point_visitor visit, void *user) {
  if (trace_box(view, visit, user)) return;
  for (const gx_input *input = view->inputs->at; input < view->inputs->at + view->inputs->count; input++) {
    for (size_t line = 0; line < geox_lines_count(input->lines) && !*view->context->stop; line++)
      gx_trace_line(view, input, line, SURVEY_STEP, visit, user);
    for (size_t i = 0; i < gx_dot_count(input) && !*view->context->stop; i++) {
      gx_pace(view->context, 1);
      visit(gx_view_degrees(view, gx_dot_at(input, i)), user);
    }
  }
}

static void bound_point(geox_point point, void *user) {
  geox_region *box = user;
  *box = (geox_region){gx_min(box->south, point.lat), gx_max(box->north, point.lat), gx_min(box->west, point.lon),
                       gx_max(box->east, point.lon)};
}

static void lay_on_patch(gx_view *view) {
  geox_region box = {INFINITY, -INFINITY, INFINITY, -INFINITY};
  trace_all(view, bound_point, &box);
  if (box.south > box.north) box = (geox_region){0, 1, 0, 1};
  view->patch_middle = (geox_point){(box.south + box.north) / 2, (box.west + box.east) / 2};
  const double size = gx_max(box.north - box.south, box.east - box.west);
  view->patch_scale = PATCH / (size > 0 ? size : 1);
}

/* One point from each square degree that has any: a lone far line counts as much as a dense city. */
typedef struct {
  unsigned char is_seen[181][MERIDIANS];
  GX_ARRAY(gx_vec) points;
  bool failed;
} survey;

static gx_vec on_sphere(geox_point point) {
  const double lat = point.lat * GX_DEGREE, lon = point.lon * GX_DEGREE;
  return (gx_vec){cos(lat) * cos(lon), cos(lat) * sin(lon), sin(lat)};
}

static void survey_point(geox_point point, void *user) {
  survey *found = user;
  unsigned char *is_seen = &found->is_seen[(int)(point.lat + 90)][(int)(point.lon + 720) % MERIDIANS];
  if (!*is_seen) found->failed |= !GX_PUSH(found->points, on_sphere(point));
  *is_seen = true;
}

/* The centre of the least cap that holds the points, by ever shorter steps towards the furthest. Returns its radius. */
static double find_centre(const survey *found, geox_point *centre) {
  gx_vec middle = found->points.at[0];
  double least_cosine = 1;
  for (int step = 1; step <= CENTRING_STEPS; step++) {
    gx_vec furthest = found->points.at[0];
    for (size_t i = 1; i < found->points.count; i++)
      if (gx_dot(found->points.at[i], middle) < gx_dot(furthest, middle)) furthest = found->points.at[i];
    least_cosine = gx_dot(furthest, middle) / (gx_norm(middle) + 1e-300);
    middle = gx_add(middle, gx_scale(gx_sub(furthest, middle), 1.0 / (step + 1)));
  }
  *centre = (geox_point){atan2(middle.z, hypot(middle.x, middle.y)) / GX_DEGREE, atan2(middle.y, middle.x) / GX_DEGREE};
  return acos(gx_clamp(least_cosine, -1, 1)) / GX_DEGREE;
}

/* The meridian opposite the widest gap; Greenwich if the antimeridian is in a gap, or there is none. */
static double world_centre(const survey *found) {
  int widest = 0, centre = 0, gap = 0;
  for (int i = 0; i < 2 * MERIDIANS; i++) {
    bool is_used = false;
    for (size_t lat = 0; lat < GX_COUNT(found->is_seen); lat++) is_used |= found->is_seen[lat][i % MERIDIANS];
    gap = is_used ? 0 : gap + 1;
    if (gap >= 2 && i % MERIDIANS == 180) return 0;
    if (gap <= widest) continue;
    widest = gap;
    centre = i + 1 - gap / 2 + 180;
  }
  return remainder(centre, 360);
}

double gx_view_east(const gx_view *view, double lon) {
  const double east = lon - view->centre.lon;
  return fabs(east) <= 180 ? east : remainder(east, 360);
}

/* In radii. */
static PJ_XY on_plane(const gx_view *view, double lat, double east) {
  return proj_trans(view->projection, PJ_FWD, proj_coord(east * GX_DEGREE, lat * GX_DEGREE, 0, 0)).xy;
}

gx_pixel gx_view_project(const gx_view *view, double lat, double east) {
  const PJ_XY at = on_plane(view, lat, east);
  return (gx_pixel){GX_MAP_WIDTH / 2.0 + (at.x - view->middle.x) * view->scale,
                    view->height / 2 - (at.y - view->middle.y) * view->scale};
}

bool gx_view_unproject(const gx_view *view, gx_pixel at, geox_point *point) {
  const PJ_COORD given = proj_coord(view->middle.x + (at.x - GX_MAP_WIDTH / 2.0) / view->scale,
                                    view->middle.y - (at.y - view->height / 2) / view->scale, 0, 0);
  const PJ_LP found = proj_trans(view->projection, PJ_INV, given).lp;
  *point = (geox_point){found.phi / GX_DEGREE, found.lam / GX_DEGREE};
  return isfinite(point->lat) && isfinite(point->lon);
}

bool gx_view_holds(const gx_view *view, gx_pixel at, double margin) {
  return at.x >= margin && at.x <= GX_MAP_WIDTH - margin && at.y >= margin && at.y <= view->height - margin;
}

typedef struct {
  const gx_view *view;
  gx_pixel low, high;
} extent;

static void extend(extent *box, double lat, double east) {
  const PJ_XY at = on_plane(box->view, lat, east);
  if (!isfinite(at.x)) return;
  box->low = (gx_pixel){gx_min(box->low.x, at.x), gx_min(box->low.y, at.y)};
  box->high = (gx_pixel){gx_max(box->high.x, at.x), gx_max(box->high.y, at.y)};
}

static void extend_to_point(geox_point point, void *user) {
  extent *box = user;
  extend(box, point.lat, gx_view_east(box->view, point.lon));
}

static void fit_frame(gx_view *view) {
  extent box = {view, {INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
  for (int side = -1; view->is_world && side <= 1; side += 2) {
    extend(&box, 0, 180 * side);
    extend(&box, 90 * side, 0);
  }
  if (!view->is_world) trace_all(view, extend_to_point, &box);
  const double width = gx_max(box.high.x - box.low.x, LEAST_WIDTH),
               height = gx_max(box.high.y - box.low.y, LEAST_WIDTH);
  view->middle = (gx_pixel){(box.low.x + box.high.x) / 2, (box.low.y + box.high.y) / 2};
  view->height = round(GX_MAP_WIDTH * gx_clamp(height / width, LEAST_SHAPE, GREATEST_SHAPE));
  view->scale = gx_min(GX_MAP_WIDTH / width, view->height / height) / PADDING;
}

/* A small box may leave most lines far outside the frame, and tracing those at its scale would take long. */
static void bound_frame(gx_view *view) {
  static const double WIDEST = 0.1, HUB_SIZE = 1e-9; /* radii; degrees */
  const double width = GX_MAP_WIDTH / view->scale;
  geox_point middle = view->patch_middle;
  if (width > WIDEST) return;
  if (view->inputs->degrees) {
    if (!gx_view_unproject(view, (gx_pixel){GX_MAP_WIDTH / 2.0, view->height / 2}, &middle)) return;
    middle.lon = remainder(middle.lon + view->centre.lon, 360);
  }
  view->hub = (geox_region){middle.lat - HUB_SIZE, middle.lat + HUB_SIZE, middle.lon - HUB_SIZE, middle.lon + HUB_SIZE};
  view->reach = view->inputs->degrees ? width * view->inputs->radius : width / GX_DEGREE / view->patch_scale;
}

geox_status gx_view_choose(gx_context *context, const gx_inputs *inputs, gx_view *view) {
  survey *found = calloc(1, sizeof *found);
  if (!found) return GX_OUT_OF_MEMORY(context);
  view->context = context;
  view->inputs = inputs;
  if (!inputs->degrees) lay_on_patch(view);
  trace_all(view, survey_point, found);
  const double radius = found->points.count ? find_centre(found, &view->centre) : 180;
  view->is_world = radius > MAX_AZIMUTHAL_RADIUS;
  if (view->is_world)
    view->centre = (geox_point){0, world_centre(found)};
  else if (90 - fabs(view->centre.lat) <= POLAR_PULL * radius)
    view->centre = (geox_point){copysign(90, view->centre.lat), 0};
  const bool failed = found->failed;
  free(found->points.at);
  free(found);
  view->proj = proj_context_create();
  if (failed || !view->proj) return GX_OUT_OF_MEMORY(context);
  proj_log_level(view->proj, PJ_LOG_NONE);
  view->projection = proj_create(
      view->proj, view->is_world ? "+proj=eqearth +R=1" : CPLSPrintf("+proj=laea +R=1 +lat_0=%.9f", view->centre.lat));
  if (!view->projection)
    return GX_REFUSE(context, GEOX_ERROR_IO, "%s: PROJ cannot make the map's projection", context->settings->map_path);
  fit_frame(view);
  if (context->settings->bbox.is_given) bound_frame(view);
  return gx_progress(context, GEOX_PHASE_WRITE, 1);
}

void gx_view_free(gx_view *view) {
  proj_destroy(view->projection);
  if (view->proj) proj_context_destroy(view->proj);
}
