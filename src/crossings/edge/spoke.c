#include "crossings/edge/spoke.h"

#include "crossings/edge/path/path.h"

/* An edge's range is its bearing, give or take SPOKE_WIDTH times the reach over its chord.
 *
 * Geodesics that leave at an angle t are further apart than on a sphere of the greatest curvature k. So at a length s
 * the gap is at least sin(k s) sin(t) / k: over s t / 8, since a bounded edge has k s under 2.6. On a map the gap is
 * s sin(t), or over s t / 1.6. On the ground that shrinks by at most the cosine of the latitude, which is allowed for
 * apart, and by a half for the flattening. */
static const double SPOKE_WIDTH = 16;
/* Radians: the rounding of a bearing to a float. */
static const double BEARING_ROUNDING = 4 * FLT_EPSILON;
/* Degrees. Within these, edges cannot meet again round the globe or at a pole. */
static const double MAX_SPAN = 170, MAX_LATITUDE = 88, MAX_REACH = 0.05;

/* At a pole, azimuths depend on the longitude that it was given with. */
static double geodesic_bearing(const gx_space *space, geox_point hub, geox_point tip) {
  if (fabs(hub.lat) == 90) return remainder(tip.lon, 360) * GX_DEGREE;
  gx_geodesic_line line;
  gx_geodesic_line_through(&line, space->ellipsoid, (geox_segment){hub, tip});
  return gx_geodesic_line_position(&line, 0, NULL).azi * GX_DEGREE;
}

/* The least scale near an edge in degrees or in Mercator's chart, over the greatest; 0 if it may meet others again. */
static double least_chart_scale(gx_edge_id id, const gx_path *path) {
  const gx_space *space = id.set->space;
  const geox_point *ends = gx_edge_ends(id), start = gx_drawn_start(id.set->lines, id.edge);
  const double lat = gx_max(fabs(ends[0].lat), fabs(ends[1].lat));
  const bool is_plain = lat <= MAX_LATITUDE && fabs(path->step.lon) <= MAX_SPAN && start.lat == ends[0].lat &&
                        start.lon == ends[0].lon && space->reach * space->curvature <= MAX_REACH * GX_DEGREE;
  return is_plain ? gx_sincos(lat + 1).cos : 0;
}

bool gx_spoke_of(gx_edge_id id, const gx_arc_bound *arc, bool at_end, gx_spoke *spoke) {
  const gx_space *space = id.set->space;
  if (!gx_location_ends_line((gx_linear_location){id, at_end ? GX_AT_END : 0}) || arc->deviation == INFINITY)
    return false;
  const double way = at_end ? -1 : 1;
  double bearing = 0, scale = 1;
  if (space->is_flat) {
    bearing = atan2(way * (arc->end.x - arc->start.x), way * (arc->end.y - arc->start.y));
  } else if (gx_is_geodesic(id)) {
    bearing = geodesic_bearing(space, gx_edge_ends(id)[at_end], gx_edge_ends(id)[!at_end]);
  } else {
    if (id.set->lines->chart == GX_PROJECTED) return false;
    const gx_path path = gx_drawn_path(id);
    bearing = atan2(way * path.step.lon, way * path.step.lat);
    scale = least_chart_scale(id, &path);
  }
  const double width = SPOKE_WIDTH * space->reach / (scale * gx_chord(arc->start, arc->end)) + BEARING_ROUNDING;
  if (!(width < 1)) return false;
  *spoke = (gx_spoke){at_end ? arc->end : arc->start, {(float)(bearing - width), (float)(bearing + width)}};
  return true;
}
