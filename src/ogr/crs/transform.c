#include "ogr/crs/transform.h"

#include "base/vector.h"

enum { BATCH = 512 };
/* Twice round the globe, for tracks that are not wrapped. Beyond it the numbers are surely not degrees. */
static const double MAX_LONGITUDE = 720;
/* In radii: 6 km on the Earth. Well over the error of any inverse projection or datum shift, and far under a wrap. */
static const double ROUND_TRIP_SLACK = 1e-3;
/* Degrees, about a millimetre. Two results further apart came from different transformations. */
static const double SAME_RESULT = 1e-8;

static OGRCoordinateTransformationH without_ballpark(OGRSpatialReferenceH from, OGRSpatialReferenceH to) {
  OGRCoordinateTransformationOptionsH options = OCTNewCoordinateTransformationOptions();
  OCTCoordinateTransformationOptionsSetBallparkAllowed(options, FALSE);
  OGRCoordinateTransformationH transformation = OCTNewCoordinateTransformationEx(from, to, options);
  OCTDestroyCoordinateTransformationOptions(options);
  return transformation;
}

geox_status gx_transform_create(gx_context *context, const char *name, OGRSpatialReferenceH crs,
                                OGRSpatialReferenceH degrees, gx_transform *transform) {
  OGRSpatialReferenceH flat = gx_crs_horizontal(crs), own_degrees = gx_crs_in_degrees(crs);
  const bool same_datum = own_degrees && gx_crs_same(own_degrees, degrees);
  transform->low = (geox_point){INFINITY, INFINITY};
  transform->high = (geox_point){-INFINITY, -INFINITY};
  if (OSRIsProjected(flat)) {
    transform->slack = ROUND_TRIP_SLACK * OSRGetSemiMajor(flat, NULL) / OSRGetLinearUnits(flat, NULL);
  } else {
    transform->degrees_per_unit = gx_crs_is_plain(flat) ? 1 : OSRGetAngularUnits(flat, NULL) / GX_DEGREE;
    transform->is_latitude_first = gx_crs_is_latitude_first(flat);
  }
  geox_status status = GEOX_OK;
  gx_forget_gdal(context);
  if (!same_datum || !gx_crs_is_plain(flat)) {
    transform->to_degrees = OCTNewCoordinateTransformation(flat, degrees);
    transform->from_degrees = OCTNewCoordinateTransformation(degrees, flat);
    if (!transform->to_degrees || !transform->from_degrees)
      status = GX_REFUSE(
          context, GEOX_ERROR_DATA,
          "%s: no transformation joins its CRS, '%s', and the first input's datum (is one of them wrong?): %.300s",
          name, OSRGetName(crs), gx_gdal_cause(context));
  }
  if (status == GEOX_OK && !same_datum) {
    transform->no_ballpark = without_ballpark(flat, degrees);
    transform->is_ballpark = !transform->no_ballpark;
  }
  gx_forget_gdal(context);
  gx_crs_release(flat);
  gx_crs_release(own_degrees);
  return status;
}

void gx_warn_if_ballpark(gx_context *context, const char *name, const gx_transform *transform) {
  if (transform->is_ballpark)
    gx_warn(context,
            "%s: only a ballpark transformation joins its datum to the first input's, so points may be off by hundreds "
            "of metres",
            name);
}

void gx_transform_free(gx_transform *transform) {
  OCTDestroyCoordinateTransformation(transform->to_degrees);
  OCTDestroyCoordinateTransformation(transform->from_degrees);
  OCTDestroyCoordinateTransformation(transform->no_ballpark);
}

static bool move_point(OGRCoordinateTransformationH transformation, geox_point *point) {
  int moved = FALSE;
  OCTTransformEx(transformation, 1, &point->lon, &point->lat, NULL, &moved);
  return moved && isfinite(point->lon) && isfinite(point->lat);
}

bool gx_point_from_degrees(const gx_transform *transform, geox_point *point) {
  return !transform->from_degrees || move_point(transform->from_degrees, point);
}

bool gx_point_to_degrees(const gx_transform *transform, geox_point *point) {
  return !transform->to_degrees || move_point(transform->to_degrees, point);
}

static double plane_distance(geox_point a, geox_point b) { return hypot(a.lon - b.lon, a.lat - b.lat); }

/* Inverse projections wrap or fold what lies off the map, with no error. A point just over the map's cut comes back on
 * its far side, and passes if a step towards there brings it onto the map. */
static bool is_on_the_map(const gx_transform *transform, geox_point point) {
  for (int attempt = 0; attempt < 2; attempt++) {
    geox_point back = point;
    if (!move_point(transform->to_degrees, &back) || !move_point(transform->from_degrees, &back)) return false;
    const double step = transform->slack / plane_distance(point, back);
    if (step >= 1) return true;
    point = (geox_point){point.lat + (back.lat - point.lat) * step, point.lon + (back.lon - point.lon) * step};
  }
  return false;
}

static geox_status refuse_vertex(size_t index, geox_point point, geox_error *error) {
  return GX_FAIL(error, GEOX_ERROR_DATA,
                 "vertex %zu: (%.12g, %.12g) is outside its CRS and cannot be transformed (is the CRS wrong?)", index,
                 point.lon, point.lat);
}

/* Outside a transformation's area of use, PROJ falls back on a ballpark one. */
static void probe_ballpark(gx_transform *transform, geox_point point) {
  geox_point strict = point;
  if (transform->is_ballpark || !transform->no_ballpark || !move_point(transform->to_degrees, &point)) return;
  transform->is_ballpark = !move_point(transform->no_ballpark, &strict) || plane_distance(point, strict) > SAME_RESULT;
}

/* Only a vertex outside the box of those before it gets the costly checks. */
static geox_status probe_vertex(gx_transform *transform, size_t index, geox_point point, geox_error *error) {
  geox_point *low = &transform->low, *high = &transform->high;
  if (point.lon >= low->lon && point.lon <= high->lon && point.lat >= low->lat && point.lat <= high->lat)
    return GEOX_OK;
  if (transform->degrees_per_unit == 0 && !is_on_the_map(transform, point)) return refuse_vertex(index, point, error);
  probe_ballpark(transform, point);
  *low = (geox_point){gx_min(low->lat, point.lat), gx_min(low->lon, point.lon)};
  *high = (geox_point){gx_max(high->lat, point.lat), gx_max(high->lon, point.lon)};
  return GEOX_OK;
}

static geox_status check_range(const gx_transform *transform, const geox_point *points, size_t count,
                               geox_error *error) {
  /* A quarter turn in grads comes out a rounding over 90 degrees. */
  const double scale = transform->degrees_per_unit, limit = scale == 1 ? 90 : 90 + SAME_RESULT;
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
  for (size_t first = 0; transform->to_degrees && first < count; first += BATCH) {
    const size_t size = count - first < BATCH ? count - first : BATCH;
    double x[BATCH], y[BATCH];
    int moved[BATCH] = {0};
    for (size_t i = 0; i < size; i++) {
      GX_TRY(probe_vertex(transform, first + i, points[first + i], error));
      x[i] = points[first + i].lon;
      y[i] = points[first + i].lat;
    }
    OCTTransformEx(transform->to_degrees, (int)size, x, y, NULL, moved);
    for (size_t i = 0; i < size; i++) {
      if (!moved[i] || !isfinite(x[i]) || !(fabs(y[i]) <= 90 + SAME_RESULT))
        return refuse_vertex(first + i, points[first + i], error);
      points[first + i] = (geox_point){gx_clamp(y[i], -90, 90), x[i]};
    }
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
