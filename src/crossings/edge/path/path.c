#include "crossings/edge/path/path.h"

#include "crossings/edge/drawn/projected.h"
#include "crossings/edge/geodesic/geodesic.h"

/* Newton's method gains twice the digits at each step, from an error under e2. */
enum { MAX_LATITUDE_STEPS = 8, MAX_HALVINGS = 40 };

/* What the flattening takes from the isometric latitude: e atanh(e sin). Up to the Earth's, the series leaves out under
 * 1e-18. */
static double flattening_term(const gx_space *space, double sine) {
  const double x = space->e2 * sine * sine;
  if (fabs(space->e2) < 0.007)
    return space->e2 * sine *
           (1 + x * (1.0 / 3 + x * (1.0 / 5 + x * (1.0 / 7 + x * (1.0 / 9 + x * (1.0 / 11 + x / 13))))));
  const double e = sqrt(fabs(space->e2));
  return space->e2 >= 0 ? e * atanh(e * sine) : -e * atan(e * sine);
}

/* Latitude on a sphere, from the exponential of the isometric latitude. */
static gx_angle spherical_latitude(double growth) {
  const double scale = 1 / (growth * growth + 1);
  return (gx_angle){(growth - 1) * (growth + 1) * scale, 2 * growth * scale};
}

static double isometric(const gx_space *space, double lat) {
  const gx_angle angle = gx_sincos(lat);
  return (copysign(log((1 + fabs(angle.sin)) / angle.cos), lat) - flattening_term(space, angle.sin)) / GX_DEGREE;
}

static gx_angle latitude_of(const gx_space *space, double isometric_degrees) {
  const double wanted = isometric_degrees * GX_DEGREE;
  double growth = exp(wanted), added = 0;
  for (int i = 0; i < MAX_LATITUDE_STEPS; i++) {
    const double sine = spherical_latitude(growth).sin;
    const double step = (flattening_term(space, sine) - added) * (1 - space->e2 * sine * sine) / (1 - space->e2);
    added += step;
    growth *= fabs(step) < 1e-6 ? 1 + step * (1 + step / 2) : exp(step);
    if (fabs(step) < sqrt(DBL_EPSILON)) break;
  }
  return spherical_latitude(growth);
}

/* A rhumb line reaches a pole only along a meridian, which is straight in degrees too. */
static void place_rhumb(gx_path *path) {
  if (fabs(path->from.lat) == 90) path->from.lon = path->to.lon;
  if (fabs(path->to.lat) == 90) path->to.lon = path->from.lon;
  if (fabs(path->to.lon - path->from.lon) > 180)
    path->to.lon = path->from.lon + gx_degrees_between(path->from.lon, path->to.lon);
  if (fabs(path->from.lat) == 90 || fabs(path->to.lat) == 90) {
    path->chart = GX_DEGREES;
    return;
  }
  path->from.lat = isometric(path->space, path->from.lat);
  path->to.lat = isometric(path->space, path->to.lat);
}

gx_path gx_drawn_path(gx_edge_id id) {
  const geox_lines *lines = id.set->lines;
  gx_path path = {
      .chart = lines->chart, .space = id.set->space, .from = gx_drawn_start(lines, id.edge), .to = gx_edge_ends(id)[1]};
  if (path.chart == GX_MERCATOR) place_rhumb(&path);
  path.step = (geox_point){path.to.lat - path.from.lat, path.to.lon - path.from.lon};
  if (path.chart != GX_PROJECTED) return path;
  path.map = lines->options.map ? lines->options.map : lines->points.at;
  if ((path.tile = gx_tile_of_edge(&lines->projection_fit, path.from, path.to))) return path;
  const size_t first = GX_FIRST_FROM(lines->projection_fit.fits, id.edge);
  path.fits = lines->projection_fit.fits.at + first;
  path.fit_count = GX_FIRST_FROM(lines->projection_fit.fits, id.edge + 1) - first;
  return path;
}

gx_path gx_path_of(gx_cache *cache, const gx_edge *edge) {
  if (!gx_is_geodesic(edge->id)) return gx_drawn_path(edge->id);
  return (gx_path){
      .space = gx_space_for(edge), .cache = cache, .edge = edge, .length = gx_edge_curve(cache, edge)->length};
}

