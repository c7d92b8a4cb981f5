#include "ogr/write/stored_crs.h"

#include "base/vector.h"

#include <math.h>

/* A format may store WGS 84 for a datum such as ETRS89 or NAD83, which is taken for it to within this many metres. */
static const double SAME_PLACE = 2;

static bool find_first_vertex(OGRFeatureH feature, geox_point *vertex) {
  OGRGeometryH part = OGR_F_GetGeometryRef(feature);
  while (part && OGR_G_GetGeometryCount(part)) part = OGR_G_GetGeometryRef(part, 0);
  if (!part || OGR_G_IsEmpty(part)) return false;
  *vertex = (geox_point){.lon = OGR_G_GetX(part, 0), .lat = OGR_G_GetY(part, 0)};
  return true;
}

void gx_written_note(gx_written *written, OGRFeatureH feature, OGRSpatialReferenceH crs) {
  written->features++;
  if (!written->crs && find_first_vertex(feature, &written->first_vertex)) written->crs = crs;
}

gx_crs_check gx_crs_check_start(const gx_written *written, OGRLayerH read_back) {
  gx_crs_check check = {.written = written};
  OGRSpatialReferenceH stored = OGR_L_GetSpatialRef(read_back), crs = written->crs;
  if (!gx_crs_is_on_a_body(crs) || !gx_crs_is_on_a_body(stored) || gx_crs_same_map(stored, crs)) return check;
  check.metres_per_unit =
      OSRIsProjected(crs) ? OSRGetLinearUnits(crs, NULL) : OSRGetAngularUnits(crs, NULL) * OSRGetSemiMajor(crs, NULL);
  CPLPushErrorHandler(CPLQuietErrorHandler);
  check.to_written = OCTNewCoordinateTransformation(stored, crs);
  CPLPopErrorHandler();
  return check;
}

static bool is_same_place(const gx_crs_check *check, geox_point a, geox_point b) {
  const double east = (a.lon - b.lon) * check->metres_per_unit, north = (a.lat - b.lat) * check->metres_per_unit;
  if (OSRIsProjected(check->written->crs)) return hypot(east, north) <= SAME_PLACE;
  /* A transformation may bring a longitude into the usual range. */
  const double radius = OSRGetSemiMajor(check->written->crs, NULL), latitude = a.lat * check->metres_per_unit / radius;
  return hypot(remainder(east, 360 * GX_DEGREE * radius) * cos(latitude), north) <= SAME_PLACE;
}

void gx_crs_check_feature(gx_crs_check *check, OGRFeatureH read_back) {
  geox_point vertex;
  if (!check->to_written || !find_first_vertex(read_back, &vertex)) return;
  check->keeps_coordinates = check->keeps_coordinates || is_same_place(check, vertex, check->written->first_vertex);
  if (check->moves_points) return;
  geox_point moved = vertex;
  CPLPushErrorHandler(CPLQuietErrorHandler);
  check->moves_points =
      !OCTTransform(check->to_written, 1, &moved.lon, &moved.lat, NULL) || !is_same_place(check, moved, vertex);
  CPLPopErrorHandler();
}

bool gx_crs_check_finish(gx_crs_check *check) {
  if (check->to_written) OCTDestroyCoordinateTransformation(check->to_written);
  /* Drivers such as MapML's have a CRS of their own, and transform the points to it. */
  return !(check->moves_points && check->keeps_coordinates);
}
