#include "crossings/store/points.h"

#include "base/error.h"
#include "crossings/space/region.h"

/* As for the vertices of lines. */
static const double MAX_COORDINATE = 1e50;

geox_status geox_points_create(const geox_ellipsoid *ellipsoid, geox_points **points, geox_error *error) {
  if (!points) return GX_NULL_ARGUMENT(error);
  geox_points *made = *points = calloc(1, sizeof *made);
  if (!made) return GX_NO_MEMORY(error);
  made->is_plane = !ellipsoid;
  if (ellipsoid) made->ellipsoid = *ellipsoid;
  return GEOX_OK;
}

void geox_points_destroy(geox_points *points) {
  if (!points) return;
  free(points->points.at);
  free(points->features.at);
  free(points->parts.at);
  free(points->z.at);
  free(points->m.at);
  free(points);
}

static geox_status check_position(const geox_points *points, geox_point point, geox_error *error) {
  if (!isfinite(point.lat) || !isfinite(point.lon))
    return GX_FAIL(error, GEOX_ERROR_DATA, "the point has no position: a coordinate is not a finite number");
  if (points->is_plane && gx_max(fabs(point.lat), fabs(point.lon)) > MAX_COORDINATE)
    return GX_FAIL(error, GEOX_ERROR_DATA, "a coordinate is out of range");
  if (!points->is_plane && fabs(point.lat) > 90)
    return GX_FAIL(error, GEOX_ERROR_DATA,
                   "latitude %.12g is out of range (are the axes swapped, or is the CRS wrong?)", point.lat);
  return GEOX_OK;
}

static bool set_value(gx_point_values *values, size_t index, double value) {
  if (isnan(value)) return true;
  if (!GX_RESERVE(*values, index + 1 - values->count)) return false;
  while (values->count < index) values->at[values->count++] = NAN;
  values->at[values->count++] = value;
  return true;
}

geox_status geox_points_add(geox_points *points, const geox_site *site, geox_error *error) {
  if (!points || !site) return GX_NULL_ARGUMENT(error);
  const size_t index = points->points.count;
  if (index == GEOX_MAX_VERTICES)
    return GX_FAIL(error, GEOX_ERROR_LIMIT, "more than %u points; divide the work into shards", GEOX_MAX_VERTICES);
  geox_point point = site->point;
  GX_TRY(check_position(points, point, error));
  if (!points->is_plane && fabs(point.lon) > 180) point.lon = remainder(point.lon, 360);
  if (GX_PUSH(points->points, point) && GX_PUSH(points->features, site->feature) &&
      GX_PUSH(points->parts, site->part) && set_value(&points->z, index, site->z) &&
      set_value(&points->m, index, site->m))
    return GEOX_OK;
  geox_points_truncate(points, index);
  return GX_NO_MEMORY(error);
}

void geox_points_truncate(geox_points *points, size_t count) {
  if (count >= geox_points_count(points)) return;
  points->points.count = points->features.count = points->parts.count = count;
  if (points->z.count > count) points->z.count = count;
  if (points->m.count > count) points->m.count = count;
}

size_t geox_points_count(const geox_points *points) { return points ? points->points.count : 0; }

bool geox_points_get(const geox_points *points, size_t index, geox_site *site) {
  if (index >= geox_points_count(points) || !site) return false;
  *site = (geox_site){.point = points->points.at[index],
                      .z = gx_point_value(&points->z, index),
                      .m = gx_point_value(&points->m, index),
                      .feature = points->features.at[index],
                      .part = points->parts.at[index]};
  return true;
}

bool geox_points_may_reach(const geox_points *points, size_t index, const geox_region *region, double distance) {
  if (index >= geox_points_count(points)) return false;
  if (!region || !(distance >= 0)) return true;
  const geox_point point = points->points.at[index];
  if (gx_region_holds(region, point)) return true;
  if (points->is_plane) {
    const double reach = distance + GX_LEAST_TOLERANCE + GX_RELATIVE_TOLERANCE * (fabs(point.lat) + fabs(point.lon));
    return point.lat + reach >= region->south && point.lat - reach <= region->north &&
           point.lon + reach >= region->west && point.lon - reach <= region->east;
  }
  const gx_space space = gx_space_of(&points->ellipsoid, distance);
  const gx_wedge wedge = gx_wedge_of(&space, region);
  const gx_vec position = gx_to_xyz(&space, point);
  const gx_box box = gx_box_around(&space, position, position, space.reach);
  return !gx_wedge_clears_box(&space, &wedge, &box);
}

geox_status gx_check_same_ground(const geox_points *points, const geox_lines *lines, geox_error *error) {
  if (points->ellipsoid.a == lines->ellipsoid.a && points->ellipsoid.f == lines->ellipsoid.f) return GEOX_OK;
  return GX_FAIL(error, GEOX_ERROR_ARGUMENT, "the points and the lines are on different ellipsoids");
}