/* A metre is at most 1 / from_axis radians of longitude or of isometric latitude, and less than `curvature` of
 * latitude. The factor covers the step from chords to arcs, and the change in from_axis within reach. */
bool gx_chart_clears_point(const gx_path *path, geox_point point, double reach) {
  if (path->chart != GX_DEGREES && path->chart != GX_MERCATOR) return false;
  const double from_axis = gx_sincos(point.lat).cos / path->space->ellipsoid->max_curvature;
  if (from_axis < 8 * reach) return false;
  const double margin = 2 * reach / from_axis / GX_DEGREE + GX_RELATIVE_TOLERANCE * 720;
  const double half = fabs(path->step.lon) / 2, offset = point.lon - gx_chart_at(path, 0.5).lon;
  const double east = offset - 360 * gx_round(offset / 360);
  if (half + margin >= 180) return false;
  if (fabs(east) > half + margin) return true;
  const double north =
      (path->chart == GX_MERCATOR ? isometric(path->space, point.lat) : point.lat) - gx_chart_at(path, 0.5).lat;
  return fabs(east * path->step.lat - north * path->step.lon) > margin * (fabs(path->step.lat) + fabs(path->step.lon));
}

/* In Mercator's chart a unit north is as long as one east. */
static gx_motion on_ellipsoid(const gx_path *path, geox_point at) {
  const gx_space *space = path->space;
  const gx_angle lat = path->chart == GX_DEGREES ? gx_sincos(at.lat) : latitude_of(space, at.lat),
                 lon = gx_sincos(at.lon);
  const double shrink = 1 / (1 - space->e2 * lat.sin * lat.sin), across = space->a * sqrt(shrink),
               from_axis = across * lat.cos;
  const double north =
      (path->chart == GX_DEGREES ? across * (1 - space->e2) * shrink : from_axis) * path->step.lat * GX_DEGREE;
  const double east = from_axis * path->step.lon * GX_DEGREE, outward = -north * lat.sin;
  return (gx_motion){{from_axis * lon.cos, from_axis * lon.sin, across * (1 - space->e2) * lat.sin},
                     {outward * lon.cos - east * lon.sin, outward * lon.sin + east * lon.cos, north * lat.cos}};
}

static const gx_edge_fit *fit_holding(const gx_path *path, double fraction) {
  size_t low = 0, high = path->fit_count - 1;
  while (low < high) {
    const size_t middle = (low + high) / 2;
    if (path->fits[middle].to <= fraction)
      low = middle + 1;
    else
      high = middle;
  }
  return &path->fits[low];
}

/* Other lines would pass over or under a rough fit, unless it is put back on the ellipsoid. */
static gx_motion on_fit(const gx_path *path, double fraction) {
  const gx_edge_fit *fit = fit_holding(path, fraction);
  const gx_motion at = gx_edge_fit_at(fit, fraction);
  if (!fit->is_rough) return at;
  const geox_ellipsoid *body = path->space->ellipsoid;
  const gx_vec in_radii = {at.position.x / body->a, at.position.y / body->a, at.position.z / body->b};
  return (gx_motion){gx_scale(at.position, 1 / gx_norm(in_radii)), at.velocity};
}

gx_motion gx_path_at(const gx_path *path, double fraction) {
  if (path->chart == GX_NO_CHART) {
    const gx_motion at = gx_geodesic_at(path->cache, path->edge, fraction * path->length);
    return (gx_motion){at.position, gx_scale(at.velocity, path->length / gx_norm(at.velocity))};
  }
  const geox_point at = gx_chart_at(path, fraction);
  if (path->chart == GX_PLANE) return (gx_motion){{at.lon, at.lat, 0}, {path->step.lon, path->step.lat, 0}};
  if (path->chart != GX_PROJECTED) return on_ellipsoid(path, at);
  return path->tile ? gx_tile_at(path->tile, at, path->step) : on_fit(path, fraction);
}

/* Bounds on the second derivatives of position. By latitude twice, it is the meridian's radius and its slope; by
 * longitude twice, the parallel's radius; and by each once, the meridian's radius times the sine. In Mercator's chart
 * it is the parallel's radius times the sine along the surface, and that radius squared times the curvature across it.
 */
