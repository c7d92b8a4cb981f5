#include "ogr/crs/transform.h"

#include "base/vector.h"

enum { BATCH = 512 };
/* Twice round the globe, for tracks that are not wrapped. Beyond it the numbers are surely not degrees. */
static const double MAX_LONGITUDE = 720;
/* Degrees, about a millimetre: how far past a pole rounding may put a point. */
static const double PAST_POLE = 1e-8;

static bool is_same_datum(OGRSpatialReferenceH a, OGRSpatialReferenceH b) {
  const double epoch_a = OSRGetCoordinateEpoch(a), epoch_b = OSRGetCoordinateEpoch(b);
  if (epoch_a == epoch_b) return gx_crs_same(a, b);
  OGRSpatialReferenceH then = OSRClone(a);
  OSRSetCoordinateEpoch(then, epoch_b);
  const bool is_same = gx_crs_same(then, b);
  OSRRelease(then);
  return is_same;
}

geox_status gx_transform_create(gx_context *context, const char *name, OGRSpatialReferenceH crs,
                                OGRSpatialReferenceH degrees, bool is_input, gx_transform *transform) {
  OGRSpatialReferenceH flat = gx_crs_horizontal(crs), own = gx_crs_in_degrees(crs);
  if (!OSRIsProjected(flat)) {
    transform->degrees_per_unit = gx_crs_is_plain(flat) ? 1 : OSRGetAngularUnits(flat, NULL) / GX_DEGREE;
    transform->is_latitude_first = gx_crs_is_latitude_first(flat);
  }
  gx_forget_gdal(context);
  const bool is_joined = own &&
                         (gx_crs_is_plain(flat) || gx_reversible_create(own, flat, &transform->projection.pair)) &&
                         (is_same_datum(own, degrees) || gx_shift_create(own, degrees, is_input, &transform->shift));
  const geox_status status =
      is_joined ? GEOX_OK
                : GX_REFUSE(context, GEOX_ERROR_DATA,
                            "%s: no transformation joins its CRS, '%s', and the first input's datum (is one of them "
                            "wrong?): %.300s",
                            name, OSRGetName(crs), gx_gdal_cause(context));
  gx_forget_gdal(context);
  gx_crs_release(flat);
  gx_crs_release(own);
  return status;
}

void gx_transform_free(gx_transform *transform) {
  gx_reversible_free(&transform->projection.pair);
  gx_shift_free(&transform->shift);
}

bool gx_point_from_degrees(gx_transform *transform, geox_point *point) {
  gx_shift_points(&transform->shift, false, point, 1);
  return isfinite(point->lon) && gx_move_point(transform->projection.pair.exact, point);
}

bool gx_points_to_degrees(gx_transform *transform, geox_point *points, size_t count) {
  gx_unproject(&transform->projection, points, count);
  gx_shift_points(&transform->shift, true, points, count);
  bool are_placed = true;
  for (size_t i = 0; gx_transform_moves(transform) && i < count; i++) {
    if (fabs(points[i].lat) <= 90 + PAST_POLE) {
      points[i].lat = gx_clamp(points[i].lat, -90, 90);
    } else {
      points[i] = (geox_point){INFINITY, INFINITY};
      are_placed = false;
    }
  }
  return are_placed;
}

static geox_status refuse_vertex(size_t index, geox_point point, geox_error *error) {
  return GX_FAIL(error, GEOX_ERROR_DATA,
                 "vertex %zu: (%.12g, %.12g) is outside its CRS and cannot be transformed (is the CRS wrong?)", index,
                 point.lon, point.lat);
}

static geox_status check_range(const gx_transform *transform, const geox_point *points, size_t count,
                               geox_error *error) {
  /* A quarter turn in grads comes out a rounding over 90 degrees. */
  const double scale = transform->degrees_per_unit, limit = scale == 1 ? 90 : 90 + PAST_POLE;
  for (size_t i = 0; i < count; i++) {
    const double lat = transform->is_latitude_first ? points[i].lon : points[i].lat;
    const double lon = transform->is_latitude_first ? points[i].lat : points[i].lon;
    if (fabs(lat) * scale <= limit && fabs(lon) * scale <= MAX_LONGITUDE) continue;
    if (!isfinite(lat) || !isfinite(lon))
      return GX_FAIL(error, GEOX_ERROR_DATA, "vertex %zu: a coordinate is not a finite number", i);
    const bool bad_lat = fabs(lat) * scale > limit;
    return GX_FAIL(error, GEOX_ERROR_DATA,
                   "vertex %zu: %s %.12g is out of range (are the axes swapped, or is the CRS wrong?)", i,
                   bad_lat ? "latitude" : "longitude", bad_lat ? lat : lon);
  }
  return GEOX_OK;
}

static geox_status line_to_degrees(gx_transform *transform, geox_point *points, size_t count, geox_error *error) {
  GX_TRY(check_range(transform, points, count, error));
  for (size_t first = 0; gx_transform_moves(transform) && first < count; first += BATCH) {
    const size_t size = count - first < BATCH ? count - first : BATCH;
    geox_point given[BATCH];
    memcpy(given, points + first, size * sizeof *points);
    if (gx_points_to_degrees(transform, points + first, size)) continue;
    for (size_t i = 0; i < size; i++)
      if (!isfinite(points[first + i].lon)) return refuse_vertex(first + i, given[i], error);
  }
  return GEOX_OK;
}

geox_status gx_shape_to_degrees(gx_transform *transform, gx_shape *shape, geox_error *error) {
  for (size_t i = 0; i < shape->parts.count; i++) {
    const gx_part *part = &shape->parts.at[i];
    if (line_to_degrees(transform, shape->points.at + part->first, part->count, error) == GEOX_OK) continue;
    gx_shape_name_part(shape, i, error);
    return GEOX_ERROR_DATA;
  }
  return GEOX_OK;
}

geox_status gx_shape_check(const gx_transform *transform, const gx_shape *shape, geox_error *error) {
  for (size_t i = 0; i < shape->parts.count; i++) {
    if (check_range(transform, shape->points.at + shape->parts.at[i].first, shape->parts.at[i].count, error) == GEOX_OK)
      continue;
    gx_shape_name_part(shape, i, error);
    return GEOX_ERROR_DATA;
  }
  return GEOX_OK;
}