static double bend_on_ellipsoid(const gx_path *path, double from, double to) {
  const geox_ellipsoid *body = path->space->ellipsoid;
  const double one = gx_chart_at(path, from).lat, other = gx_chart_at(path, to).lat;
  const double lowest = one * other <= 0 ? 0 : gx_min(fabs(one), fabs(other)), highest = gx_max(fabs(one), fabs(other));
  const double radius = gx_max(body->a * body->a / body->b, body->b * body->b / body->a);
  const double squash = gx_max(fabs(body->e2), fabs(body->second_e2));
  const double north = fabs(path->step.lat) * GX_DEGREE, east = fabs(path->step.lon) * GX_DEGREE;
  const double sine = gx_min(1, highest * GX_DEGREE * (1 + squash));
  if (path->chart == GX_DEGREES)
    return radius * ((1 + 1.5 * squash) * north * north + 2 * sine * north * east +
                     gx_min(1, (90 - lowest) * GX_DEGREE) * east * east);
  const double from_axis = radius / cosh(gx_max(0, lowest * GX_DEGREE - squash));
  return (north * north + east * east) * from_axis * sqrt(sine * sine + gx_square(from_axis * body->max_curvature));
}

double gx_path_bend(const gx_path *path, double from, double to) {
  if (path->chart == GX_PLANE) return 0;
  if (path->chart == GX_NO_CHART) return path->space->curvature * gx_square(path->length);
  if (path->chart != GX_PROJECTED) return bend_on_ellipsoid(path, from, to);
  if (path->tile) return path->tile->bend * (gx_square(path->step.lat) + gx_square(path->step.lon));
  double bend = 0;
  for (const gx_edge_fit *fit = fit_holding(path, from); fit < path->fits + path->fit_count && fit->from < to; fit++)
    bend = gx_max(bend, fit->bend);
  return bend;
}

/* With `turn` the bend over the speed, the speed's nearest singularity is 2 / turn half-ranges away. The middle alone
 * then errs by turn^2 / 24 of the length, and Gauss's five points by (turn / 4)^10: under 4e-11 either way. */
static double length_between(const gx_path *path, double from, double to, int halvings) {
  static const double TINY_TURN = 3e-5, GENTLE_TURN = 0.25;
  static const double NODES[] = {0.5384693101056831, 0.9061798459386640};
  static const double WEIGHTS[] = {0.4786286704993665, 0.2369268850561891}, MIDDLE_WEIGHT = 128.0 / 225;
  const double middle = (from + to) / 2, half = (to - from) / 2, speed = gx_norm(gx_path_at(path, middle).velocity);
  const double change = gx_path_bend(path, from, to) * (to - from);
  if (change <= TINY_TURN * speed || halvings == MAX_HALVINGS) return speed * (to - from);
  if (change > GENTLE_TURN * speed && change * half > GX_LEAST_TOLERANCE)
    return length_between(path, from, middle, halvings + 1) + length_between(path, middle, to, halvings + 1);
  double sum = MIDDLE_WEIGHT * speed;
  for (int i = 0; i < 4; i++)
    sum += WEIGHTS[i / 2] * gx_norm(gx_path_at(path, middle + (i % 2 ? half : -half) * NODES[i / 2]).velocity);
  return sum * half;
}

double gx_path_length(const gx_path *path, double to) {
  return path->chart == GX_NO_CHART ? to * path->length : length_between(path, 0, to, 0);
}

static gx_span span_between(const gx_path *path, double from, double to, gx_vec start, gx_vec end) {
  return (gx_span){from, to, start, end, gx_chord(start, end), gx_path_bend(path, from, to) * gx_square(to - from) / 8};
}

gx_span gx_span_of(const gx_path *path, double from, double to) {
  if (path->edge && from == 0 && to == 1)
    return span_between(path, 0, 1, path->edge->obb.arc.start, path->edge->obb.arc.end);
  return span_between(path, from, to, gx_path_at(path, from).position, gx_path_at(path, to).position);
}

void gx_halve_span(const gx_path *path, const gx_span *span, gx_span halves[2]) {
  const double middle = (span->from + span->to) / 2;
  const gx_vec at = gx_path_at(path, middle).position;
  halves[0] = span_between(path, span->from, middle, span->start, at);
  halves[1] = span_between(path, middle, span->to, at, span->end);
}
